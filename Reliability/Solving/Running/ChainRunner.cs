using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Methods.Classical;
using static System.FormattableString;

namespace MssPinn.Reliability.Solving.Running;

/// <summary>Hands the chains of one solve to its method, and keeps account of their answers and their error.</summary>
internal sealed class ChainRunner(
    SolveOptions options, Func<ChainProblem, Trajectory> method, SolveLog log, IProgress<SolveProgress>? progress,
    CancellationToken cancellation) : IChainSolver
{
    private const double ToleranceAside = 1e-11;

    private bool isFirst = true;

    public readonly List<ChainRun> Runs = [];

    /// <summary>Whether a chain in which nothing moves, as many of a fault tree's, is taken as it starts.</summary>
    public bool SkipsStillChains { get; init; }

    public bool HasUniformized => Runs.Exists(run => run.Trajectory is UniformizedTrajectory);

    /// <summary>The largest bound of any reported series; null if one of them has none, or none is reported.</summary>
    public double? ErrorBound { get; private set; }

    /// <summary>A tighter bound for the small probabilities of those series, if the method gives one.</summary>
    public RelativeBound? RelativeBound { get; private set; }

    /// <summary>What <see cref="ErrorBound"/> was before training, if the method trains.</summary>
    public double? BoundBeforeTraining { get; private set; }

    public Trajectory[] SolveIndependent(IReadOnlyList<ChainRequest> chains)
    {
        long copies = 0;
        foreach (ChainRequest chain in chains)
            copies += chain.Copies;
        var budget = new ProductBudget(options.Target, copies);

        var trajectories = new Trajectory[chains.Count];
        double? sum = 0;
        int earlier = Runs.Count;
        for (int i = 0; i < chains.Count; i++)
        {
            Trajectory? still = SkipsStillChains ? StillTrajectory.Of(chains[i], options.Horizon!.Value) : null;
            trajectories[i] = still ?? Run(chains[i], budget.Share);
            sum += chains[i].Copies * trajectories[i].Summary.ErrorBound;
        }
        AccountFor(Runs[earlier..], budget, budget.BoundOfProduct(sum));
        if (Runs.Count == 0)
            RelativeBound = StillTrajectory.BoundOf(budget.BoundOfProduct(0) ?? 0);
        else if (options.Traits.Trains)
            AccountForTraining(chains, trajectories, budget);
        isFirst = false;
        return trajectories;
    }

    public Trajectory SolveAside(SolveMethod by, Chain chain, double horizon, Readout? readout = null) =>
        MethodTraits.Of(by).Solve(
        new(chain, horizon, readout ?? Readout.OfStates(chain.StateCount), options.ForInnerSolve().ForChain(ToleranceAside))
        {
            WantsAllDigits = true,
            Cancellation = cancellation,
        });

    private void AccountForTraining(IReadOnlyList<ChainRequest> chains, Trajectory[] trajectories, ProductBudget budget)
    {
        var bounds = new List<(RelativeBound?, long)>();
        double? sum = 0;
        for (int i = 0; i < chains.Count; i++)
        {
            bounds.Add((trajectories[i].Summary.RelativeBound, chains[i].Copies));
            sum += chains[i].Copies * trajectories[i].Summary.BoundBeforeTraining;
        }
        RelativeBound? relative = RelativeBound.OfProduct(bounds, rounding: budget.BoundOfProduct(0)!.Value);
        double? before = budget.BoundOfProduct(sum);
        RelativeBound = isFirst || relative is null ? relative : RelativeBound?.Or(relative);
        BoundBeforeTraining = isFirst ? before : Larger(BoundBeforeTraining, before);
    }

    private static double? Larger(double? one, double? other) => (one, other) is (double a, double b) ? Math.Max(a, b) : null;

    private Trajectory Run(ChainRequest request, double? tolerance)
    {
        cancellation.ThrowIfCancellationRequested();
        var problem = new ChainProblem(request.Chain, options.Horizon!.Value, request.Readout, options.ForChain(tolerance))
        {
            Key = request.Key,
            WantsAllDigits = options.Tolerance is null,
        };
        NamedProgress? named = progress is null ? null : new NamedProgress(request.Key.ToString(), progress);
        Trajectory trajectory = method(problem with { Progress = named, Cancellation = cancellation });
        Runs.Add(new ChainRun(problem, trajectory));
        return trajectory;
    }

    private void AccountFor(List<ChainRun> runs, ProductBudget budget, double? bound)
    {
        ErrorBound = isFirst ? bound : Larger(ErrorBound, bound);
        foreach (ChainRun run in runs)
        {
            RunSummary summary = run.Trajectory.Summary;
            bool failed = summary.Status == SolveStatus.NotConverged;
            bool othersMadeUpForIt = summary.ErrorBound > budget.Share && bound <= budget.Target;
            if (failed && othersMadeUpForIt)
                continue;
            log.Record(summary.Status);
            foreach (string note in summary.Notes)
                log.Note(failed && Runs.Count > 1 ? $"For {run.Name}: {note}" : note);
        }
        if (bound > budget.Target && log.Status != SolveStatus.NotConverged)
        {
            log.Record(SolveStatus.NotConverged);
            log.Note(Invariant(
                $"The components' errors add up to {bound:0.0e+0}, above the tolerance; ask for a larger tolerance."));
        }
    }

    private sealed class NamedProgress(string name, IProgress<SolveProgress> inner) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => inner.Report(value with { Stage = $"{value.Stage} ({name})" });
    }
}
