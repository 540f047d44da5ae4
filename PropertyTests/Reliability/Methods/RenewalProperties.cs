using FsCheck;
using FsCheck.Fluent;
using MssPinn.PropertyTests.Engine;
using MssPinn.Reliability;
using MssPinn.Reliability.Chains.Runs;
using static System.FormattableString;

namespace MssPinn.PropertyTests.Reliability.Methods;

public sealed class RenewalProperties
{
    private static readonly double[] Times = [1e-5, 0.3, 2, 4.001, 7.3, RandomSemiMarkov.Horizon];

    private static readonly SolveOptions OverTime =
        new() { Measures = [Measure.Unavailability, Measure.Unreliability], Threads = 1 };

    private static Arbitrary<(bool IsWeibull, int Digits, int Repairs)> NarrowCycles => Arb.From(
        from isWeibull in Gen.Elements(true, false)
        from digits in Gen.Choose(3, 8)
        from repairs in Gen.Choose(1, 4)
        select (IsWeibull: isWeibull, Digits: digits, Repairs: repairs),
        cycle => Enumerable.Range(1, cycle.Repairs - 1).Select(fewer => cycle with { Repairs = fewer }));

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

    /// <summary>Each life ends so near its scale that the number of repairs is certain, and the downtime follows.</summary>
    [Fact]
    public void A_cycle_with_a_narrow_law_converges_in_few_fits() => Laws.ForAll(12, NarrowCycles, cycle =>
    {
        const double Life = 730.5, MeanRepair = 0.2;
        double horizon = (cycle.Repairs + 0.5) * Life, spread = Math.Pow(10, -cycle.Digits);
        string life = cycle.IsWeibull ? Invariant($"weibull({1 / spread}, {Life})") : Invariant($"lognormal({Life}, {spread})");
        Solution solution = new ModelBuilder().Horizon(horizon).State("up", up: true).State("down", up: false)
            .After("up", "down", life).After("down", "up", "uniform(0.1, 0.3)").Build()
            .Solve(OverTime with { Measures = [Measure.MeanUnavailability] });

        MeasureResult mean = solution.Results()["meanUnavailability"];
        Assert.Equal(SolveStatus.Converged, solution.Status);
        Assert.Equal(cycle.Repairs * MeanRepair / horizon, mean.Value(), mean.Error()!.Value);
        Assert.InRange(solution.Iterations, 1, 400 * cycle.Repairs);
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
