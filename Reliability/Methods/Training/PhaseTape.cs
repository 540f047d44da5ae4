using MssPinn.Engine;
using MssPinn.Engine.Networks;
using MssPinn.Engine.Sampling;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Training;

/// <summary>The network and the two tasks with which the methods pcgrad and adam solve one segment of a phase.</summary>
/// <param name="tape">The tasks.</param>
/// <param name="untrained">The network as training finds it, with its clock and its scale.</param>
internal sealed class PhaseTape(Tape tape, PhaseNetwork untrained)
{
    /// <summary>The preconditioner is dense, so an iteration's cost grows as the square of the number of states.</summary>
    public const int MaxScaledStates = 100;

    private const int Width = 32;
    private const int Points = 64;
    private const int MostPlainPoints = 2048;
    private const int PlainPointsPerCell = 8;

    // The scale has the broad shape already. What is left to the network are its bends, which take steeper units.
    private const double Sharpness = 3;

    public readonly Tape Tape = tape;
    public readonly PhaseNetwork Untrained = untrained;

    /// <summary>With a scale for each state, and the preconditioned residual.</summary>
    public static PhaseTape Scaled(Segment segment, double[] start, int seed)
    {
        (Phase phase, NetworkClock clock) = segment;
        StateScale scale = ScaleChoice.For(clock, phase.Generator, start);
        var tape = new Tape(Shape(start.Length));
        var tasks = new ScaledTasks(tape, clock, scale, phase.Generator);
        tasks.AddInitial(start);
        tasks.AddResidual(Inputs(Points, clock.Reach));

        // With no output weights the network starts as the scale alone.
        double[] weights = HiddenWeights(tape.Shape, seed, clock.Reach, Sharpness);
        weights.AsSpan(tape.Shape.Layers[^1].Offset).Clear();
        return new(tape, new(clock, new Network(tape.Shape, weights), scale));
    }

    /// <summary>With neither: for a large chain, or to carry on from an old checkpoint.</summary>
    public static PhaseTape Plain(Segment segment, double[] start, int seed)
    {
        (Phase phase, NetworkClock clock) = segment;
        var tape = new Tape(Shape(start.Length));
        int points = (int)Math.Clamp(PlainPointsPerCell * Segment.CellsIn(phase), Points, MostPlainPoints);
        PlainTasks.Add(tape, clock, phase, start, Inputs(points, clock.Reach));
        double[] weights = HiddenWeights(tape.Shape, seed, clock.Reach, 1);
        PlainTasks.Biases(start).CopyTo(weights, tape.Shape.Layers[^1].BiasOffset);
        return new(tape, new(clock, new Network(tape.Shape, weights)));
    }

    /// <summary>The tasks with which training would begin a phase.</summary>
    public static Tape FirstOf(Phase phase, double[] start) => start.Length > MaxScaledStates
        ? Plain(Segment.Whole(phase), start, seed: 1).Tape
        : Scaled(Segment.Cut(phase, start)[0], start, seed: 1).Tape;

    private static Mlp Shape(int states) => new(1, [Width, Width], states, OutputHead.Softmax);

    /// <summary>Chebyshev points crowd toward the ends, where evenly spaced ones leave a network free to stray.</summary>
    private static double[] Inputs(int count, double reach) =>
        [.. Enumerable.Range(0, count).Select(i => -reach * double.CosPi((i + 0.5) / count))];

    /// <summary>Random weights, but with the first layer's units spread over the inputs.</summary>
    private static double[] HiddenWeights(Mlp shape, int seed, double reach, double sharpness)
    {
        double[] weights = shape.InitialWeights(seed);
        var random = new SeededRandom(seed, stream: 1);
        Layer first = shape.Layers[0];
        for (int unit = 0; unit < first.Outputs; unit++)
        {
            double slope = sharpness * random.NextDouble(0.5, 1.5);
            double centre = 1.1 * reach * (2.0 * unit / (first.Outputs - 1) - 1);
            (weights[first.Offset + unit], weights[first.BiasOffset + unit]) = (slope, -slope * centre);
        }
        return weights;
    }
}
