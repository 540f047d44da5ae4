using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Studies.Sampling;

/// <summary>Stands in for a method where only time zero is asked for, which takes no solving.</summary>
internal sealed class StartOnly(ChainProblem problem) : Trajectory
{
    public override IReadOnlyList<Instant> Mesh => [0, problem.Horizon];

    public static Trajectory Solve(ChainProblem problem) =>
        new StartOnly(problem) { Summary = new() { Status = SolveStatus.Converged, ErrorBound = 0, Iterations = 0 } };

    public override void Evaluate(Instant time, Span<double> outputs) =>
        problem.Readout.Apply(
            time.IsStart ? problem.Chain.Initial : throw new ArgumentOutOfRangeException(nameof(time)), outputs);

    public override void EvaluateFlows(Instant instant, Span<double> flows) => SemiMarkovKernel.FirstFlows(problem.Chain, flows);
}
