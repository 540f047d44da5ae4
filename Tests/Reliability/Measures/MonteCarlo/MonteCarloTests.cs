using MssPinn.Reliability;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.MonteCarlo;
using MssPinn.Reliability.Measures.MonteCarlo.Subjects;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Solving;
using MssPinn.Reliability.Systems;

namespace MssPinn.Tests.Reliability.Measures.MonteCarlo;

public class MonteCarloTests
{
    private static readonly SolveOptions Sampling = new() { Method = SolveMethod.MonteCarlo, Samples = 20_000 };

    [Theory]
    [InlineData("bathtub")]
    [InlineData("propulsion-ageing")]
    [InlineData("proof-tested-1oo2")]
    [InlineData("flow-transmission")]
    [InlineData("stiff-triplex")]
    public void Estimates_agree_with_the_ODE_solver(string name)
    {
        Model model = ChainCases.Example(name);
        Solution exact = model.Solve(new() { Method = SolveMethod.Ode }), sampled = model.Solve(Sampling);

        Assert.Equal(SolveStatus.Completed, sampled.Status);
        Assert.Null(sampled.ErrorBound);
        foreach (double time in (double[])[exact.Horizon / 10, exact.Horizon])
        {
            foreach (Measure measure in MeasureNames.Series)
                AssertNear(exact.Value(measure, time), sampled.Interval(measure, time));
        }
        AssertNear(exact.MeanUnavailability, sampled.Interval(Measure.MeanUnavailability));
        AssertNear(exact.ExpectedFailures, sampled.Interval(Measure.ExpectedFailures));
        if (exact.Has(Measure.B10Life) && exact.B10Life <= exact.Horizon)
            AssertNear(exact.B10Life, sampled.Interval(Measure.B10Life));
    }

    [Theory]
    [InlineData("weibull(0.1, 10)", 1e-6, 0.1995262314968879)]
    [InlineData("weibull(5, 8)", 8, 1)]
    [InlineData("0.1 * (1 + sin(200*pi*t))", 7, 0.7)]
    [InlineData("500 * exp(-((t - 3)*1000)^2)", 4, 0.886226925452758)]
    [InlineData("abs(t - 1)", 2, 1)]
    public void Varying_rates_are_sampled_without_bias(string rate, double time, double cumulativeHazard) => AssertNear(
        Math.Exp(-cumulativeHazard), ChainCases.Unit(10, rate).Solve(Sampling).Interval(Measure.Reliability, time));

    [Fact]
    public void A_seed_gives_the_same_bits_whatever_the_threads_and_the_times_named()
    {
        Model model = ChainCases.Example("flow-transmission");
        SolveOptions options = Sampling with { Samples = 3001 };

        Assert.Equal(Results(options with { Threads = 1 }), Results(options with { Threads = 5, Times = [0.05, 0.1] }));
        Assert.NotEqual(Results(options), Results(options with { Seed = 2 }));

        double[] Results(SolveOptions chosen)
        {
            Solution s = model.Solve(chosen);
            IEnumerable<double> series = MeasureNames.Series.Select(measure => s.Value(measure, 0.1));
            return [s.MeanUnavailability, s.ExpectedFailures, .. series, .. s.StateProbabilities(0.1)];
        }
    }

    [Fact]
    public void Rewards_are_sampled_at_any_time()
    {
        Model model = Model.Load(Repository.Example("repair-crew.sm"), new LoadOptions { Down = "failed" });
        SolveOptions options = new() { Horizon = 8760, Measures = [Measure.Rewards] };
        Solution exact =
            model.Solve(options), sampled = model.Solve(options with { Method = SolveMethod.MonteCarlo, Samples = 20_000 });

        Assert.NotEmpty(exact.RewardNames);
        foreach (string name in exact.RewardNames)
            Assert.Equal(1, sampled.CumulativeReward(name, 5000) / exact.CumulativeReward(name, 5000), 0.03);
    }

    [Fact]
    public void Simulated_MTTF_agrees_with_the_joint_chain()
    {
        Model model = ChainCases.Example("flow-transmission");
        SolveContext context = new SolveJob(model, Sampling, null, null, CancellationToken.None).Context;

        SampledLives estimate =
            SampledLives.Draw(context, new IndependentSubject(new Plant(model), context.Horizon), 20_000, Measure.Mttf)!;

        AssertNear(model.Solve(new() { Measures = [Measure.Mttf] }).Mttf, estimate.Interval);
    }

    [Fact]
    public void A_plant_with_no_joint_chain_gets_its_failure_frequency_and_reliability()
    {
        Model model = Plants.PlantTests.Distinct(40, i => 10 + i, demand: 950);
        Solution sampled = model.Solve(Sampling with { Samples = 1000 });
        Solution exact =
            model.Solve(new() { Method = SolveMethod.Ode, Measures = [Measure.FailureFrequency, Measure.Availability] });

        AssertNear(exact.FailureFrequency(5), sampled.Interval(Measure.FailureFrequency));
        Assert.InRange(sampled.Reliability(5), 0.01, exact.Availability(5));
    }

    // Any three failures bring it down and nothing is repaired, so MTTF is a sum over the first two.
    [Fact]
    public void Simulated_MTTF_of_a_plant_with_no_joint_chain_holds_the_truth()
    {
        double[] rates = [.. Enumerable.Range(0, 700).Select(i => 1e-4 * (1 + (i / 100.0)))];
        var builder = new ModelBuilder().Horizon(1).Demand(rates.Length - 2);
        foreach ((int i, double rate) in rates.Index())
            builder.Component($"u{i}", c => c.State("up", 1).State("down", 0).Transition("up", "down", rate));
        string Sum(int[] units) => $"({string.Join('+', units.Select(i => $"u{i}"))})";
        Model model = builder.Structure(string.Join('+', Enumerable.Range(0, rates.Length).Chunk(100).Select(Sum))).Build();
        double all = rates.Sum();
        double AfterFirst(int i) =>
            (1 + rates.Where((_, j) => j != i).Sum(second => second / (all - rates[i] - second))) / (all - rates[i]);
        double truth = (1 + rates.Select((first, i) => first * AfterFirst(i)).Sum()) / all;

        Solution sampled = model.Solve(Sampling with { Samples = 4000 });

        AssertNear(truth, sampled.Interval(Measure.Mttf));
        Assert.Equal(1, sampled.Mttf / truth, 0.05);
    }

    // Twice the 95% interval, which a correct estimate misses once in ten thousand times.
    private static void AssertNear(double truth, ConfidenceInterval? interval)
    {
        (double low, double high) = interval!.Value;
        Assert.InRange(truth, low - ((high - low) / 2), high + ((high - low) / 2));
    }
}
