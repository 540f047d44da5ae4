using MssPinn.Engine.Backends.Simd;
using MssPinn.Reliability.Simulation.Guided.Probing;

namespace MssPinn.Reliability.Simulation.Guided.Guiding;

/// <summary>What is known of a state without the network.</summary>
/// <param name="LogGuess">The network's output is added to this.</param>
/// <param name="LogPayoff">What it is worth to stop there. Minus infinity if it meets every demand.</param>
/// <param name="IsFailed">Whether it meets none, so that its worth is its payoff.</param>
internal readonly record struct Outlook(float LogGuess, float LogPayoff, bool IsFailed);

/// <summary>One outcome of an edge.</summary>
internal readonly record struct Successor(Outlook Outlook, double Chance, int[]? Ranks);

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
    public Edge[]? Edges { get; set; }

    /// <summary>The sum of the edges' rates.</summary>
    public double Rate { get; set; }

    public bool IsTimed { get; set; }

    /// <summary>
    /// Whether a delay runs that is mostly cut short. What the state is worth then turns on that delay's age, which the
    /// guide does
    /// not see and plain histories never reach, so no episode may end in it.
    /// </summary>
    public bool IsInRace { get; set; }

    public Fan? Fan { get; set; }

    /// <summary>The weights that gave <see cref="LogWorth"/>.</summary>
    public float[]? ValuedBy { get; set; }

    public double LogWorth { get; set; }

    /// <summary>The faults that make it fail, once they have been named.</summary>
    public string? Cause { get; set; }

    /// <summary>Whether the atlas keeps it.</summary>
    public bool IsKept { get; set; }
}

/// <summary>The outcomes of some edges, ready for the network to value in one batch.</summary>
internal sealed class Fan(Successor[] successors, int[] ends, SparseInput[] differences, int[] differenceEnds, int[] sampledEdges)
{
    /// <summary>Those of each edge in turn.</summary>
    public Successor[] Successors { get; } = successors;

    /// <summary>Where each edge's end.</summary>
    public int[] Ends { get; } = ends;

    /// <summary>How each successor's inputs differ from the site's.</summary>
    public SparseInput[] Differences => differences;

    /// <summary>Where each successor's end.</summary>
    public int[] DifferenceEnds => differenceEnds;

    /// <summary>The edges with too many outcomes to list, whose successors are a weighted sample.</summary>
    public int[] SampledEdges => sampledEdges;

    public float[]? ValuedBy { get; set; }

    /// <summary>Each successor's chance times its worth.</summary>
    public double[] Shares { get; } = new double[successors.Length];

    /// <summary>Their sum for each edge.</summary>
    public double[] Worths { get; } = new double[ends.Length];

    /// <summary>The sum over the edges of rate times worth.</summary>
    public double Flow { get; set; }

    public int StartOf(int edge) => edge == 0 ? 0 : Ends[edge - 1];
}
