using MssPinn.Reliability;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Systems.Joint;

namespace MssPinn.Tests.Reliability.Measures;

public sealed class VaryingDemandTests
{
    private const double Step = 0.1, Horizon = 6.05;

    private static readonly double[] Loads = [3, 7, 7, 1, 5, 9, 2];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public static TheoryData<SolveMethod> Methods =>
        [SolveMethod.GaussNewton, SolveMethod.Ode, SolveMethod.Uniformization, SolveMethod.MonteCarlo];

    /// <summary>The plant starts far from steady, and its events meet rises and falls of the demand.</summary>
    [Theory]
    [MemberData(nameof(Methods))]
    public void A_profile_gives_what_small_steps_of_the_joint_chain_give(SolveMethod method)
    {
        Model model = Station(hasEvents: true).DemandProfile(Loads.Select(ModelNumber.FromDouble), Step).Build();
        ResultSet results = Solve(model, method);

        Stepped exact = Stepped.Through(model);
        AssertWithinError(exact.DownTime, results["expectedDowntime"]);
        AssertWithinError(exact.Deficiency, results["totalDeficiency"]);
        AssertWithinError(exact.Failures, results["expectedFailures"]);
        AssertWithinError(exact.Reliability, results["reliability"]);
        AssertWithinError(exact.Unavailability, results["unavailability"]);
        AssertWithinError((2 * exact.DownTime) + (5 * exact.Deficiency), results["rewards.cost.cumulative"]);
        Model perfect = Station(hasEvents: true, wear: "0").DemandProfile(Loads.Select(ModelNumber.FromDouble), Step).Build();
        AssertWithinError(1 - (Stepped.Through(perfect).DownTime / exact.DownTime), results["importance.small.share"]);
        Assert.Contains("keeps changing", results.WhyNot("mttf"));
    }

    /// <summary>Without events a piece of the integral spans many steps, and a hazard is infinite at its start.</summary>
    [Fact]
    public void A_unit_that_is_not_repaired_has_its_closed_forms_under_many_steps()
    {
        Solution solution = new ModelBuilder().Horizon(1000).State("on", 10).State("worn", 4)
            .Transition("on", "worn", "weibull(0.5, 400)").DemandProfile([2, 2, 6], 0.25).DeficiencyCost(1)
            .Build().Solve(null, null, Token);

        // The chance of being worn, and its integral.
        static double Worn(double t) => 1 - Math.Exp(-Math.Sqrt(t / 400));
        static double Until(double t) => t + (800 * (1 + Math.Sqrt(t / 400)) * (1 - Worn(t)));
        static double DownFrom(double start) => Until(start + 0.25) - Until(start);
        double[] peaks = [.. Enumerable.Range(0, 1333).Select(day => 0.5 + (0.75 * day))];
        Assert.Equal(peaks.Sum(DownFrom), solution.ExpectedDowntime, 1e-8);
        Assert.Equal(peaks.Sum(start => Worn(start + 0.25)), solution.ExpectedFailures, 1e-7);
        Assert.Equal(2 * peaks[..400].Sum(DownFrom), solution.CumulativeReward("cost", 300), 1e-8);
        Assert.Equal(0, solution.Unavailability(0.5));
        Assert.Equal(Worn(0.75), solution.Unavailability(0.75), 1e-9);
    }

    [Theory]
    [InlineData(false, 0.7)]
    [InlineData(true, 2.1)]
    public void The_long_run_cost_under_a_profile_is_that_of_a_late_cycle(bool hasEvents, double cycle)
    {
        Model model = Station(hasEvents).Horizon(21).DemandProfile(Loads.Select(ModelNumber.FromDouble), Step).Build();
        Solution solution = model.Solve(new() { Method = SolveMethod.Uniformization, Measures = [Measure.Rewards] }, null, Token);

        double late = solution.CumulativeReward("cost", 21) - solution.CumulativeReward("cost", 21 - cycle);
        Assert.Equal(late / cycle, solution.LongRunReward("cost")!.Value, 1e-7);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_random_demand_gives_the_means_over_plain_ones(SolveMethod method)
    {
        ResultSet results = Solve(Station(hasEvents: false).RandomDemand((9, 0.25), (3, 0.5), (9, 0.25)).Build(), method);

        ResultSet[] plain =
            [.. ((double[])[3, 9]).Select(w => Solve(Station(hasEvents: false).Demand(w).Build(), SolveMethod.Ode))];
        foreach (string key in (string[])[
            "unavailability", "expectedDeficiency", "expectedDowntime", "totalDeficiency", "steadyState.unavailability",
            "rewards.cost.cumulative", "rewards.cost.longRun"])
        {
            AssertWithinError(plain.Average(one => one[key].Value()), results[key]);
        }
        Assert.All(
            ["reliability", "mttf", "failureFrequency", "expectedFailures", "meanFailureFrequency"],
            key => Assert.Contains("random demand", results.WhyNot(key)));
    }

    [Fact]
    public void A_saved_solution_holds_the_sheet_of_its_profile()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder.PathOf("load.csv"), "Last (MW)\r\n1,5\r\n0,25\r\n\r\n");
        File.WriteAllText(folder.PathOf("unit.json"), Unit("""{"levels": "load.csv", "step": 1, "scale": "peak"}"""));
        Solution solved = Model.Load(folder.PathOf("unit.json"), null, Token).With("peak", 2).Solve(null, null, Token);
        solved.Save(folder.PathOf("unit.mss"));
        File.Delete(folder.PathOf("load.csv"));

        Solution loaded = Solution.Load(folder.PathOf("unit.mss"), Token);
        Assert.Equal([3, 0.5], loaded.Model.VaryingDemand!.Levels);
        Assert.Equal((solved.ExpectedDowntime, solved.Reliability(3)), (loaded.ExpectedDowntime, loaded.Reliability(3)));
    }

    [Theory]
    [InlineData("load\n50\n\n60\n", "missing on this line")]
    [InlineData("5O\n60\n", "'5O'")]
    [InlineData("load\n1,250\n", "ambiguous")]
    [InlineData("load\n", "no numbers")]
    public void A_faulty_sheet_is_refused(string sheet, string cause)
    {
        (string, string)[] files = [("load.csv", sheet), ("unit.json", Unit("""{"levels": "load.csv", "step": 1}"""))];

        var error = Assert.Throws<ModelException>(() => Model.FromTexts(files, null, Token));
        Assert.Equal("load.csv", error.File);
        Assert.Contains(cause, error.Cause);
    }

    [Theory]
    [InlineData("""{"levels": [1, 2]}""", "either 'probabilities'")]
    [InlineData("""{"levels": [1, 2], "probabilities": [1]}""", "2 levels, but 1 probabilities")]
    [InlineData("""{"levels": [1, 2], "probabilities": [0.5, 0.4]}""", "sum to 0.9")]
    [InlineData("""{"levels": [], "step": 1}""", "not an empty list")]
    [InlineData("""{"levels": [1], "step": 1e-9}""", "more than 10,000,000 steps")]
    [InlineData("""{"levels": "load.csv", "step": 1}""", "was not given")]
    [InlineData("""{"levels": "../load.csv", "step": 1}""", "within the model's folder")]
    public void A_faulty_demand_is_refused(string demand, string cause)
    {
        Solution Run() => Model.FromTexts([("unit.json", Unit(demand))], null, Token).Solve(null, null, Token);

        Assert.Contains(cause, Assert.Throws<ModelException>(Run).Cause);
    }

    private static string Unit(string demand) => $$"""
        {"horizon": 4, "parameters": {"peak": 1}, "demand": {{demand}}, "initial": "on",
         "states": [{"name": "on", "performance": 4}, {"name": "worn", "performance": 1}],
         "transitions": [{"from": "on", "to": "worn", "rate": 0.5}, {"from": "worn", "to": "on", "rate": 2}]}
        """;

    private static ModelBuilder Station(bool hasEvents, string wear = "0.3") => new ModelBuilder().Horizon(Horizon)
        .Component("small", c => c.State("on", 2).State("off", 0).Transition("on", "off", wear).Transition("off", "on", 2), 2)
        .Component("large", unit =>
        {
            unit.State("full", 7).State("half", 3).State("out", 0).Transition("half", "out", 0.4).Transition("out", "full", 3)
                .Transition("full", "half", 0.1).Transition("half", "full", 1);
            if (!hasEvents)
                return;
            unit.EventEvery(0.3, ("full", "half", 0.05), ("half", "full", 0.5)).EventAt([0.95], ("full", "out", 0.1))
                .Transition("full", "half", [(1.23, 0)], 0.1);
        })
        .Structure("small + large").DowntimeCost(2).DeficiencyCost(5);

    private static ResultSet Solve(Model model, SolveMethod method) =>
        model.Solve(new() { Method = method, Samples = method == SolveMethod.MonteCarlo ? 20_000 : null }, null, Token).Results();

    // A sampled value is allowed twice its 95% error, and the small steps their own.
    private static void AssertWithinError(double expected, MeasureResult result)
    {
        double error = result.Error()!.Value;
        Assert.InRange(error, 0, 0.15 * expected);
        Assert.Equal(expected, result.Value(), (error > 1e-4 * expected ? 2 * error : error) + 1e-9);
    }

    /// <summary>The measures by their definitions, with the classical Runge–Kutta rule on the joint chain.</summary>
    private sealed record Stepped(double DownTime, double Deficiency, double Failures, double Reliability, double Unavailability)
    {
        private const double Tick = 0.0025;

        public static Stepped Through(Model model)
        {
            (Chain chain, double[] g, _) = JointChain.Product(model);
            int n = g.Length;

            // The distribution, that of the histories that have not failed, and then the three totals.
            double[] y = [.. chain.Initial, .. chain.Initial, 0, 0, 0];
            double w = Loads[0];
            foreach (Phase phase in chain.Phases(Horizon))
            {
                for (long tick = (long)Math.Round(phase.Start / Tick), first = tick; tick < Math.Round(phase.End / Tick); tick++)
                {
                    double before = w;
                    w = Loads[(int)((tick + 0.5) * Tick / Step) % Loads.Length];
                    double[] wasUp = [.. y[..n].Select((p, i) => g[i] >= before ? p : 0)];
                    foreach (ChainEvent e in tick == first ? phase.Events : [])
                    {
                        e.Apply(wasUp);
                        e.Apply(y.AsSpan(0, n));
                        e.Apply(y.AsSpan(n, n));
                    }
                    foreach (int i in Enumerable.Range(0, n).Where(i => g[i] < w))
                        (y[^1], y[n + i]) = (y[^1] + wasUp[i], 0);

                    double[] a = Slope(y), b = Slope(Plus(a, Tick / 2)), c = Slope(Plus(b, Tick / 2)), d = Slope(Plus(c, Tick));
                    y = Plus([.. a.Select((_, i) => a[i] + (2 * (b[i] + c[i])) + d[i])], Tick / 6);
                }

                double[] Slope(double[] at)
                {
                    double[] slope = new double[at.Length], fromUp = new double[n];
                    phase.Generator.Flow(0, at.AsSpan(0, n), slope.AsSpan(0, n));
                    phase.Generator.Flow(0, at.AsSpan(n, n), slope.AsSpan(n, n));
                    phase.Generator.Flow(0, [.. at[..n].Select((p, i) => g[i] >= w ? p : 0)], fromUp);
                    foreach (int i in Enumerable.Range(0, n).Where(i => g[i] < w))
                    {
                        slope[n + i] = 0;
                        slope[^3] += at[i];
                        slope[^2] += at[i] * (w - g[i]);
                        slope[^1] += fromUp[i];
                    }
                    return slope;
                }
            }
            return new(y[^3], y[^2], y[^1], y[n..(2 * n)].Sum(), y[..n].Where((_, i) => g[i] < w).Sum());

            double[] Plus(double[] slope, double time) => [.. y.Zip(slope, (value, rate) => value + (time * rate))];
        }
    }
}
