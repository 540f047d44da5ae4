using System.Numerics.Tensors;
using MssPinn.Engine;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Training;

/// <summary>
/// The tasks of a network without a scale, whose cost grows only with the number of transitions. They serve chains that are too
/// large for <see cref="ScaledTasks"/>.
/// </summary>
/// <remarks>Checkpoints of release 1.0 are found by a hash of this tape, so no bit of it may change.</remarks>
internal static class PlainTasks
{
    // A softmax never gives zero. Asked for it, PCGrad would defend the endless descent toward it against the residual,
    // so empty states are given this much between them. The error bound measures from the true start.
    private const double EmptyShare = 2e-5;

    // Keeps a state that starts empty within reach of the first steps.
    private const double LeastStartingShare = 3e-3;

    public static void Add(Tape tape, NetworkClock clock, Phase phase, double[] start, double[] inputs)
    {
        KolmogorovTasks.AddInitial(tape, -clock.Reach, Attainable(start, phase));
        KolmogorovTasks.AddResidual(
            tape, phase.Generator, Array.ConvertAll(inputs, input => Tempered(clock.PointAt(input), phase.Generator)));
    }

    /// <summary>The output biases that put a network near the starting distribution.</summary>
    public static double[] Biases(double[] start) => Array.ConvertAll(start, share => Math.Log(share + LeastStartingShare));

    private static double[] Attainable(ReadOnlySpan<double> start, Phase phase)
    {
        // Where hardly anything happens, the share shrinks with what does.
        double transitions = (phase.End - phase.Start) * phase.Generator.ExitRateBound((phase.Start + phase.End) / 2);
        var target = new double[start.Length];
        TensorPrimitives.Max(start, EmptyShare * Math.Clamp(transitions, 1e-6, 1) / start.Length, target);
        TensorPrimitives.Divide(target, TensorPrimitives.Sum<double>(target), target);
        return target;
    }

    /// <summary>
    /// Weighs a point down where the chain is stiff, since a small error makes a huge residual there and drowns the rest.
    /// </summary>
    private static CollocationPoint Tempered(CollocationPoint point, Generator generator)
    {
        double weight = 1 / Math.Sqrt(1 + point.TimeSlope * generator.ExitRateBound(point.Time));
        return point with { InputSlope = weight * point.InputSlope, TimeSlope = weight * point.TimeSlope };
    }
}
