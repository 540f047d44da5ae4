namespace MssPinn.Reliability;

/// <summary>What to give of a solution. The defaults give all that it has.</summary>
public sealed record ResultOptions
{
    /// <summary>
    /// The times at which JSON and CSV give each series, in any order. If null, those of <see cref="SolveOptions.Times"/>,
    /// or else eleven from 0 to the horizon.
    /// </summary>
    public IReadOnlyCollection<double>? Times { get; init; }

    /// <summary>The measures to give, of those that the solution has. If null, all of them.</summary>
    public IReadOnlyCollection<Measure>? Measures { get; init; }

    /// <summary>Also gives <c>sil</c> and <c>silHighDemand</c>, from the mean unavailability and the expected failures.</summary>
    public bool Sil { get; init; }

    /// <summary>Also gives <c>timeToReliability</c>, the time at which reliability falls to this level.</summary>
    public double? ReliabilityLevel { get; init; }

    /// <summary>How many of the likeliest cut sets to list. If null, <see cref="SolveOptions.CutSets"/>, or else 20.</summary>
    public int? CutSets { get; init; }

    /// <summary>A check of the same solution, whose measured error and notes join the results.</summary>
    public SolutionCheck? Check { get; init; }

    /// <summary>Answers to properties, to be written beside the results.</summary>
    public PropertyResults? Properties { get; init; }

    /// <summary>Rewords each note and reason, for a program with its own names for the options that they mention.</summary>
    public Func<string, string>? Reword { get; init; }

    /// <summary>Names the options that a message mentions, before it is reworded.</summary>
    internal Func<string, string> ResolveMentions { get; init; } = Mention.Plain;

    internal string Worded(string marked) => Reword is null ? ResolveMentions(marked) : Reword(ResolveMentions(marked));
}
