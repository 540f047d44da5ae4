using MssPinn.Engine;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Methods.Training;

namespace MssPinn.Reliability.Reproduction;

/// <summary>A stretch of the scored times, with the paper's error over it.</summary>
/// <param name="after">Times after this count.</param>
/// <param name="until">Up to and including this.</param>
/// <param name="paperAdam">Without PCGrad.</param>
/// <param name="paperPCGrad">With it.</param>
internal sealed class ScoredRange(double after, double until, double paperAdam, double paperPCGrad)
{
    public readonly double After = after;
    public readonly double Until = until;
    public readonly double PaperAdam = paperAdam;
    public readonly double PaperPCGrad = paperPCGrad;

    public double PaperError(SolveMethod method) =>
        MethodTraits.Of(method).Aggregation == Aggregation.PCGrad ? PaperPCGrad : PaperAdam;
}

/// <summary>
/// One of the three examples of Zhou, Zhang, Droguett and Mosleh (2023), with the protocol that they trained it under.
/// </summary>
internal sealed partial record PaperExample
{
    public required int Number { get; init; }

    public required string Title { get; init; }

    public required string TimeUnit { get; init; }

    public required Chain Chain { get; init; }

    /// <summary>The probabilities that are scored.</summary>
    public required Readout Scored { get; init; }

    public required string[] ScoredNames { get; init; }

    /// <summary>The training points are spread evenly from zero to this, both included.</summary>
    public required double Horizon { get; init; }

    public required int Points { get; init; }

    public required int Iterations { get; init; }

    public LearningRate LearningRate { get; init; } = LearningRate.Constant(1e-3);

    public double Epsilon { get; init; } = 1e-8;

    public bool TaskForEachState { get; init; }

    /// <summary>The scored times are spread evenly over the first range, without its start.</summary>
    public required int ScoredCount { get; init; }

    /// <summary>All the scored times, and then any parts that the paper reports.</summary>
    public required ScoredRange[] Ranges { get; init; }

    public double[] ScoredTimes => [.. Enumerable.Range(1, ScoredCount).Select(i => Ranges[0].Until * i / ScoredCount)];

    /// <summary>Time, standardised by the training points' mean and deviation. For even points that is a straight line.</summary>
    public NetworkClock Clock => new(0, Horizon, Compression: 0, Power: 1, Reach: Math.Sqrt(3.0 * (Points - 1) / (Points + 1)));

    /// <summary>The network and its tasks. The residual stays in the model's time unit.</summary>
    public Tape BuildTape()
    {
        NetworkClock clock = Clock;
        var points = new CollocationPoint[Points];
        for (int i = 0; i < Points; i++)
        {
            double time = Horizon * i / (Points - 1);
            points[i] = new(time, clock.InputAt(time), 2 * clock.Reach / Horizon, 1);
        }

        var tape = new Tape(new Mlp(1, [50, 50], Chain.StateCount, OutputHead.Softmax));
        KolmogorovTasks.AddInitial(tape, clock.InputAt(0), Chain.Initial);
        KolmogorovTasks.AddResidual(tape, Chain.Phases(Horizon)[0].Generator, points, TaskForEachState);
        return tape;
    }

    /// <summary>The protocol's settings. One seed gives both methods the same starting weights.</summary>
    public TrainingOptions Protocol(SolveMethod method = SolveMethod.PCGrad, int seed = 1) => new()
    {
        Aggregation = MethodTraits.Of(method).Aggregation!.Value,
        Iterations = Iterations,
        LearningRate = LearningRate,
        Epsilon = Epsilon,
        Precision = Precision.Single,
        Seed = seed,
    };
}
