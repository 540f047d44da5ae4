using MssPinn.Engine;
using MssPinn.Engine.Autodiff;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Training;

/// <summary>
/// Records the two tasks of a network with a <see cref="StateScale"/>. Both measure a relative error, and the tape holds each
/// probability over its scale, so that single precision meets only numbers near 1.
/// </summary>
internal sealed class ScaledTasks(Tape tape, NetworkClock clock, StateScale scale, Generator generator)
{
    /// <summary>Below this a probability has only absolute accuracy, which frees the network for other states.</summary>
    public const double LeastUnit = 1e-18;

    // How fast an error is taken to vary, for each unit of the clock.
    private const double Pace = 1.3;

    // The initial task's one point stands against all the residual's, and would cost them accuracy if it were weighed fully.
    // An empty state needs it least, for the scale starts that at exactly zero.
    private const double OccupiedWeight = 0.4, EmptyWeight = 0.03;

    // Beside numbers near 1, single precision cannot hold a term this small.
    private const double Negligible = 1e-9;

    private int States => generator.StateCount;

    public void AddInitial(double[] start)
    {
        double input = clock.InputAfter(ScaleChoice.FirstLength);
        double[] target = ScaleChoice.Advance(clock, generator, start, -clock.Reach, input);
        Dual<double>[] sizes = scale.At(clock, input), later = scale.At(clock, clock.InputAfter(Math.Min(1, clock.Span)));

        // The empty states are measured against the one that fills first, for the step is exact only to first order.
        double filled = Enumerable.Range(0, States).Max(i => start[i] > 0 ? 0 : target[i] / Unit(later[i].Value));
        double[] weights = new double[States];
        for (int state = 0; state < States; state++)
        {
            double emphasis = start[state] > 0 ? OccupiedWeight : EmptyWeight / Math.Max(filled, LeastUnit);
            double weight = emphasis / Unit(later[state].Value);
            (weights[state], target[state]) = (Kept(weight * sizes[state].Value), Kept(weight * target[state]));
        }
        Node ratios = Ratios([input], [sizes]);
        Node error = (ratios * tape.Samples(ratios, weights)) - tape.Samples(ratios, target);
        tape.AddTask("initial", error, 0, States, 1);
    }

    public void AddResidual(double[] inputs)
    {
        double pace = Pace * clock.Span / (2 * clock.Reach);
        Dual<double>[][] sizes = Array.ConvertAll(inputs, input => scale.At(clock, input));
        var residual = new PreconditionedResidual(inputs.Length, States, States);
        double[] ahead = new double[States];
        for (int point = 0; point < inputs.Length; point++)
        {
            // The resolvent carries the residual a step ahead, so it is measured against the scale a step ahead.
            CollocationPoint at = clock.PointAt(inputs[point]);
            Matrix resolvent = Resolvent.Of(generator, (at.Time, at.TimeSlope / pace));
            resolvent.MultiplyRows(Array.ConvertAll(sizes[point], size => size.Value), ahead);
            for (int state = 0; state < States; state++)
            {
                double unit = Unit(Math.Max(ahead[state], sizes[point][state].Value));
                var entry = new ResidualEntry(resolvent, pace, state, 1 / unit);
                for (int from = 0; from < States; from++)
                    residual.Set(point, state, from, sizes[point][from], p => entry.Effect(from, p));
            }
        }
        tape.AddTask("residual", residual.Record(Ratios(inputs, sizes), Negligible), 0, States, 1.0 / inputs.Length);
    }

    private static double Unit(double size) => size + LeastUnit;

    private static double Kept(double factor) => Math.Abs(factor) < Negligible ? 0 : factor;

    /// <summary>Each probability over its scale: n / Σσ·n.</summary>
    private Node Ratios(double[] inputs, Dual<double>[][] sizes)
    {
        Node outputs = tape.Apply(tape.Time(inputs));
        Dual<double>[] all = [.. sizes.SelectMany(row => row)];
        Node scales = tape.Data(
            outputs.Batch,
            States,
            Array.ConvertAll(all, size => Kept(size.Value)),
            Array.ConvertAll(all, size => Kept(size.Derivative)));
        SparseEntry[] sum = [.. Enumerable.Range(0, States).Select(state => new SparseEntry(0, state, 0, 1))];
        return outputs / tape.SparseProduct(outputs * scales, null, sum, 1);
    }
}
