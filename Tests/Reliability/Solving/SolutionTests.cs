using MssPinn.Reliability;
using MssPinn.Reliability.Measures.Selection;

namespace MssPinn.Tests.Reliability.Solving;

public class SolutionTests
{
    private static readonly SolveOptions Ode = new() { Method = SolveMethod.Ode, Threads = 1 };
    private static readonly Model Repairable = ChainCases.Unit(10, "0.1", "1");

    public static TheoryData<string> Faults => [.. BadOptions.Keys];

    private static Dictionary<string, SolveOptions> BadOptions => new()
    {
        ["horizon must be positive"] = new() { Horizon = double.NaN },
        ["between 0 and 1"] = new() { Tolerance = -1 },
        ["double precision cannot reach"] = new() { Tolerance = 1e-17 },
        ["iterations"] = new() { Iterations = 0 },
        ["samples"] = new() { Samples = 1 },
        ["threads"] = new() { Threads = 0 },
        ["not a method"] = new() { Method = (SolveMethod)99 },
        ["is empty"] = new() { Measures = [] },
        ["a time must be"] = new() { Times = [-1] },
    };

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_bad_option_is_refused_by_name(string words) =>
        Assert.Contains(
            words, Assert.Throws<ModelException>(() => Repairable.Solve(BadOptions[words])).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(Measure.Unreliability, "reliability")]
    [InlineData(Measure.Availability, "states")]
    [InlineData(Measure.Mttf, "")]
    public void Only_the_chain_that_a_measure_needs_is_solved(Measure measure, string runs)
    {
        Solution s = Repairable.Solve(Ode with { Measures = [measure] });

        Assert.Equal(runs, string.Join(',', s.Runs.Select(run => run.Name)));
        Assert.Equal([measure], MeasureNames.All.Where(s.Has));
        var refusal = Assert.Throws<InvalidOperationException>(() => s.MeanAvailability);
        Assert.Contains("not asked for", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void One_solve_serves_both_where_failure_is_final_and_the_bound_covers_both_where_it_is_not()
    {
        Solution s = Repairable.Solve(Ode);

        Assert.Single(ChainCases.Unit(10, "0.1").Solve(Ode).Runs);
        Assert.Equal(2, s.Runs.Count);
        Assert.Equal(s.Runs.Max(run => run.Trajectory.Summary.ErrorBound), s.ErrorBound);
        Assert.Equal(s.Runs.Sum(run => run.Trajectory.Summary.Iterations), s.Iterations);
    }

    [Fact]
    public void A_measure_that_does_not_apply_is_left_out_with_a_note()
    {
        Solution ageing = ChainCases.Unit(10, "0.1*t").Solve(Ode);
        Solution bare = new ModelBuilder().Horizon(1).State("a").State("b").Transition("a", "b", 1).Build().Solve(Ode);

        Assert.False(ageing.Has(Measure.SteadyState));
        Assert.Contains(ageing.Notes, note => note.StartsWith("No steadyState: ", StringComparison.Ordinal));
        Assert.Equal([Measure.States, Measure.SteadyStateProbabilities], MeasureNames.All.Where(bare.Has));
        Assert.Equal(Math.Exp(-1), bare.StateProbability("a", 1), 1e-8);
    }

    [Theory]
    [InlineData(SolveMethod.GaussNewton)]
    [InlineData(SolveMethod.Ode)]
    [InlineData(SolveMethod.Uniformization)]
    public void Past_the_horizon_a_method_solves_further(SolveMethod method)
    {
        Solution s = Repairable.Solve(new() { Method = method, Times = [15] });

        Assert.False(s.IsExtrapolation(10));
        Assert.True(s.IsExtrapolation(10.001));
        Parallel.ForEach([12, 15, 16, 70.0], t => Assert.Equal(Math.Exp(-0.1 * t), s.Reliability(t), 1e-8));
    }

    [Fact]
    public void A_rate_need_only_be_valid_up_to_the_time_asked_for()
    {
        Solution s = ChainCases.Unit(1, "1.5 - t").Solve(Ode);

        Assert.Equal(Math.Exp(-((1.5 * 1.4) - (1.4 * 1.4 / 2))), s.Availability(1.4), 1e-8);
        Assert.Throws<ModelException>(() => s.Availability(1.6));
        Assert.Throws<ArgumentOutOfRangeException>(() => s.Availability(-1));
    }

    [Fact]
    public void A_missed_tolerance_is_the_status_of_the_whole()
    {
        Solution s = Repairable.Solve(new() { Method = SolveMethod.PCGrad, Iterations = 5, Tolerance = 1e-8, Threads = 1 });

        Assert.Equal(SolveStatus.NotConverged, s.Status);
        Assert.InRange(Math.Abs(s.Reliability(10) - Math.Exp(-1)), 1e-8, s.ErrorBound!.Value);
    }

    [Theory]
    [InlineData(SolveMethod.Ode, "integrating")]
    [InlineData(SolveMethod.Ode, "joint chain")]
    [InlineData(SolveMethod.MonteCarlo, "simulating")]
    public void Cancellation_reaches_every_stage(SolveMethod method, string stage)
    {
        using var source = new CancellationTokenSource();
        var progress = new Watcher(report =>
        {
            if (report.Stage.Contains(stage, StringComparison.Ordinal))
                source.Cancel();
        });

        Assert.ThrowsAny<OperationCanceledException>(
            () => ChainCases.Example("flow-transmission").Solve(new() { Method = method }, progress, source.Token));
    }

    [Theory]
    [InlineData("propulsion", SolveMethod.Ode, SolveMethod.Uniformization)]
    [InlineData("flow-transmission", SolveMethod.Uniformization, SolveMethod.Ode)]
    [InlineData("bathtub", SolveMethod.GaussNewton, SolveMethod.Ode)]
    public void The_check_uses_another_method_and_finds_an_error_within_the_bound(
        string name, SolveMethod method, SolveMethod other)
    {
        Solution s = ChainCases.Example(name).Solve(new() { Method = method });

        SolutionCheck check = s.Check();

        Assert.Equal(other, check.Reference.Method);
        Assert.InRange(check.MeasuredError, double.Epsilon, s.ErrorBound!.Value + check.Reference.ErrorBound!.Value);
    }

    private sealed class Watcher(Action<SolveProgress> watch) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => watch(value);
    }
}
