using MssPinn.Reliability;
using static System.FormattableString;

namespace MssPinn.Tests.Reliability.Systems;

/// <summary>Plants with dependence, against closed forms.</summary>
public sealed class DependenceTests
{
    private const string TwoStates =
        """ "states": [{"name": "up", "up": true}, {"name": "down", "up": false}], "initial": "up" """;

    internal static Model Json(string members) => Model.FromText($$"""{"horizon": 100, {{members}} }""", ModelFormat.Json);

    internal static void AssertClose(double expected, double? actual, double share = 1e-7) =>
        Assert.Equal(expected, actual!.Value, share * Math.Abs(expected));

    internal static void AssertSurvivesSaving(Model model)
    {
        string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.mss");
        Solution solution = model.Solve(new() { Method = SolveMethod.GaussNewton });
        try
        {
            solution.Save(path);
            Assert.Equal(Values(solution), Values(Solution.Load(path)));
        }
        finally
        {
            File.Delete(path);
        }

        static IEnumerable<(string, double)> Values(Solution s) => s.Results().Select(result => (result.Key, result.Value()));
    }

    [Theory]
    [InlineData("first-come")]
    [InlineData("priority")]
    [InlineData("preemptive")]
    [InlineData("shared")]
    public void Machine_repair_has_its_birth_and_death_limit_under_every_policy(string policy)
    {
        Solution solution = Json($$"""
            "crews": [{"name": "fitters", "count": 2, "policy": "{{policy}}", "cost": 5}],
            "components": [{"name": "m", "count": 40, "mttf": 30, "mttr": 1, "crew": "fitters"}], "structure": "m", "demand": 36
            """).Solve(new() { Horizon = 1e9 });
        var weights = new List<double> { 1 };
        for (int down = 1; down <= 40; down++)
            weights.Add(weights[^1] * (41 - down) / 30 / Math.Min(down, 2));
        double Mean(Func<int, double> of) => weights.Select((weight, down) => weight * of(down)).Sum() / weights.Sum();

        Assert.Equal(41, solution.StateCount);
        AssertClose(Mean(down => down > 4 ? 1 : 0), solution.SteadyStateUnavailability);
        AssertClose(Mean(down => Math.Min(down, 2)), solution.CrewBusy("fitters"));
        AssertClose(Mean(down => Math.Max(0, down - 2)), solution.CrewWaiting("fitters"));
        AssertClose(Mean(down => Math.Max(0, down - 2)) / Mean(down => (40 - down) / 30.0), solution.CrewMeanWait("fitters"));
        AssertClose(1 - (Mean(down => Math.Max(0, down - 4)) / 36), solution.ProductionAvailability);
        AssertClose(Mean(down => down) / 40, solution.ComponentProbabilities("m", 1e9)[1]);
        AssertClose(Mean(down => down == 1 ? 1 : 0), solution.StateProbability("39 up+1 down", 1e9));
        AssertClose(10, solution.LongRunReward("cost"));
        AssertClose(10 * 50, solution.CumulativeReward("cost", 50));
        AssertClose(10 * solution.Mttf, solution.RewardUntilFailure("cost"));

        // One copy decides where four of the others are down.
        AssertClose(Mean(down => down == 4 ? 36.0 / 40 : down == 5 ? 5.0 / 40 : 0), solution.Importance(1e9)[0].Birnbaum);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.1, 0)]
    [InlineData(0.1, 0.5)]
    public void A_standby_pair_lasts_as_its_equations_say(double startFailure, double dormancy)
    {
        const double Fail = 0.02, Repair = 0.25;
        Solution solution = Json(Invariant($$"""
            "components": [{"name": "p", "count": 2, "duty": 1, "mttf": 50, "mttr": 4, "startFailure": {{startFailure}},
                            "dormancy": {{dormancy}}}], "structure": "p", "demand": 1
            """)).Solve();
        double toOne = (1 - startFailure + dormancy) / (1 + dormancy), back = Repair / (Fail + Repair);

        AssertClose(((1 / (Fail * (1 + dormancy))) + (toOne / (Fail + Repair))) / (1 - (toOne * back)), solution.Mttf);
    }

    [Fact]
    public void Cold_standby_without_repair_has_an_Erlang_life() => AssertClose(
        Math.Exp(-2) * (1 + 2 + 2),
        Json(""" "components": [{"name": "p", "count": 3, "duty": 1, "mttf": 50}], "structure": "p", "demand": 1 """)
            .Solve().Reliability(100));

    [Fact]
    public void Starts_that_may_fail_are_followed_together()
    {
        // Each way apart would be 2^40 of them.
        Solution solution = Json("""
            "components": [{"name": "p", "count": 40, "initial": "idle",
              "states": [{"name": "idle", "up": false}, {"name": "on", "up": true}, {"name": "failed", "up": false}],
              "transitions": [{"from": "idle", "to": {"on": 0.45, "failed": 0.05, "idle": 0.5},
                  "after": 0, "when": "p.idle", "cost": 3}]}],
            "structure": "p", "demand": 40
            """).Solve();

        AssertClose(Math.Pow(0.9, 40), solution.Availability(0));
        AssertClose(40 * 2 * 3, solution.CumulativeReward("cost", 100));
    }

    [Fact]
    public void A_shelf_that_is_never_short_of_demand_has_Poisson_orders()
    {
        // The orders are those of an infinite server, cut off where the one unit waits.
        Solution solution = Json("""
            "spares": [{"name": "seal", "stock": 2, "leadTime": "exponential(5)"}],
            "components": [{"name": "p", "initial": "up", "states": [{"name": "up", "up": true}, {"name": "down", "up": false}],
              "transitions": [{"from": "up", "to": "down", "rate": 0.3},
                  {"from": "down", "to": "up", "after": 0, "spare": "seal"}]}],
            "structure": "p", "demand": 1
            """).Solve(new() { Horizon = 1e9 });
        double[] weights = [1, 1.5, 1.5 * 1.5 / 2, 1.5 * 1.5 * 1.5 / 6];

        AssertClose(weights[3] / weights.Sum(), solution.SteadyStateUnavailability);
        AssertClose(weights[3] / weights.Sum(), solution.SpareWaiting("seal"));
    }

    [Fact]
    public void A_rate_may_read_both_time_and_the_plant()
    {
        Solution solution = Json($$"""
            "blocks": {"both": "min(a, b)"},
            "components": [{"name": "a", {{TwoStates}},
                "transitions": [{"from": "up", "to": "down", "rate": "weibull(2, 80) * if(both, 1, 3)"}]},
                           {"name": "b", {{TwoStates}},
                               "transitions": [{"from": "up", "to": "down", "rate": "weibull(2, 80) * if(both, 1, 3)"}]}],
            "structure": "a + b", "demand": 1
            """).Solve();
        double hazard = Math.Pow(100.0 / 80, 2);

        AssertClose((3 * Math.Exp(-2 * hazard)) - (2 * Math.Exp(-3 * hazard)), solution.Reliability(100));
        AssertClose(solution.Unreliability(100), solution.ExpectedFailures);
    }

    [Fact]
    public void Events_of_one_instant_all_come_before_any_delay_of_zero()
    {
        // Judged between the two events at t = 20, the trip would see both units off.
        Solution solution = Json($$"""
            "components": [
              {"name": "a", {{TwoStates}}, "transitions": [], "events": [{"every": 20, "moves": [{"from": "up", "to": "down"}]}]},
              {"name": "b", {{TwoStates}}, "transitions": [], "events": [
                {"at": [5], "moves": [{"from": "up", "to": "down"}]},
                    {"every": 10, "first": 20, "cost": 7, "moves": [{"from": "down", "to": "up"}]}]},
              {"name": "trip", {{TwoStates}},
                  "transitions": [{"from": "up", "to": "down", "after": 0, "when": "a.down & b.down"}]}],
            "structure": "trip", "demand": 1
            """).Solve();

        Assert.Equal(1, solution.Reliability(100), 1e-12);
        AssertClose(8 * 7, solution.CumulativeReward("cost", 100));
        AssertClose(0.7, solution.LongRunReward("cost"));
    }

    [Fact]
    public void A_component_that_is_only_read_changes_no_other_result()
    {
        const string Plant = """
            "components": [{"name": "a", "count": 2, "capacity": 3, "mttf": 40, "mttr": 9},
                {"name": "b", "capacity": 2, "mttf": 30, "mttr": 5},
              {"name": "c", "count": 2, "initial": "up",
                  "states": [{"name": "up", "performance": 1}, {"name": "down", "performance": 0, "cost": 2}],
               "transitions": [{"from": "up", "to": "down", "rate": 0.03, "cost": 5 WHEN},
                   {"from": "down", "to": "up", "rate": 0.2}],
               "events": [{"every": 30, "cost": 1, "moves": [{"from": "down", "to": "up", "probability": 0.5, "cost": 3}]}]}],
            "structure": "a + b + c", "demand": {"levels": [5, 8, 6], "step": 15}, "deficiencyCost": 4, "discountRate": 0.01
            """;
        ResultSet plain = Json(Plant.Replace("WHEN", "", StringComparison.Ordinal)).Solve().Results();
        ResultSet joined = Json(Plant.Replace("WHEN", """, "when": "a >= 0 | b" """, StringComparison.Ordinal)).Solve().Results();

        Assert.NotNull(plain.Find("importance.c.deficiencyShare"));
        Assert.All(
            plain.Where(result => result.Measure != Measure.States),
            result => Assert.Equal(result.Value(), joined.Find(result.Key)!.Value(), 1e-7 * (1e-3 + Math.Abs(result.Value()))));
    }

    [Fact]
    public void Modes_of_failure_and_times_before_it_are_told_by_combination_and_not_by_queue()
    {
        Solution solution = Json("""
            "crews": [{"name": "fitter"}], "structure": "a + b + c", "demand": 1, "components": [
              {"name": "a", "mttf": 10, "mttr": 5, "crew": "fitter"}, {"name": "b", "mttf": 20, "mttr": 5, "crew": "fitter"},
              {"name": "c", "mttf": 30, "mttr": 5, "crew": "fitter"}]
            """).Solve(
                new() { Measures = [Measure.FailureModes, Measure.TimeBeforeFailure, Measure.Mttf, Measure.Unreliability] });
        ResultSet results = solution.Results();
        MeasureResult[] times = [.. results.Where(result => result.Measure == Measure.TimeBeforeFailure)];

        Assert.Equal(7, times.Length);
        AssertClose(solution.Mttf, times.Sum(time => time.Value()));
        AssertClose(solution.Unreliability(100), results.First(result => result.Measure == Measure.FailureModes).Value());
    }

    [Fact]
    public void A_saved_solution_gives_the_same_results()
    {
        AssertSurvivesSaving(Json("""
            "crews": [{"name": "fitter"}], "structure": "a + b", "demand": 2, "components": [
              {"name": "a", "count": 3, "duty": 2, "mttf": 10, "mttr": 5, "crew": "fitter"},
              {"name": "b", "mttf": 20, "mttr": 5, "crew": "fitter"}]
            """));
    }

    [Theory]
    [InlineData("""{"from": "up", "to": "down", "rate": "0.1 * (1.5 - p.down)"}""",
        @"negative \(-0.05\) in the state \(p: 1 up, 2 down\)")]
    [InlineData("""{"from": "up", "to": "down", "rate": "1 / (2 - p.down)"}""", @"infinite in the state \(p: 1 up, 2 down\)")]
    [InlineData("""{"from": "up", "to": "down", "rate": "1 + p.down * (0.5 - t / 50)"}""",
        @"in the state \(p: . up, . down\), is negative")]
    [InlineData(
        """
        {"from": "up", "to": "down", "rate": 1}, {"from": "down", "to": "up", "after": 0, "when": "p.down > 1"},
        {"from": "up", "to": "down", "after": 0, "when": "p.down = 1"}
        """,
        "loop in which no time passes")]
    [InlineData(
        """
        {"from": "up", "to": {"up": 0.5, "down": 0.5}, "after": 0, "when": "p.up > 2"},
        {"from": "down", "to": "up", "after": 0, "when": "p.up"}
        """,
        "loop in which no time passes")]
    public void A_fault_in_a_state_that_can_be_reached_is_refused(string transitions, string message) =>
        Assert.Matches(message, Assert.Throws<ModelException>(() => OfThree(transitions).Solve()).Message);

    [Fact]
    public void A_rate_may_be_negative_where_it_cannot_apply() => Assert.Equal(
        1,
        OfThree("""{"from": "up", "to": "down", "rate": "0.1 * (1.5 - p.down)", "when": "p.down < 2"}""")
            .Solve().Reliability(100),
        1e-12);

    [Fact]
    public void A_rate_whose_reading_a_parameter_switches_off_is_still_there() => AssertClose(
        50,
        Json($$"""
            "parameters": {"shares": 0}, "structure": "p", "demand": 1,
            "components": [{"name": "p", {{TwoStates}},
              "transitions": [{"from": "up", "to": "down", "rate": "if(shares, p.up, 0.02)"}]}]
            """).Solve().Mttf);

    [Fact]
    public void An_exact_method_says_why_it_cannot_take_a_plant()
    {
        Model model = Json("""
            "crews": [{"name": "f"}], "components": [{"name": "p", "count": 2, "mttf": 9, "repair": 3, "crew": "f"}],
                "structure": "p"
            """);

        Assert.Contains(
            "is not exponential",
            Assert.Throws<ModelException>(() => model.Solve(new() { Method = SolveMethod.GaussNewton })).Message,
            StringComparison.Ordinal);
    }

    private static Model OfThree(string transitions) =>
        Json($$"""
            "components": [{"name": "p", "count": 3, {{TwoStates}}, "transitions": [{{transitions}}]}],
            "structure": "p", "demand": 1
            """);
}
