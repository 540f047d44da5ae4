using MssPinn.PropertyTests.Engine;
using MssPinn.Reliability;
using MssPinn.Reliability.Chains.Runs;

namespace MssPinn.PropertyTests.Reliability.Methods;

public sealed class RenewalProperties
{
    private static readonly double[] Times = [1e-5, 0.3, 2, 4.001, 7.3, RandomSemiMarkov.Horizon];

    private static readonly SolveOptions OverTime =
        new() { Measures = [Measure.Unavailability, Measure.Unreliability], Threads = 1 };

    [Fact]
    public void Erlang_delays_give_the_measures_of_their_phases() => Laws.ForSeeds(10, seed =>
    {
        (Model delays, Model phases) = new RandomSemiMarkov(seed).OfErlangLaws();
        AssertWithinBounds(delays.Solve(OverTime with { Tolerance = seed % 2 == 0 ? 1e-3 : 1e-8 }), phases.Solve(OverTime));
    });

    [Fact]
    public void Any_laws_keep_their_bound_and_agree_with_simulation() => Laws.ForSeeds(10, seed =>
    {
        Model model = new RandomSemiMarkov(seed).OfAnyLaws();
        Measure[] measures = [.. OverTime.Measures!, Measure.MeanUnavailability, Measure.ExpectedFailures];
        Solution solved = model.Solve(OverTime with { Measures = measures, Tolerance = 1e-8 });
        AssertWithinBounds(model.Solve(OverTime with { Tolerance = 1e-3 }), solved);

        ResultSet sampled =
            model.Solve(OverTime with { Measures = measures, Method = SolveMethod.MonteCarlo, Samples = 20_000, Times = Times })
                .Results();
        foreach ((MeasureResult result, double time) in solved.Results().SelectMany(_ => Times, (result, time) => (result, time)))
        {
            // Twice the 95% interval is four standard errors, which one comparison in 16,000 exceeds.
            MeasureResult estimate = sampled[result.Key];
            Assert.Equal(result.Value(time), estimate.Value(time), 2 * (estimate.Error(time) ?? 0));
        }
    });

    [Fact]
    public void A_cycle_with_a_short_uniform_delay_converges_in_few_fits() => Laws.ForAll(40, UniformCycle.Any, cycle =>
    {
        RunSummary run = BoundLaw.Check(SolveMethod.GaussNewton, KnownProblem.Of(cycle), MethodOptions.DefaultTolerance);
        Assert.Equal(SolveStatus.Converged, run.Status);
        Assert.InRange(run.Iterations, 1, 150 * (cycle.Cycles + 1));
    });

    private static void AssertWithinBounds(Solution solution, Solution truth)
    {
        Assert.Equal((SolveStatus.Converged, SolveStatus.Converged), (solution.Status, truth.Status));
        double allowed = solution.ErrorBound!.Value + truth.ErrorBound!.Value;
        foreach (double time in Times)
        {
            Assert.Equal(truth.Unavailability(time), solution.Unavailability(time), allowed);
            Assert.Equal(truth.Unreliability(time), solution.Unreliability(time), allowed);
        }
    }
}
