using MssPinn.Reliability;
using static System.FormattableString;

namespace MssPinn.Tests.Reliability.Methods.Renewal;

public sealed class RenewalTests
{
    private static readonly double[] Shares = [1e-6, 0.003, 0.1, 0.37, 1];

    [Theory]
    [InlineData("weibull(0.720904742449095, 0.811793351098604)", 7.5, 7.994884642644692)] // Tijms's table: mean 1, variance 2
    [InlineData("uniform(0, 1)", 1, Math.E - 1)]
    [InlineData("uniform(0, 1)", 2, (Math.E * Math.E) - Math.E - 1)]
    [InlineData("gamma(2, 1)", 30, 15 - 0.25)]
    [InlineData("0.1", 100, 999)]
    public void The_renewal_function_has_its_published_values(string life, double horizon, double renewals)
    {
        Solution solution = Part(horizon, life, "0").Build().Solve();

        Assert.Equal(renewals, solution.ExpectedFailures, 1e-9);
        Assert.Equal(1, solution.Availability(horizon / 3), 1e-10);
    }

    [Fact]
    public void Exponential_delays_give_what_rates_give()
    {
        static Model Build(bool withDelays)
        {
            ModelBuilder model =
                new ModelBuilder().Horizon(500).State("new", up: true).State("worn", up: true).State("down", up: false)
                .Transition("new", "down", "weibull(0.5, 4000)").Transition("worn", "down", [(200, 0.001)], 0.02)
                .EventEvery(120, ("worn", "new", 0.7), ("new", "new", 0.5), ("new", "down", 0.01));
            return (withDelays
                ? model.After("new", "worn", "exponential(100)").After("down", "new", "gamma(1, 0.5)").InitialAge(40)
                : model.Transition("new", "worn", 0.01).Transition("down", "new", 2)).Build();
        }

        AssertSameMeasures(Build(withDelays: false).Solve(), Build(withDelays: true).Solve());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Erlang_delays_give_what_their_phases_give(int copies)
    {
        Model Build(Action<ComponentBuilder> pump) =>
            new ModelBuilder().Horizon(3000).Component("pumps", pump, copies).Demand(Math.Max(1, copies - 1)).Build();
        Solution phases = Build(pump => pump.State("a", up: true).State("b", up: true).State("c", up: true)
            .State("d", up: false).State("e", up: false)
            .Transition("a", "b", 0.01).Transition("b", "c", 0.01).Transition("c", "d", 0.01)
            .Transition("d", "e", 0.25).Transition("e", "a", 0.25)
            .EventEvery(1000, ("b", "a", 0.8), ("c", "a", 0.8), ("a", "d", 0.1), ("b", "d", 0.1), ("c", "d", 0.1))).Solve();
        Solution delays = Build(pump => pump.State("up", up: true).State("down", up: false)
            .After("up", "down", "gamma(3, 100)").After("down", "up", "gamma(2, 4)")
            .EventEvery(1000, ("up", "up", 0.8), ("up", "down", 0.1))).Solve();

        AssertSameMeasures(phases, delays);
        Assert.Equal(phases.Importance(1500)[0].Birnbaum, delays.Importance(1500)[0].Birnbaum, 1e-10);
        if (copies == 1)
            Assert.Equal(phases.Reliability(1500), delays.Reliability(1500), 1e-9);
        else
            Assert.Contains("no joint chain", delays.WhyNot(Measure.Reliability));
    }

    [Theory]
    [InlineData("weibull(1.5, 200)", "lognormal(8, 0.8)")]
    [InlineData("weibull(0.7, 100, 30)", "12")]
    [InlineData("gamma(0.4, 300)", "uniform(1, 9)")]
    public void The_long_run_is_where_a_long_mission_ends(string life, string repair)
    {
        Solution solution = Part(40_000, life, repair).InitialAge(50).Build().Solve();

        Assert.Equal(solution.SteadyStateUnavailability, solution.Unavailability(40_000), 1e-9);
        Model failing = new ModelBuilder().Horizon(40_000).State("up", up: true).State("down", up: false)
            .After("up", "down", life).InitialAge(50).Build();
        Assert.Equal(solution.Mttf, failing.Solve().MeanAvailability * 40_000, 1e-6);
    }

    [Fact]
    public void An_initial_age_gives_the_remaining_life()
    {
        Solution solution = Part(40, "weibull(3.5, 80)", "uniform(0.5, 1.5)").InitialAge(60).Build().Solve();

        Assert.Equal(Math.Exp(Math.Pow(60.0 / 80, 3.5) - Math.Pow(70.0 / 80, 3.5)), solution.Reliability(10), 1e-11);
        Assert.Equal(3.5 / 80 * Math.Pow(60.0 / 80, 2.5), solution.FailureFrequency(0), 1e-14);
        Assert.Equal(0.014465412088347715, solution.Unavailability(40), 1e-11);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1e-8)]
    public void An_unavailability_of_1e_9_keeps_its_digits(double? tolerance)
    {
        // A renewal is far too rare to matter, so whoever is down failed within the last two hours.
        Solution solution = Part(175_200, "weibull(2, 2.6e7)", "2").Build().Solve(new() { Tolerance = tolerance });

        double expected = Math.Exp(-Math.Pow(175_198 / 2.6e7, 2)) - Math.Exp(-Math.Pow(175_200 / 2.6e7, 2));
        Assert.InRange(expected, 1e-9, 1.1e-9);
        Assert.Equal(1, solution.Unavailability(175_200) / expected, 5e-5);
    }

    [Fact]
    public void A_singular_hazard_is_resolved_after_a_late_renewal()
    {
        const double Renewal = 87_600, Since = 1.0 / (1 << 20);
        ModelBuilder model =
            Part(Renewal + 1, "weibull(0.3, 1e6)", "1e9").EventAt([Renewal], ("up", "up", 1.0), ("down", "up", 1.0));

        Solution solution = model.Build().Solve();

        static double Failed(double age) => 1 - Math.Exp(-Math.Pow(age / 1e6, 0.3));
        Assert.Equal(Failed(Since), solution.Unavailability(Renewal + Since), 1e-11);
        Assert.Equal(Failed(Renewal) + Failed(1), solution.ExpectedFailures, 1e-9);
    }

    [Fact]
    public void Restarting_a_short_repair_is_seen_though_it_moves_no_probability()
    {
        ModelBuilder delays = new ModelBuilder().Horizon(10).State("up", up: true).State("down", up: false)
            .After("up", "down", "exponential(4)").After("down", "up", "gamma(2, 0.0002)");
        ModelBuilder phases =
            new ModelBuilder().Horizon(10).State("up", up: true).State("down", up: false).State("late", up: false)
            .After("up", "down", "exponential(4)").Transition("down", "late", 5000).Transition("late", "up", 5000);
        var options = new SolveOptions { Measures = [Measure.Unavailability], Tolerance = 1e-4 };
        Solution solved = delays.EventAt([8], ("down", "down", 1.0)).Build().Solve(options);
        Solution exact = phases.EventAt([8], ("late", "down", 1.0)).Build().Solve(options with { Tolerance = null });

        Assert.Equal(
            exact.Unavailability(8.0005), solved.Unavailability(8.0005), solved.ErrorBound!.Value + exact.ErrorBound!.Value);
        Assert.True(solved.Unavailability(8.0005) > 1.1 * solved.Unavailability(8));
    }

    [Fact]
    public void A_fixed_delay_ends_before_an_event_at_the_same_instant()
    {
        Model model = new ModelBuilder().Horizon(1).State("first", up: true).State("second", up: false).State("third", up: true)
            .After("first", "first", "uniform(5, 6)").After("first", "second", "0.1 + 0.2")
            .EventAt([0.3], ("second", "third", 1.0))
            .Build();

        foreach (SolveMethod method in new[] { SolveMethod.GaussNewton, SolveMethod.MonteCarlo })
        {
            Solution solution = model.Solve(new() { Method = method, Samples = 100 });
            Assert.Equal(1, solution.StateProbability("first", 0.3), 1e-12);
            Assert.Equal(1, solution.StateProbability("third", 0.4), 1e-12);
            Assert.Equal(1, solution.ExpectedFailures, 1e-12);
        }
    }

    [Fact]
    public void Units_that_take_turns_on_time_never_fail_together()
    {
        static Action<ComponentBuilder> Shift(string start) => unit =>
            unit.State("on", up: true).State("off", up: false).Initial(start).After("on", "off", 0.7).After("off", "on", 0.7);
        ModelBuilder Plant(string other) =>
            new ModelBuilder().Horizon(10).Component("a", Shift("on")).Component("b", Shift(other)).Structure("a + b");

        foreach (SolveMethod method in new[] { SolveMethod.GaussNewton, SolveMethod.MonteCarlo })
        {
            var options = new SolveOptions { Method = method, Samples = 100, Measures = [Measure.ExpectedFailures] };
            Assert.Equal(0, Plant("off").Build().Solve(options).ExpectedFailures, 1e-12);
            Assert.Equal(7, Plant("on").Build().Solve(options).ExpectedFailures, 1e-12);
        }
    }

    [Fact]
    public void A_saved_solution_gives_the_same_bits()
    {
        using var folder = new TempFolder();
        Solution solved = Part(1500, "weibull(2.5, 1000)", "lognormal(24, 0.6)").After("up", "down", 500).Build().Solve();
        solved.Save(folder.PathOf("pump.mss"));

        Solution loaded = Solution.Load(folder.PathOf("pump.mss"));

        Assert.Equal((solved.ErrorBound, solved.ExpectedFailures), (loaded.ErrorBound, loaded.ExpectedFailures));
        Assert.All(Shares, share => Assert.Equal(solved.FailureFrequency(1500 * share), loaded.FailureFrequency(1500 * share)));
    }

    [Fact]
    public void A_budget_that_runs_out_is_no_convergence()
    {
        Solution solution = Part(1e4, "weibull(0.6, 100)", "lognormal(1, 1)").Build().Solve(new() { Iterations = 3 });

        Assert.Equal((SolveStatus.NotConverged, 2), (solution.Status, solution.ErrorBound));
        Assert.Contains(solution.Notes, note => note.Contains("iterations ran out", StringComparison.Ordinal));
    }

    [Fact]
    public void The_check_simulates()
    {
        SolutionCheck check = Part(2000, "weibull(2, 500)", "gamma(2, 20)").Build().Solve().Check();

        Assert.Equal((SolveMethod.MonteCarlo, false), (check.Reference.Method, check.Failed));
        Assert.InRange(check.MeasuredError, 1e-5, 0.01);
    }

    [Fact]
    public void A_study_solves_each_sample()
    {
        Model model = Part(100, "exponential(life)", "1e9").Parameter("life", 100, Distribution.Uniform(50, 200)).Build();

        Study study = model.Study(new() { Method = SolveMethod.GaussNewton, Samples = 16, Measures = [Measure.Availability] });

        Assert.Equal(Math.Exp(-1), study.Of(Measure.Availability, 100).Nominal, 1e-10);
        Assert.Contains("SolveMethod.GaussNewton", Assert.Throws<ModelException>(() => model.Study()).Message);
    }

    [Theory]
    [InlineData(SolveMethod.Ode)]
    [InlineData(SolveMethod.Uniformization)]
    [InlineData(SolveMethod.PCGrad)]
    public void Other_methods_name_those_that_take_delays(SolveMethod method) => Assert.Contains(
        "SolveMethod.GaussNewton or SolveMethod.MonteCarlo",
        Assert.Throws<ModelException>(() => Part(1, "2", "3").Build().Solve(new() { Method = method })).Message);

    [Fact]
    public void Point_masses_that_multiply_are_refused_at_once()
    {
        ModelBuilder model = new ModelBuilder().Horizon(1000).State("hub", up: true)
            .After("hub", [("a", 0.3), ("b", 0.3), ("c", 0.4)], 1);
        foreach ((string spoke, double time) in new[] { ("a", Math.Sqrt(2)), ("b", Math.PI), ("c", Math.E) })
            model.State(spoke, up: false).After(spoke, "hub", time);

        Assert.Contains("over 50,000 distinct times", Assert.Throws<ModelException>(() => model.Build().Solve()).Message);
    }

    private static ModelBuilder Part(double horizon, string life, string repair) => new ModelBuilder().Horizon(horizon)
        .State("up", up: true).State("down", up: false).After("up", "down", life).After("down", "up", repair);

    /// <summary>Every result that both have agrees within their two stated errors, and those errors are small.</summary>
    private static void AssertSameMeasures(Solution expected, Solution actual)
    {
        Assert.InRange(actual.ErrorBound!.Value, 0, 1e-10);
        ResultSet truth = expected.Results();
        List<MeasureResult> shared = [.. actual.Results().Where(result => truth.Find(result.Key) is not null)];
        Assert.Superset(new HashSet<string> { "unavailability", "failureFrequency", "expectedFailures" },
            shared.Select(r => r.Key).ToHashSet());
        foreach ((MeasureResult result, double time) in shared.SelectMany(_ => Shares, (r, share) => (r, share * actual.Horizon)))
        {
            // A risk worth may be infinite in both.
            (double found, double known) = (result.Value(time), truth[result.Key].Value(time));
            double difference = found == known ? 0 : Math.Abs(found - known);
            double allowed = result.Error(time) + truth[result.Key].Error(time) ?? 1e-9;
            Assert.True(
                difference <= allowed, Invariant($"{result.Key} at {time} differs by {difference}, not by {allowed} at most"));
        }
    }
}
