using MssPinn.Reliability;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Stationary;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models;

namespace MssPinn.Tests.Reliability.Measures;

public class ChainMeasureTests
{
    private static readonly SolveOptions Ode = new() { Method = SolveMethod.Ode, Threads = 1 };

    [Theory]
    [InlineData(SolveMethod.GaussNewton)]
    [InlineData(SolveMethod.Ode)]
    [InlineData(SolveMethod.Uniformization)]
    public void A_repairable_unit_has_its_closed_forms(SolveMethod method)
    {
        const double Failure = 0.02, Repair = 0.5, Sum = Failure + Repair, Horizon = 30;
        Solution s = ChainCases.Unit(Horizon, "0.02", "0.5").Solve(new() { Method = method });
        double meanDown = Failure / Sum * (1 - ((1 - Math.Exp(-Sum * Horizon)) / (Sum * Horizon)));

        Assert.Equal(SolveStatus.Converged, s.Status);
        Assert.InRange(s.ErrorBound!.Value, 0, 1e-8);
        foreach (double t in (double[])[0, 0.7, 11, Horizon])
        {
            double up = ChainCases.Repairable(Failure, Repair, t)[0];
            Assert.Equal(up, s.Availability(t), s.ErrorBound.Value);
            Assert.Equal(1 - up, s.ExpectedDeficiency(t), 1e-8);
            Assert.Equal(Math.Exp(-Failure * t), s.Reliability(t), s.ErrorBound.Value);
            Assert.Equal(Failure * up, s.FailureFrequency(t), 1e-9);
        }
        Assert.Equal(meanDown, s.MeanUnavailability, 1e-8);
        Assert.Equal(Failure * Horizon * (1 - meanDown), s.ExpectedFailures, 1e-8);
        Assert.Equal(1 / Failure, s.Mttf, 1e-12);
        Assert.Equal(Failure / Sum, s.SteadyStateUnavailability, 1e-16);
        Assert.Equal(-Math.Log(0.9) / Failure, s.B10Life, 1e-6);
        Assert.Equal(-Math.Log(0.6) / Failure, s.TimeToReliability(0.6)!.Value, 1e-6);
        Assert.Null(s.TimeToReliability(0.4));
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.3)]
    [InlineData(0.9)]
    public void Failures_are_counted_under_a_hazard_that_is_infinite_at_zero(double shape)
    {
        Solution s = ChainCases.Unit(50, FormattableString.Invariant($"weibull({shape}, 100)")).Solve(Ode);

        Assert.Equal(double.PositiveInfinity, s.FailureFrequency(0));
        Assert.Equal(1 - Math.Exp(-Math.Pow(0.5, shape)), s.ExpectedFailures, 1e-7);
        Assert.Equal(1, s.B10Life / (100 * Math.Pow(-Math.Log(0.9), 1 / shape)), 1e-5);
    }

    [Fact]
    public void Tiny_measures_of_a_stiff_chain_keep_their_digits()
    {
        Solution s = ChainCases.Example("stiff-triplex").Solve(Ode);
        double two = 3e-5 / 0.125, one = two * 2e-5 / 0.125, none = one * 1e-5 / 0.125;
        double toTwo = 1 / 3e-5, toOne = (1 + (0.125 * toTwo)) / 2e-5, toNone = (1 + (0.125 * toOne)) / 1e-5;

        Assert.Equal(1, s.SteadyStateUnavailability / (none / (1 + two + one + none)), 1e-14);
        Assert.Equal(1, s.Mttf / (toTwo + toOne + toNone), 1e-14);

        // It takes three repair times, to first order, to reach the steady state.
        Assert.Equal(1, s.MeanUnavailability / (s.SteadyStateUnavailability * (1 - (24 / s.Horizon))), 1e-5);
    }

    [Theory]
    [InlineData(1e-6, 3)]
    [InlineData(1e-7, 4)]
    [InlineData(5e-5, 1)]
    [InlineData(1e-3, 0)]
    public void Three_hundred_proof_tests_give_the_textbook_PFDavg(double rate, int band)
    {
        const double Period = 730;
        Solution s = new ModelBuilder().Horizon(300 * Period).State("ok", up: true).State("failed", up: false)
            .Transition("ok", "failed", rate).EventEvery(Period, ("failed", "ok", 1)).Build()
            .Solve(
                Ode with { Measures = [Measure.MeanUnavailability, Measure.Sil, Measure.Unavailability, Measure.Reliability] });
        double atTest = 1 - Math.Exp(-rate * Period);

        Assert.Equal(1, s.MeanUnavailability / (1 - (atTest / (rate * Period))), 1e-6);
        Assert.Equal(band, s.Sil);
        Assert.Equal(atTest, s.Unavailability(17 * Period), 1e-8);
        Assert.Equal(0, s.Unavailability((17 * Period) + 1e-6), 1e-8);
        Assert.Equal(Math.Exp(-rate * s.Horizon), s.Reliability(s.Horizon), 1e-8);
    }

    [Fact]
    public void An_event_that_does_harm_counts_as_a_failure()
    {
        Solution s = new ModelBuilder().Horizon(3.5).State("ok", up: true).State("failed", up: false)
            .EventEvery(1, ("ok", "failed", 0.25), ("failed", "ok", 1)).Build().Solve(Ode);

        Assert.Equal(0.25 * (1 + 0.75 + 0.8125), s.ExpectedFailures, 1e-12);
        Assert.Equal(0.75 * 0.75, s.Reliability(3), 1e-12);
        Assert.Equal(1, s.B10Life, 1e-11);
        Assert.Equal(0, s.FailureFrequency(2));
    }

    [Fact]
    public void A_reducible_chain_weights_its_closed_classes_and_may_never_fail()
    {
        Solution s = new ModelBuilder().Horizon(1).State("new", up: true).State("safe", up: true).State("on", up: true)
            .State("off", up: false).State("never", up: false)
            .Transition("new", "safe", 1).Transition("new", "on", 3).Transition("on", "off", 1).Transition("off", "on", 4)
            .Build().Solve(Ode);

        Assert.Equal(0.75 * 0.2, s.SteadyStateUnavailability, 1e-15);
        Assert.Equal(double.PositiveInfinity, s.Mttf);
        Assert.Contains(s.Notes, note => note.Contains("MTTF is infinite", StringComparison.Ordinal));
    }

    [Fact]
    public void MTTF_averages_over_the_initial_distribution()
    {
        Solution s = new ModelBuilder().Horizon(1).State("two", up: true).State("one", up: true).State("none", up: false)
            .Initial(("two", 0.2), ("one", 0.5), ("none", 0.3)).Transition("two", "one", 2).Transition("one", "none", 1)
            .Transition("one", "two", 10).Build().Solve(Ode);

        Assert.Equal((0.2 * 6.5) + (0.5 * 6), s.Mttf, 1e-14);
        Assert.Equal(0, s.B10Life);
    }

    [Theory]
    [InlineData(0.5, 300)]
    [InlineData(1.0, 20_000)]
    [InlineData(3.0, 5_000)]
    public void A_long_birth_and_death_chain_neither_overflows_nor_loses_digits(double ratio, int size)
    {
        var rates = new RateMatrixBuilder();
        for (int i = 0; i + 1 < size; i++)
        {
            rates.Add(i, i + 1, ratio);
            rates.Add(i + 1, i, 1);
        }
        double[] initial = [1, .. new double[size - 1]];
        bool[] down = [.. new bool[size - 1], true];

        var steady = new SteadyState(rates.Build(size), initial, new LongRunEffort(1, TestContext.Current.CancellationToken));
        double limit = steady.Averages(RewardRates.In(down))![0].Value;

        Assert.Equal(1, limit * (ratio == 1 ? size : (1 - Math.Pow(ratio, -size)) / (1 - (1 / ratio))), 1e-10);
    }

    [Fact]
    public void Rewards_are_earned_by_states_and_by_transitions()
    {
        Component unit = ChainCases.Unit(10, "0.5").Components[0];
        var reward = new Reward("cost", [2, 0], [new RewardFlow(Rate.Of(new Number(0.5)), [7, 0])]);
        Solution s = new Model { Horizon = 10, Components = [unit with { Rewards = [reward] }] }.Solve(Ode);

        foreach (double t in (double[])[0, 0.01, 3.3, 10, 25])
        {
            Assert.Equal(2 * Math.Exp(-t / 2), s.InstantReward("cost", t), 2e-8);
            Assert.Equal((4 + 7) * (1 - Math.Exp(-t / 2)), s.CumulativeReward("cost", t), 1e-7);
        }
    }
}
