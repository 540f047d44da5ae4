using MssPinn.Reliability.Chains.Runs;

namespace MssPinn.Reliability.Solving;

/// <summary>One of the chain solves behind a solution.</summary>
/// <param name="Problem">What the method was asked.</param>
/// <param name="Trajectory">Its answer.</param>
internal sealed record ChainRun(ChainProblem Problem, Trajectory Trajectory)
{
    /// <summary>What it was for: "states", "reliability", or "component" and a name.</summary>
    public string Name => Problem.Key.ToString();
}
