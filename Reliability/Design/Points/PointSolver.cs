using MssPinn.Engine;
using MssPinn.Engine.Threading;
using MssPinn.Reliability.Results;
using MssPinn.Reliability.Solving;
using MssPinn.Reliability.Solving.Running;
using MssPinn.Reliability.Solving.Settings;
using static System.FormattableString;

namespace MssPinn.Reliability.Design.Points;

/// <summary>Solves one model at many values of some parameters, a point on each thread.</summary>
internal sealed class PointSolver
{
    // A chain of more states than this gives a sweep too many columns to list unasked.
    private const int MostListedStates = 20;

    private readonly Model model;
    private readonly string[] names;
    private readonly DesignOptions options;
    private readonly CancellationToken cancellation;
    private readonly ChainCache cache;
    private readonly PointLayout ofFailure;
    private readonly List<PointLayout> layouts = [];
    private bool hasFirstPoint;
    private volatile bool hasUniformized, hasSimulated, hasGuided;

    /// <exception cref="ModelException">An option is out of range.</exception>
    public PointSolver(Model model, string[] names, DesignOptions options, CancellationToken cancellation)
    {
        // A fault of the options would otherwise be taken for one of every point. The horizon stays each point's own.
        SolveOptions solve = OptionCheck.Complete(options.Solve, model) with { Horizon = options.Solve.Horizon, Times = null };
        if (solve.CheckpointStore is not null)
            throw new ModelException($"a checkpoint ({Mention.Checkpoint}) holds one solve, and this is many.");
        if (options.ReliabilityLevel is double level and not (> 0 and < 1))
            throw new ModelException(Invariant($"the level of reliability must lie between 0 and 1, not {level}."));

        (this.model, this.names, this.cancellation) = (model, names, cancellation);
        this.options = options with { Solve = solve };
        cache = new ChainCache(solve.Traits.Solve);
        ofFailure = new PointLayout(names, []);
    }

    public long ChainSolves => cache.Solves;

    /// <summary>The method to name for all the points so far.</summary>
    public SolveMethod Method => hasGuided ? SolveMethod.ImportanceSampling
        : hasSimulated ? SolveMethod.MonteCarlo
        : options.Solve.Traits.ThatRan(hasUniformized);

    /// <summary>What to do with each point's results, while its solution is still at hand. Called on many threads.</summary>
    public Action<int, ResultSet>? Observe;

    /// <summary>Solves a batch of points. A fault of the model at one of them marks that point alone.</summary>
    /// <param name="count">How many there are.</param>
    /// <param name="valuesOf">The varied values of one.</param>
    /// <param name="done">Told of each as it ends, on one thread at a time.</param>
    public DesignPoint[] Solve(int count, Func<int, double[]> valuesOf, Action<DesignPoint> done)
    {
        var points = new DesignPoint[count];
        int next = 0;
        for (; next < count && !hasFirstPoint; next++)
        {
            Run(next, options.Solve.Threads);
            hasFirstPoint = points[next].Failure is null;
        }

        // A device takes one training at a time.
        int threads = options.Solve.Backend != Backend.Simd ? 1 : options.Solve.Threads ?? Environment.ProcessorCount;
        Workers.For(count - next, threads, (part, _) => Run(next + part, Math.Max(1, threads / (count - next))));
        return points;

        void Run(int index, int? ownThreads)
        {
            double[] values = valuesOf(index);
            try
            {
                ResultSet results = Results(values, ownThreads, isBrief: true);
                points[index] = Freeze(values, results);
                Observe?.Invoke(index, results);
            }
            catch (ModelException error)
            {
                points[index] = new(ofFailure, values) { Failure = options.Worded(error.MarkedMessage) };
            }
            lock (points)
                done(points[index]);
        }
    }

    /// <summary>Solves one point by itself, with all that a plain solve gives.</summary>
    /// <exception cref="ModelException">The model is not valid with these values.</exception>
    public ResultSet SolveInFull(double[] values) => Results(values, options.Solve.Threads, isBrief: false);

    /// <summary>A point's numbers, without the solution that they came from.</summary>
    public DesignPoint Freeze(double[] values, ResultSet results)
    {
        Solution solution = results.Solution;
        if (solution.Method == SolveMethod.Uniformization)
            hasUniformized = true;
        if (solution.Method == SolveMethod.MonteCarlo)
            hasSimulated = true;
        if (solution.Method == SolveMethod.ImportanceSampling)
            hasGuided = true;
        var parameters = new OrderedDictionary<string, double>(names.Zip(values, KeyValuePair.Create));
        foreach ((string name, double value) in solution.Model.Values)
            parameters.TryAdd(name, value);

        List<MeasureResult> all = results.All;
        Dictionary<int, (double, double)>? limits = null;
        double[] numbers = [.. parameters.Values, .. all.Select(r => r.Value()), .. all.Select(r => r.Error() ?? double.NaN)];
        for (int i = 0; i < all.Count; i++)
        {
            if (all[i].OwnLimits is (double low, double high) && low != high)
                (limits ??= [])[i] = (low, high);
        }
        return new DesignPoint(LayoutOf([.. parameters.Keys], all), numbers)
        {
            Status = solution.Status,
            Horizon = solution.Horizon,
            ErrorBound = solution.ErrorBound,
            Limits = limits,
        };
    }

    private ResultSet Results(double[] values, int? threads, bool isBrief)
    {
        cancellation.ThrowIfCancellationRequested();
        Model changed = model.With(names.Zip(values).ToDictionary());
        var asked = new ResultOptions
        {
            Measures = options.Solve.Measures,
            Sil = options.Sil,
            ReliabilityLevel = options.ReliabilityLevel,
            Reword = options.Reword,
            ResolveMentions = options.ResolveMentions,
        };
        double horizon = (options.Solve.Horizon ?? changed.Horizon)!.Value;
        double[] times = isBrief ? [horizon] : TimeGrid.Even(horizon, TimeGrid.DefaultPoints);
        SolveOptions own = options.Solve with { Threads = threads, Times = times, Measures = Needed(asked) };
        if (isBrief && own.Measures is null)
        {
            bool listsStates = !changed.IsPlant && changed.Components[0].StateCount <= MostListedStates;
            Measure[] lists =
                [Measure.Components, Measure.Levels, Measure.Importance, .. listsStates ? [] : (Measure[])[Measure.States]];
            own = own with { PassedOver = ("a sweep gives it only on request", lists) };
        }
        var job =
            new SolveJob(changed, own, !isBrief ? null : hasFirstPoint ? cache.Solve : cache.SolveAndKeep, null, cancellation);
        return job.Run().Results(asked);
    }

    private static Measure[]? Needed(ResultOptions asked) => asked.Measures is null ? null
    :
    [
        .. asked.Measures,
        .. asked.Sil ? [Measure.MeanUnavailability, Measure.ExpectedFailures] : (Measure[])[],
        .. asked.ReliabilityLevel is null ? [] : (Measure[])[Measure.Reliability],
    ];

    private PointLayout LayoutOf(string[] parameters, List<MeasureResult> results)
    {
        lock (layouts)
        {
            if (layouts.FindLast(layout => layout.Fits(parameters, results)) is PointLayout known)
                return known;
            layouts.Add(new PointLayout(parameters, [.. results.Select(Column.Of)]));
            return layouts[^1];
        }
    }
}
