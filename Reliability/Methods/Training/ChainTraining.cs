using MssPinn.Engine;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Training;

/// <summary>One segment's network, before and after training.</summary>
/// <param name="start">The distribution that it was to start from.</param>
/// <param name="untrained">The network as training found it.</param>
/// <param name="run">How training went.</param>
internal sealed class TrainedSegment(double[] start, PhaseNetwork untrained, TrainingResult run)
{
    public readonly double[] Start = start;
    public readonly PhaseNetwork Untrained = untrained;
    public readonly TrainingResult Run = run;

    public readonly PhaseNetwork Network = untrained with { Network = run.Network };
}

/// <summary>Trains a chain's networks in the order of time, each to start where the one before it ends.</summary>
internal sealed class ChainTraining
{
    private const int DefaultIterations = 10_000;

    // The networks of a phase that is cut each have less to learn, and share this many iterations, down to a least number.
    private const int SharedIterations = 15_000, LeastIterations = 3_500;

    // More momentum than usual averages out PCGrad's zigzag between the two tasks, and a shorter memory of the gradients'
    // size keeps the steps long while the gradients fall by orders of magnitude.
    private const double Beta1 = 0.98;
    private const double Beta2 = 0.995;

    private const double PeakLearningRate = 1e-2, PlainLearningRate = 5e-3;

    // The scaled loss has no unit, so a gradient this small is that of a negligible state. With no ε, Adam would move that
    // state's logit as fast as any other, until the softmax had no room for the rest.
    private const double Epsilon = 1e-9;

    private readonly ChainProblem problem;
    private readonly Aggregation aggregation;

    /// <exception cref="ModelException">The checkpoint is not intact.</exception>
    public ChainTraining(ChainProblem problem, IReadOnlyList<Phase> phases, Aggregation aggregation)
    {
        (this.problem, this.aggregation) = (problem, aggregation);
        IsTooLargeToScale = problem.Chain.StateCount > PhaseTape.MaxScaledStates;
        KeepsOldLoss = !IsTooLargeToScale && HasPlainCheckpoint(phases[0]);
        foreach ((int index, Phase phase) in phases.Index())
        {
            List<Segment> parts = IsPlain ? [Segment.Whole(phase)] : Segment.Cut(phase, StartOf(phase));
            for (int part = 0; part < parts.Count; part++)
            {
                int done = (index * parts.Count) + part;
                Train(parts[part], parts.Count, new(problem.Progress, "Training", done, phases.Count * parts.Count));
            }
        }
    }

    public readonly List<TrainedSegment> Segments = [];

    public IReadOnlyList<string> TaskNames { get; private set; } = [];

    public bool HasResumed { get; private set; }

    /// <summary>The first run that diverged, if one did.</summary>
    public TrainingResult? Diverged { get; private set; }

    public readonly bool IsTooLargeToScale;

    /// <summary>Release 1.0 trained every chain on the plain loss, and a run that it began carries on under that loss.</summary>
    public readonly bool KeepsOldLoss;

    private bool IsPlain => IsTooLargeToScale || KeepsOldLoss;

    private void Train(Segment segment, int segmentsInPhase, TrainingReporter reporter)
    {
        (double[] start, int seed) = (StartOf(segment.Phase), problem.Options.Seed);
        PhaseTape tape = IsPlain ? PhaseTape.Plain(segment, start, seed) : PhaseTape.Scaled(segment, start, seed);
        TrainingOptions options = Settings(tape, segmentsInPhase);
        (TrainingResult run, int resumed) =
            ResumableTraining.Train(problem.Options.Checkpoints, tape.Tape, options, reporter, problem.Cancellation);

        // Where nothing moves, the scale can be right already, and the trainer takes any worse ending for a runaway. It has
        // kept the best network, so that is no fault.
        if (run.Status == TrainingStatus.Diverged && (IsPlain || run.Iterations < options.Iterations))
            Diverged ??= run;
        Segments.Add(new(start, tape.Untrained, run));
        (TaskNames, HasResumed) = (tape.Tape.TaskNames, HasResumed || resumed > 0);
    }

    private double[] StartOf(Phase next)
    {
        double[] start = Segments is [.., var last] ? last.Network.At(last.Network.Clock.End) : [.. problem.Chain.Initial];
        foreach (ChainEvent happening in next.Events)
            happening.Apply(start);
        return start;
    }

    private bool HasPlainCheckpoint(Phase first)
    {
        if (problem.Options.Checkpoints is not { } store)
            return false;
        PhaseTape plain = PhaseTape.Plain(Segment.Whole(first), StartOf(first), problem.Options.Seed);
        return store.Open(plain.Tape, Settings(plain, segmentsInPhase: 1)).Resume is not null;
    }

    private TrainingOptions Settings(PhaseTape tape, int segmentsInPhase)
    {
        MethodOptions options = problem.Options;
        int iterations =
            options.Iterations ?? Math.Clamp(SharedIterations / segmentsInPhase, LeastIterations, DefaultIterations);
        var plain = new TrainingOptions
        {
            Aggregation = aggregation,
            Iterations = iterations,
            LearningRate = LearningRate.Cosine(PlainLearningRate),
            Beta1 = Beta1,
            Beta2 = Beta2,
            Seed = options.Seed,
            InitialWeights = tape.Untrained.Network.Weights.ToArray(),
            Backend = options.Backend,
            Precision = options.Precision,
            Threads = options.Threads,
            ReportInterval = TrainingReporter.IntervalFor(iterations),
        };
        return tape.Untrained.Scale is null
            ? plain
            : plain with { LearningRate = LearningRate.Cosine(PeakLearningRate), Epsilon = Epsilon };
    }
}
