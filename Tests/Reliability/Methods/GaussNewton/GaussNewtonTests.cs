using MssPinn.Reliability;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Methods.Classical;
using MssPinn.Reliability.Methods.GaussNewton;
using static MssPinn.Tests.ChainCases;
using static System.FormattableString;

namespace MssPinn.Tests.Reliability.Methods.GaussNewton;

public class GaussNewtonTests
{
    // The closed forms are themselves computed in double precision.
    private const double FormulaError = 2e-15;

    [Fact]
    public void The_first_two_examples_reach_1e_minus_11()
    {
        AssertSolves(Example("propulsion"), Propulsion, 1e-11);
        AssertSolves(Example("propulsion-ageing"), t => Propulsion(t * t), 1e-11);
    }

    [Fact]
    public void The_third_example_reaches_1e_minus_11()
    {
        Solution solution = Example("flow-transmission").Solve(new() { Tolerance = 1e-11 });
        Assert.Equal(SolveStatus.Converged, solution.Status);
        Assert.InRange(solution.ErrorBound!.Value, 0, 1e-11);
        foreach (double time in new[] { 1e-4, 0.01, 0.2 })
        {
            double error = solution.LevelProbabilities(time).Zip(FlowLevels(time), (a, b) => Math.Abs(a - b)).Max();
            Assert.InRange(error, 0, solution.ErrorBound.Value + FormulaError);
        }
    }

    [Theory]
    [InlineData(1e-9, 1, 1e8)]
    [InlineData(0.7, 1, 1e8)]
    [InlineData(1e-33, 1e-30, 1e32)]
    [InlineData(1e27, 1e30, 1e-28)]
    public void Stiffness_and_the_time_unit_do_not_matter(double failure, double repair, double horizon) =>
        AssertSolves(Unit(horizon, Invariant($"{failure:R}"), Invariant($"{repair:R}")), t => Repairable(failure, repair, t));

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.3)]
    [InlineData(1.5)]
    [InlineData(5)]
    public void Weibull_hazards_converge(double shape) =>
        AssertSolves(Unit(2000, Invariant($"weibull({shape}, 1000)")), t => Survival(Math.Pow(t / 1000, shape)));

    [Fact]
    public void A_periodic_rate_converges_over_a_thousand_periods() =>
        AssertSolves(Unit(1000, "0.002 * (1 + cos(2 * pi * t))"), t => Survival(0.002 * (t + Math.Sin(Math.Tau * t) / Math.Tau)));

    [Fact]
    public void A_rate_with_kinks_converges() => AssertSolves(
        Unit(50, "0.02 * abs(sin(t))"), t => Survival(0.02 * (2 * Math.Floor(t / Math.PI) + 1 - Math.Cos(t % Math.PI))));

    [Fact]
    public void A_narrow_spike_is_not_stepped_over() => AssertSolves(
        Unit(1e4, "1000 * exp(-((t - 4321) / 0.001)^2)"), t => Survival(t < 4321 ? 0 : Math.Sqrt(Math.PI)));

    [Fact]
    public void A_very_short_piece_counts_in_full()
    {
        const double Start = 100, End = 100 + 1e-9;
        Model model = new ModelBuilder().Horizon(333).State("up", up: true).State("down", up: false)
            .Transition("up", "down", [(Start, 0.0), (End, 1e9)], 0.0).Build();
        AssertSolves(model, t => Survival(1e9 * (Math.Clamp(t, Start, End) - Start)));
    }

    [Fact]
    public void A_long_chain_of_wear_stages_follows_the_Poisson_law()
    {
        const int Stages = 300;
        var model = new ModelBuilder().Horizon(320);
        for (int stage = 0; stage <= Stages; stage++)
            model.State($"s{stage}");
        for (int stage = 0; stage < Stages; stage++)
            model.Transition($"s{stage}", $"s{stage + 1}", 1);
        AssertSolves(model.Build(), t =>
        {
            var p = new double[Stages + 1];
            for (int stage = 0; stage < Stages; stage++)
                p[stage] = stage == 0 ? Math.Exp(-t) : p[stage - 1] * t / stage;
            p[Stages] = 1 - p.Sum();
            return p;
        }, formulaError: 1e-13);
    }

    [Fact]
    public void A_small_probability_keeps_its_digits_at_the_end_of_thousands_of_stages()
    {
        const int Stages = 2999;
        var model = new ModelBuilder().Horizon(8760);
        for (int stage = 0; stage <= Stages; stage++)
            model.State($"s{stage}", up: stage < Stages);
        for (int stage = 0; stage < Stages; stage++)
            model.Transition($"s{stage}", $"s{stage + 1}", 0.3);

        Solution solution = model.Build().Solve(new() { Measures = [Measure.Unavailability] });

        // The regularised incomplete gamma function P(2999, 2628).
        Assert.Equal(1, solution.Unavailability(8760) / 7.7516027304e-13, 1e-4);
    }

    [Fact]
    public void A_small_probability_keeps_its_digits_after_being_large()
    {
        Model model = new ModelBuilder().Horizon(28).State("down", up: false).State("up", up: true)
            .Transition("down", "up", 1).Build();
        Assert.Equal(1, GaussNewtonSolver.Solve(Problem(model)).At(28, 2)[0] / Math.Exp(-28), 1e-6);
    }

    [Fact]
    public void Five_hundred_states_with_varying_rates_agree_with_their_product_form()
    {
        const int Units = 9;
        var model = new ModelBuilder().Horizon(1000);
        for (int state = 0; state < 1 << Units; state++)
            model.State($"s{state}");
        for (int state = 0; state < 1 << Units; state++)
        {
            for (int unit = 0; unit < Units; unit++)
                model.Transition($"s{state}", $"s{state ^ (1 << unit)}", (state >> unit & 1) == 0 ? Failure(unit) : "0.02");
        }

        Trajectory[] units = [.. Enumerable.Range(0, Units).Select(
            unit => RadauSolver.Solve(Problem(Unit(1000, Failure(unit), "0.02"), new() { Tolerance = 1e-13 })))];
        AssertSolves(model.Build(), t => Product([.. units.Select(unit => unit.At(t, 2))]), formulaError: 1e-12);

        static string Failure(int unit) => Invariant($"weibull({0.7 + 0.3 * unit}, 2000)");
    }

    [Fact]
    public void A_large_chain_with_clusters_at_many_speeds_agrees_with_its_product_form()
    {
        const int Units = 10;
        var rates = new RateMatrixBuilder();
        for (int state = 0; state < 1 << Units; state++)
        {
            for (int unit = 0; unit < Units; unit++)
                rates.Add(state, state ^ (1 << unit), Speed(unit) * (1 + (state >> unit & 1)));
        }
        var start = new double[1 << Units];
        start[0] = 1;
        var chain = new Chain(start, [new RateTerm(MssPinn.Reliability.Expressions.Rate.One, rates.Build(start.Length))], []);
        AssertSolves(
            Problem(chain, 1e8),
            t => Product([.. Enumerable.Range(0, Units).Select(unit => Repairable(Speed(unit), 2 * Speed(unit), t))]));

        static double Speed(int unit) => Math.Pow(10, -unit);
    }

    /// <summary>An inner iteration uses up most of each phase's share, so the last phases must live on what is left.</summary>
    [Fact]
    public void Hundreds_of_phases_solved_by_iteration_keep_a_margin_below_the_tolerance()
    {
        const int Units = 9;
        RateMatrixBuilder rates = new(), overhaul = new();
        for (int state = 0; state < 1 << Units; state++)
        {
            overhaul.Add(state, 0, 1);
            for (int unit = 0; unit < Units; unit++)
                rates.Add(state, state ^ (1 << unit), (state >> unit & 1) == 0 ? 0.1 + 0.01 * unit : 8);
        }
        var start = new double[1 << Units];
        start[0] = 1;
        var chain = new Chain(
            start,
            [new RateTerm(MssPinn.Reliability.Expressions.Rate.One, rates.Build(start.Length))],
            [new ChainEvent(1, [], overhaul.Build(start.Length))]);
        var allUp = new Readout();
        allUp.Add(start);

        Trajectory result = GaussNewtonSolver.Solve(Problem(chain, 400) with { Readout = allUp });
        Assert.InRange(result.Summary.ErrorBound!.Value, 0, 0.8e-8);
        double exact = Enumerable.Range(0, Units).Aggregate(1.0, (p, unit) => p * Repairable(0.1 + 0.01 * unit, 8, 1)[0]);
        Assert.Equal(exact, result.At(400, 1)[0], result.Summary.ErrorBound.Value);
    }

    [Fact]
    public void A_spent_budget_is_not_convergence_and_the_bound_still_holds()
    {
        Trajectory result = GaussNewtonSolver.Solve(Problem(Unit(1e8, "0.5", "1"), new() { Iterations = 1 }));
        Assert.Equal(SolveStatus.NotConverged, result.Summary.Status);
        Assert.Contains("iterations ran out", result.Summary.Notes[0]);
        Assert.InRange(result.ErrorAgainst(t => Repairable(0.5, 1, t)), 0, result.Summary.ErrorBound!.Value);
    }

    [Fact]
    public void A_tolerance_lost_in_rounding_ends_promptly_with_advice()
    {
        Trajectory result = GaussNewtonSolver.Solve(Problem(Unit(1e4, "1 + sin(t / 100)", "2"), new() { Tolerance = 1e-14 }));
        Assert.Equal(SolveStatus.NotConverged, result.Summary.Status);
        Assert.Contains("rounding", result.Summary.Notes[0]);
        Assert.InRange(result.Summary.Iterations, 1, 2000);
        Assert.InRange(result.Summary.ErrorBound!.Value, 1e-14, 1e-8);
    }

    private static double[] Survival(double hazard) => [Math.Exp(-hazard), 1 - Math.Exp(-hazard)];

    private static double[] Product(double[][] units) =>
        units.Aggregate(new[] { 1.0 }, (joint, unit) => [.. unit.SelectMany(p => joint.Select(q => p * q))]);

    private static void AssertSolves(
        Model model, Func<double, double[]> exact, double tolerance = 1e-8, double formulaError = FormulaError) =>
        AssertSolves(Problem(model, new() { Tolerance = tolerance }), exact, formulaError);

    private static void AssertSolves(ChainProblem problem, Func<double, double[]> exact, double formulaError = FormulaError)
    {
        Trajectory result = GaussNewtonSolver.Solve(problem);
        Assert.Equal(SolveStatus.Converged, result.Summary.Status);
        Assert.InRange(result.Summary.ErrorBound!.Value, 0, problem.Options.Tolerance ?? 1e-8);
        Assert.InRange(result.ErrorAgainst(exact), 0, result.Summary.ErrorBound.Value + formulaError);
    }
}
