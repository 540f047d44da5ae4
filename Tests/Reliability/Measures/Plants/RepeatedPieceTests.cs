using MssPinn.Reliability;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Measures.Plants;

namespace MssPinn.Tests.Reliability.Measures.Plants;

public sealed class RepeatedPieceTests
{
    private const double Year = 8760;

    [Theory]
    [InlineData(2, 1, 0.3)]
    [InlineData(3, 1, 0.3)]
    [InlineData(Math.PI, 1, 1)]
    [InlineData(1, 0.9, 1)]
    public void A_cycle_that_repeats_is_integrated_once_and_to_the_same_bits(double years, double coverage, double mostWork)
    {
        Solution solution = new ModelBuilder().Horizon(30 * Year)
            .Component("a", valve => Tested(valve, Year, 1)).Component("b", valve => Tested(valve, years * Year, coverage))
            .Structure("max(a, b)").Build().Solve(new() { Measures = [Measure.MeanUnavailability] });
        Trajectory[] trajectories = [.. solution.Runs.Select(run => run.Trajectory)];
        int evaluations = 0;
        PieceRule rule = TimeIntegral.KronrodOn((time, values) =>
        {
            evaluations++;
            values[0] = trajectories.Aggregate(1.0, (product, trajectory) => product * LastOutput(trajectory, time));
        });

        double plain = new TimeIntegral(rule, 1, CommonMesh.Of(trajectories)).Total[0];
        (int plainEvaluations, evaluations) = (evaluations, 0);
        double spared = new TimeIntegral(new RepeatedPieces(trajectories).Around(rule), 1, CommonMesh.Of(trajectories)).Total[0];

        Assert.Equal(plain, spared);
        Assert.Equal(solution.MeanUnavailability, plain / solution.Horizon, 1e-12);
        Assert.InRange(evaluations, 1, mostWork * plainEvaluations);

        double LastOutput(Trajectory trajectory, Instant time)
        {
            var outputs = new double[solution.Runs[0].Problem.Readout.Count];
            trajectory.Evaluate(time, outputs);
            return outputs[^1];
        }
    }

    private static void Tested(ComponentBuilder valve, double period, double coverage) => valve
        .State("ok", up: true).State("stuck", up: false).Transition("ok", "stuck", 5e-6)
        .EventEvery(period, ("stuck", "ok", coverage));
}
