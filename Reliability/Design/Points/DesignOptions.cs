namespace MssPinn.Reliability;

/// <summary>How a sweep or an optimisation solves each of its points, and what it gives of them.</summary>
public sealed record DesignOptions
{
    /// <summary>
    /// The method, the measures and the rest. The threads are shared among the points. A series is given at the horizon, so
    /// <see cref="SolveOptions.Times"/> is not used, and a checkpoint is refused.
    /// </summary>
    public SolveOptions Solve { get; init; } = new();

    /// <summary>Also gives the SIL bands, as <see cref="ResultOptions.Sil"/> does.</summary>
    public bool Sil { get; init; }

    /// <summary>Also gives <c>timeToReliability</c>, the time at which reliability falls to this level.</summary>
    public double? ReliabilityLevel { get; init; }

    /// <summary>Rewords each note and reason, for a program with its own names for the options that they mention.</summary>
    public Func<string, string>? Reword { get; init; }

    /// <summary>Names the options that a message mentions, before it is reworded.</summary>
    internal Func<string, string> ResolveMentions { get; init; } = Mention.Plain;

    internal string Worded(string marked) => Reword is null ? ResolveMentions(marked) : Reword(ResolveMentions(marked));
}
