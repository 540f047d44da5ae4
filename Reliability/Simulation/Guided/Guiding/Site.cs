using MssPinn.Engine.Backends.Simd;
using MssPinn.Reliability.Simulation.Guided.Probing;

namespace MssPinn.Reliability.Simulation.Guided.Guiding;

/// <summary>What is known of a state without the network.</summary>
/// <param name="logGuess">The network's output is added to this.</param>
/// <param name="logPayoff">What it is worth to stop there. Minus infinity if it meets every demand.</param>
/// <param name="isFailed">Whether it meets none, so that its worth is its payoff.</param>
internal readonly struct Outlook(float logGuess, float logPayoff, bool isFailed)
{
    public float LogGuess { get; init; } = logGuess;
    public float LogPayoff { get; init; } = logPayoff;
    public bool IsFailed { get; init; } = isFailed;
}

/// <summary>One outcome of an edge.</summary>
internal readonly struct Successor(Outlook outlook, double chance, int[]? ranks)
{
    public readonly Outlook Outlook = outlook;
    public readonly double Chance = chance;
    public readonly int[]? Ranks = ranks;

    public void Deconstruct(out Outlook outlook, out double chance, out int[]? ranks) =>
        (outlook, chance, ranks) = (Outlook, Chance, Ranks);
}

/// <summary>
/// A state as the guide sees it. Its parts are filled in as they are needed, and all follow from the state alone.
/// </summary>
internal sealed class Site(Level[] levels, SparseInput[] inputs, Outlook outlook, double performance)
{
    public Level[] Levels => levels;

    public SparseInput[] Inputs => inputs;

    public Outlook Outlook => outlook;

    public double Performance => performance;

    /// <summary>In the order of their parts, and then the events.</summary>
    public Edge[]? Edges;

    /// <summary>The sum of the edges' rates.</summary>
    public double Rate;

    public bool IsTimed;

    /// <summary>
    /// Whether a delay runs that is mostly cut short. What the state is worth then turns on that delay's age, which the
    /// guide does
    /// not see and plain histories never reach, so no episode may end in it.
    /// </summary>
    public bool IsInRace;

    public Fan? Fan;

    /// <summary>The weights that gave <see cref="LogWorth"/>.</summary>
    public float[]? ValuedBy;

    public double LogWorth;

    /// <summary>The faults that make it fail, once they have been named.</summary>
    public string? Cause;

    /// <summary>Whether the atlas keeps it.</summary>
    public bool IsKept;
}

/// <summary>The outcomes of some edges, ready for the network to value in one batch.</summary>
internal sealed class Fan(Successor[] successors, int[] ends, SparseInput[] differences, int[] differenceEnds, int[] sampledEdges)
{
    /// <summary>Those of each edge in turn.</summary>
    public readonly Successor[] Successors = successors;

    /// <summary>Where each edge's end.</summary>
    public readonly int[] Ends = ends;

    /// <summary>How each successor's inputs differ from the site's.</summary>
    public SparseInput[] Differences => differences;

    /// <summary>Where each successor's end.</summary>
    public int[] DifferenceEnds => differenceEnds;

    /// <summary>The edges with too many outcomes to list, whose successors are a weighted sample.</summary>
    public int[] SampledEdges => sampledEdges;

    public float[]? ValuedBy;

    /// <summary>Each successor's chance times its worth.</summary>
    public readonly double[] Shares = new double[successors.Length];

    /// <summary>Their sum for each edge.</summary>
    public readonly double[] Worths = new double[ends.Length];

    /// <summary>The sum over the edges of rate times worth.</summary>
    public double Flow;

    public int StartOf(int edge) => edge == 0 ? 0 : Ends[edge - 1];
}
