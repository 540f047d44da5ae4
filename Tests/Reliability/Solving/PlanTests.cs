using MssPinn.Engine.Threading;
using MssPinn.Reliability;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Solving;
using static System.FormattableString;

namespace MssPinn.Tests.Reliability.Solving;

public class PlanTests
{
    private const string Cumulative = "rewards.cost.cumulative", LongRun = "rewards.cost.longRun";
    private const string AllowsMore = "SolveOptions.Measures = [Measure.Rewards] allows it more";

    private static readonly SolveOptions Narrow = new() { ResultKeys = [Cumulative], Threads = 1 };

    /// <summary>Its long run takes the dense matrix of a cycle of events, which is past the default budget.</summary>
    private static readonly Model Inspected =
        Queue(1100, up: 6, """, "events": [{"every": 30, "moves": [{"from": "s3", "to": "s0"}]}]""");

    [Theory]
    [InlineData("rewards", "longRun untilFailure presentValue parts")]
    [InlineData("rewards.cost", "longRun untilFailure presentValue parts")]
    [InlineData("rewards.cost.cumulative", "")]
    [InlineData("rewards.cost.misspelt", "")]
    [InlineData("rewards.cost.parts.pump", "parts")]
    [InlineData("REWARDS.cost.longRun", "longRun")]
    [InlineData("rewards.cost.instant,rewards.cost.untilFailure", "untilFailure")]
    [InlineData("rewards.cost.instant,importance", "share deficiencyShare")]
    [InlineData("importance.pump.birnbaum,failureModes.down.probability", "")]
    [InlineData("importance.pump.share,failureModes.down.eventually", "eventually share")]
    public void A_key_raises_the_budgets_of_its_own_parts_alone(string keys, string raised)
    {
        MeasureSelection measures = Job(Inspected, new() { ResultKeys = keys.Split(',') }).Context.Measures;

        Assert.Equal(raised, string.Join(' ', MeasurePart.All.Where(measures.WasRequested).Select(part => part.Name)));
    }

    [Fact]
    public void Naming_the_cumulative_cost_leaves_the_long_run_its_default_budget()
    {
        Solution solution = Inspected.Solve(Narrow);

        Assert.Equal(200, solution.CumulativeReward("cost", 100), 1e-6);
        Assert.Contains(AllowsMore, solution.Results().WhyNot(LongRun), StringComparison.Ordinal);
    }

    [Fact]
    public void A_part_that_is_cheap_still_comes_with_its_measure() =>
        Assert.Equal(2, Queue(5, up: 3).Solve(Narrow).Results()[LongRun].Value(), 1e-9);

    [Fact]
    public void A_check_and_a_saved_file_do_not_try_again_for_a_part_that_was_left_out()
    {
        using var folder = new TempFolder();
        string file = folder.PathOf("queue.mss");
        Solution solution = Inspected.Solve(Narrow);
        solution.Save(file);

        Assert.Null(solution.Check().Reference.Results().Find(LongRun));
        Assert.Equal(solution.Results().WhyNot(LongRun), Solution.Load(file).Results().WhyNot(LongRun));
    }

    [Fact]
    public void A_solve_past_the_horizon_leaves_the_long_run_alone()
    {
        var stages = new Stages();

        Queue(5, up: 3).Solve(Narrow with { Times = [250] }, stages);

        Assert.Single(stages.Seen, "rewards in the long run");
    }

    [Fact]
    public void A_key_of_no_measure_is_refused() => Assert.Contains(
        "rewards", Assert.Throws<ModelException>(() => Inspected.Solve(new() { ResultKeys = ["reward.cost"] })).Message,
        StringComparison.Ordinal);

    [Theory]
    [InlineData(Measure.B10Life, "")]
    [InlineData(Measure.Mttf, """, "events": [{"at": [1], "moves": [{"from": "s3", "to": "s0"}]}]""")]
    public void Solves_past_the_horizon_keep_to_the_threads_of_the_solve(Measure measure, string events)
    {
        // Every state is likely, so none can be ignored. The method of the mission starts no threads: all are the inner solves'.
        const int Up = 1250;
        string ForEach(Func<int, FormattableString> text) =>
            string.Join(',', Enumerable.Range(0, Up).Select(text).Select(Invariant));
        var model = Model.Parse($$"""
            {"states": [{{ForEach(i => $$"""{"name": "s{{i}}", "up": true}""")}}, {"name": "down", "up": false}],
             "initial": { {{ForEach(i => $"\"s{i}\": 0.0008")}} },
             "transitions": [{{ForEach(i => $$"""{"from": "s{{i}}", "to": "down", "rate": {{0.1 + (i * 1e-5)}}}""")}}]{{events}}}
            """);
        int Started(int threads)
        {
            int before = SpinningPool.StartedByThisThread;
            Solution solution =
                model.Solve(new() { Method = SolveMethod.Ode, Horizon = 0.5, Measures = [measure], Threads = threads });
            Assert.True(solution.Has(measure));
            return SpinningPool.StartedByThisThread - before;
        }

        Assert.Equal(0, Started(threads: 1));
        Assert.NotEqual(0, Started(threads: 2));
    }

    [Fact]
    public void What_has_no_exact_route_is_known_before_any_chain_is_solved()
    {
        var model = Model.Parse("""
            {"horizon": 10, "demand": 1, "structure": "pumps", "components": [{"name": "pumps", "count": 2, "initial": "up",
              "states": [{"name": "up", "performance": 1}, {"name": "down", "performance": 0}],
              "transitions": [{"from": "up", "to": "down", "rate": 0.1}, {"from": "down", "to": "up", "after": 1}]}]}
            """);
        SolveJob job = Job(model, new());

        Plan plan = Planner.Make(job);
        Measure[] planned = Array.FindAll(MeasureNames.All, job.Context.Measures.Wants);

        Assert.Empty(job.Runner.Runs);
        Assert.DoesNotContain(Measure.Reliability, planned);
        Assert.Equal(planned, Array.FindAll(MeasureNames.All, new Solution(job, plan.Run()).Has));
    }

    private static SolveJob Job(Model model, SolveOptions options) => new(model, options, null, null, CancellationToken.None);

    /// <summary>A line of states that all cost 2, each leading to its neighbours.</summary>
    private static Model Queue(int count, int up, string keys = "")
    {
        IEnumerable<string> states = Enumerable.Range(0, count)
            .Select(i => Invariant($$"""{"name": "s{{i}}", "up": {{(i < up ? "true" : "false")}}, "cost": 2}"""));
        IEnumerable<string> steps = Enumerable.Range(0, count - 1).Select(i => Invariant(
            $$"""{"from": "s{{i}}", "to": "s{{i + 1}}", "rate": 1}, {"from": "s{{i + 1}}", "to": "s{{i}}", "rate": 2}"""));
        return Model.Parse($$"""
            {"horizon": 100, "initial": "s0", "states": [{{string.Join(',', states)}}],
             "transitions": [{{string.Join(',', steps)}}]{{keys}}}
            """);
    }

    private sealed class Stages : IProgress<SolveProgress>
    {
        public List<string> Seen { get; } = [];

        public void Report(SolveProgress value) => Seen.Add(value.Stage);
    }
}
