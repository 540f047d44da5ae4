using MssPinn.Reliability.Chains.Runs;

namespace MssPinn.Reliability.Solving.Running;

/// <summary>One of the chain solves behind a solution.</summary>
/// <param name="problem">What the method was asked.</param>
/// <param name="trajectory">Its answer.</param>
internal sealed class ChainRun(ChainProblem problem, Trajectory trajectory)
{
    public readonly ChainProblem Problem = problem;
    public readonly Trajectory Trajectory = trajectory;

    /// <summary>What it was for: "states", "reliability", or "component" and a name.</summary>
    public string Name => Problem.Key.ToString();

    public void Deconstruct(out ChainProblem problem, out Trajectory trajectory) =>
        (problem, trajectory) = (Problem, Trajectory);
}
