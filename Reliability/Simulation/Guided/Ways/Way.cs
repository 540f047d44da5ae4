using MssPinn.Reliability.Simulation.Guided.Probing;

namespace MssPinn.Reliability.Simulation.Guided.Ways;

/// <summary>An edge with the answers to its random branches.</summary>
internal readonly record struct Step(Edge Edge, int[]? Ranks);

/// <summary>So much of a feature is needed, and each unit of it makes the way exp(−cost) times as likely.</summary>
internal readonly record struct Need(int Feature, int Amount, double Cost);

/// <summary>
/// A path from the start to a failure, from which no step can be left out. In a plant it makes a minimal cut set.
/// </summary>
/// <param name="Steps">The first is the start.</param>
/// <param name="Needs">The features of the state in which it ends.</param>
/// <param name="Key">The same for paths that differ in their order alone.</param>
/// <param name="Threat">That of its last performance.</param>
internal sealed record Way(Step[] Steps, Need[] Needs, ulong Key, double Threat)
{
    private const double MostCost = 600;

    /// <summary>A rough probability, which serves to rank the ways and as the guide's first guess.</summary>
    public double Likelihood { get; } = Threat * Math.Exp(-Math.Min(MostCost, Needs.Sum(need => need.Amount * need.Cost)));
}
