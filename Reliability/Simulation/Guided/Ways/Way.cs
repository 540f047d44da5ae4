using MssPinn.Reliability.Simulation.Guided.Probing;

namespace MssPinn.Reliability.Simulation.Guided.Ways;

/// <summary>An edge with the answers to its random branches.</summary>
internal readonly struct Step(Edge edge, int[]? ranks)
{
    public Edge Edge { get; init; } = edge;
    public int[]? Ranks { get; init; } = ranks;
}

/// <summary>So much of a feature is needed, and each unit of it makes the way exp(−cost) times as likely.</summary>
internal readonly struct Need(int feature, int amount, double cost)
{
    public int Feature { get; init; } = feature;
    public int Amount { get; init; } = amount;
    public double Cost { get; init; } = cost;
}

/// <summary>
/// A path from the start to a failure, from which no step can be left out. In a plant it makes a minimal cut set.
/// </summary>
/// <param name="steps">The first is the start.</param>
/// <param name="needs">The features of the state in which it ends.</param>
/// <param name="key">The same for paths that differ in their order alone.</param>
/// <param name="threat">That of its last performance.</param>
internal sealed class Way(Step[] steps, Need[] needs, ulong key, double threat)
{
    private const double MostCost = 600;

    public readonly Step[] Steps = steps;
    public readonly Need[] Needs = needs;
    public readonly ulong Key = key;
    public readonly double Threat = threat;

    /// <summary>A rough probability, which serves to rank the ways and as the guide's first guess.</summary>
    public readonly double Likelihood = threat * Math.Exp(-Math.Min(MostCost, needs.Sum(need => need.Amount * need.Cost)));
}
