using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Solving;
using MssPinn.Reliability.Solving.Running;

namespace MssPinn.Reliability.Properties;

/// <summary>Sorts the questions of one model by the chain that they need, and keeps account of the solves.</summary>
/// <param name="job">For the linear systems. Its horizon means nothing.</param>
/// <param name="chain">The model's.</param>
internal sealed class SharedSolves(SolveJob job, Chain chain)
{
    private static readonly StateSets SameSet = new();

    private readonly Dictionary<bool[], TimedQuestions> timed = new(SameSet);
    private readonly Dictionary<bool[], EndlessQuestions> endless = new(SameSet);
    private readonly Dictionary<bool[], Dictionary<double, TimedQuestions>> staged = new(SameSet);

    /// <summary>The notes on the model, and the notes and the status of the solves up to a time.</summary>
    public readonly SolveLog Log = new(job.Context.Log.Notes);

    public long Iterations { get; private set; }

    public int Count { get; private set; }

    public bool HasUniformized { get; private set; }

    public TimedQuestions Timed(bool[] stop) =>
        timed.TryGetValue(stop, out TimedQuestions? known) ? known : timed[stop] = new(_ => chain, stop, Solve);

    public EndlessQuestions Endless(bool[] stop) =>
        endless.TryGetValue(stop, out EndlessQuestions? known) ? known : endless[stop] = Alone(chain, stop);

    /// <summary>For a chain that no other question has.</summary>
    public EndlessQuestions Alone(Chain other, bool[] stop) => new(job.Context, other, stop);

    /// <summary>For a chain that is made from two sets of states and a time.</summary>
    public TimedQuestions Staged(bool[] left, bool[] decided, double from, Func<double, Chain> chainUpTo)
    {
        bool[] sets = [.. left, .. decided];
        if (!staged.TryGetValue(sets, out Dictionary<double, TimedQuestions>? byTime))
            staged[sets] = byTime = [];
        return byTime.TryGetValue(from, out TimedQuestions? known) ? known : byTime[from] = new(chainUpTo, [], Solve);
    }

    // Each has a runner of its own, which would otherwise keep every chain in memory.
    private Trajectory Solve(Chain solved, Readout readout, double horizon)
    {
        SolveContext context = job.Context;
        SolveOptions options = job.Options with { Horizon = horizon };
        var runner = new ChainRunner(options, job.Options.Traits.Solve, Log, context.Progress, context.Cancellation);
        Trajectory trajectory = runner.SolveIndependent([new(new(ChainRole.States), solved, readout, Copies: 1)])[0];
        (Count, Iterations) = (Count + 1, Iterations + trajectory.Summary.Iterations);
        HasUniformized |= runner.HasUniformized;
        return trajectory;
    }
}
