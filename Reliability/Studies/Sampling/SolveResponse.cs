using MssPinn.Engine.LinearAlgebra;
using MssPinn.Engine.Sampling;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Methods.Classical;
using MssPinn.Reliability.Solving;
using MssPinn.Reliability.Solving.Running;
using MssPinn.Reliability.Studies.Scope;

namespace MssPinn.Reliability.Studies.Sampling;

/// <summary>Answers by one solve for each set of values, and keeps account of how those solves ended.</summary>
internal sealed class SolveResponse(StudyScope scope, SolveOptions options) : Response(scope.Box)
{
    private readonly Lock account = new();
    private readonly ChainCache cache = new(options.Method == SolveMethod.Auto ? SolveQuickly : options.Traits.Solve);
    private bool hasUniformized, hasClosedForm, hasOtherForm, hasSimulated;

    /// <summary>The method to name for all the solves so far.</summary>
    public string MethodName => hasSimulated ? MethodTraits.Of(SolveMethod.MonteCarlo).Name
        : hasClosedForm && !hasOtherForm ? SingleLife.MethodName
        : MethodTraits.Of(options.Traits.ThatRan(hasUniformized)).Name;

    /// <summary>Whether simulated samples all draw the same random numbers.</summary>
    public bool SharesRandomNumbers { get; init; }

    // Over a small step, most histories would not change at all.
    protected override double Step => SharesRandomNumbers ? 0.05 : base.Step;

    public long Solves { get; private set; }

    public long Unconverged { get; private set; }

    public long Iterations { get; private set; }

    public double? LargestBound { get; private set; }

    /// <summary>Solves at the stated values, before any sample. That settles the chains that no parameter touches.</summary>
    public Solution SolveNominal(CancellationToken cancellation) =>
        Solve(StatedValues().Values, options.Asking(scope.Measures, scope.Rewards.MayNeed), scope.Times, cache.SolveAndKeep,
            cancellation);

    /// <summary>Solves on one thread, since the samples are already shared among them.</summary>
    /// <param name="values">Those of the uncertain parameters.</param>
    /// <param name="measures">What to give.</param>
    /// <param name="times">Those of the series, within the study's horizon. Null to solve over the sample's own horizon.</param>
    /// <param name="cancellation">Stops the solve.</param>
    public Solution Solve(ReadOnlySpan<double> values, Measure[] measures, double[]? times, CancellationToken cancellation) =>
        Solve(values, options.Asking(measures, _ => false), times, cache.SolveAndForget, cancellation);

    /// <summary>The failure frequency at time zero. It takes no solve, so none is counted.</summary>
    public double FirstFrequency(ReadOnlySpan<double> values, CancellationToken cancellation)
    {
        SolveOptions own = options.Asking([Measure.FailureFrequency], _ => false) with { Threads = 1 };
        return scope.At(values, model => new Question(Measure.FailureFrequency, 0).AnswerOf(
            new SolveJob(model, own, StartOnly.Solve, null, cancellation, isSample: true).Run()));
    }

    /// <summary>Thousands of samples repay a closed form, which a single solve would not notice.</summary>
    private static Trajectory SolveQuickly(ChainProblem problem) =>
        SingleLife.TrySolve(problem) ?? MethodTraits.Of(SolveMethod.Auto).Solve(problem);

    private Solution Solve(
        ReadOnlySpan<double> values, SolveOptions asked, double[]? times, Func<ChainProblem, Trajectory> method,
        CancellationToken cancellation)
    {
        // Where the histories differ between samples, their noise averages out of the mean.
        ulong hash = (ulong)options.Seed;
        foreach (double value in values)
            hash = SeededRandom.Hash(hash, BitConverter.DoubleToInt64Bits(value));
        int seed = options.Traits.Simulates && !SharesRandomNumbers ? (int)(hash >> 33) : options.Seed;
        SolveOptions own = asked with { Times = times, Threads = 1, Seed = seed };
        own = times is null ? own : own with { Horizon = scope.Horizon };
        Solution solution = scope.At(values, model => new SolveJob(model, own, method, null, cancellation, isSample: true).Run());
        lock (account)
        {
            (Solves, Iterations) = (Solves + 1, Iterations + solution.Iterations);
            hasSimulated |= solution.HasEstimates;
            hasUniformized |= solution.Method == SolveMethod.Uniformization;
            hasClosedForm |= solution.Runs.Any(run => run.Trajectory is SingleLife);
            hasOtherForm |= solution.Runs.Any(run => run.Trajectory is not SingleLife);
            Unconverged += solution.Status == SolveStatus.NotConverged ? 1 : 0;
            LargestBound = LargestBound > solution.ErrorBound ? LargestBound : solution.ErrorBound ?? LargestBound;
        }
        return solution;
    }

    public override Matrix Answer(Question[] questions, Matrix values, Effort effort)
    {
        double[] times = [.. questions.Select(question => question.Time).Distinct()];
        var answers = new Matrix(questions.Length, values.Rows);

        // A sample's own mission may end before the times of the series, so its totals take a solve of their own.
        IEnumerable<IGrouping<bool, int>> solves = Enumerable.Range(0, questions.Length)
            .GroupBy(i => scope.HorizonVaries && !questions[i].VariesWithTime);
        foreach (IGrouping<bool, int> asked in solves)
        {
            Measure[] measures = [.. asked.Select(i => questions[i].Measure).Distinct()];
            string[] keys = [.. asked.Select(i => questions[i].Key).Distinct()];
            SolveOptions own = options.Asking(measures, part => Array.Exists(keys, part.IsUnder));
            ResultOptions? ofRewards = measures.Contains(Measure.Rewards) ? new() { Measures = [Measure.Rewards] } : null;
            effort.For(values.Rows, sample =>
            {
                Solution solution =
                    Solve(values.Row(sample), own, asked.Key ? null : times, cache.SolveAndForget, effort.Cancellation);
                ResultSet? rewards = ofRewards is null ? null : solution.Results(ofRewards);
                foreach (int i in asked)
                {
                    answers[i, sample] = questions[i].Reward is null
                        ? questions[i].AnswerOf(solution)
                        : rewards!.Find(questions[i].Key)?.Value(questions[i].Time) ?? double.NaN;
                }
            });
        }
        return answers;
    }
}
