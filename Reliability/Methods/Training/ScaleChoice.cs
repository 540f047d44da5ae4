using MssPinn.Engine;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Engine.Networks;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Training;

/// <summary>
/// Chooses a phase's <see cref="StateScale"/>: a smooth curve through the states' magnitudes. Those come from coarse implicit
/// Euler steps and are rounded to powers of two, so the scale holds no digit of the answer.
/// </summary>
internal static class ScaleChoice
{
    /// <summary>
    /// The start is imposed this far in, since at the very start an empty state is zero whatever the weights. One implicit
    /// Euler step over so short a length is right to the digits that training can reach.
    /// </summary>
    public const double FirstLength = 1e-4;

    // Lengths here are in the clock's own units, in each of which the elapsed time grows by a factor of e at most.
    private const double Step = 0.1;

    // The curve has a tanh unit for each such length, up to a few. More would follow the rounding, which the network would
    // then have to undo. Neighbouring units overlap, so that their sum has no ripple.
    private const double UnitSpacing = 1.5, UnitSlope = 0.7;
    private const int MostGaps = 6;

    // A state that drains falls faster than any power of time. A curve that tried to follow it would ring.
    private const double SteepestSlope = 10;

    // Far below any probability whose digits matter, and far above where products of scales underflow.
    private const double Negligible = 1e-30;

    // Keeps the curve's weights small where its units are nearly alike.
    private const double Ridge = 1e-4;

    private const int PointsPerStep = 4, LeastSteps = 16;

    public static StateScale For(NetworkClock clock, Generator generator, double[] start)
    {
        (double[] inputs, Matrix magnitudes) = Magnitudes(clock, generator, start);
        double step = clock.Span / inputs.Length;
        double[] orders = Orders(clock, generator, start), shares = new double[start.Length];
        Matrix logarithms = magnitudes.Transposed();
        double[] gates = Array.ConvertAll(inputs, input => clock.Gate(input).Value);
        for (int state = 0; state < start.Length; state++)
        {
            Span<double> row = logarithms.Row(state);

            // Where the logarithm has set in before the segment, the gate hardly opens, and says nothing of the inflow.
            double inflow = Math.Max(0, row[0] - start[state]) / Math.Pow(Math.Max(gates[0], Step / 4), orders[state]);
            shares[state] = start[state] > 0 ? start[state] / (start[state] + double.MaxNumber(inflow, 0)) : 0;
            for (int i = 0; i < inputs.Length; i++)
            {
                double size = row[i] / StateScale.Opening(shares[state], orders[state], gates[i]).Value;
                row[i] = Math.Log(2) * Math.Round(Math.Log2(double.IsFinite(size) ? Math.Max(size, Negligible) : Negligible));
            }
            LimitSlopes(row, (SteepestSlope + orders[state]) * step, SteepestSlope * step);
        }
        return new(shares, orders, Fit(clock, inputs, logarithms));
    }

    /// <summary>Evenly spaced inputs after the start, and a row for each, which is one step from the row before it.</summary>
    public static (double[] Inputs, Matrix Magnitudes) Magnitudes(NetworkClock clock, Generator generator, double[] start)
    {
        int steps = Math.Max((int)Math.Ceiling(clock.Span / Step), LeastSteps);
        double[] inputs = [.. Enumerable.Range(1, steps).Select(i => clock.Reach * ((2.0 * i / steps) - 1))];
        var magnitudes = new Matrix(steps, start.Length);
        for (int i = 0; i < steps; i++)
        {
            start = Advance(clock, generator, start, i == 0 ? -clock.Reach : inputs[i - 1], inputs[i]);
            start.CopyTo(magnitudes.Row(i));
        }
        return (inputs, magnitudes);
    }

    /// <summary>One implicit Euler step between two inputs, with the rates' means over it.</summary>
    public static double[] Advance(NetworkClock clock, Generator generator, ReadOnlySpan<double> p, double from, double to)
    {
        (double[] nodes, double[] weights) = GaussLegendre.Rule(PointsPerStep);
        var parts = new (Instant Time, double Length)[PointsPerStep];
        for (int i = 0; i < parts.Length; i++)
        {
            CollocationPoint point = clock.PointAt((from + to + ((to - from) * nodes[i])) / 2);
            parts[i] = (point.Time, point.TimeSlope * weights[i] * (to - from) / 2);
        }
        double[] next = new double[p.Length];
        Resolvent.Of(generator, parts).MultiplyRows(p, next);
        return next;
    }

    /// <summary>
    /// The power of time with which each state begins to grow. It must be right to some five digits: an error leaves a logarithm
    /// in the logits at the start, which no network can follow.
    /// </summary>
    private static double[] Orders(NetworkClock clock, Generator generator, double[] start)
    {
        double first = clock.InputAfter(FirstLength), second = clock.InputAfter(2 * FirstLength);
        double growth = Odds(clock.Gate(second).Value) / Odds(clock.Gate(first).Value);
        double[] orders =
        [
            .. Advance(clock, generator, start, -clock.Reach, first).Zip(
                Advance(clock, generator, start, -clock.Reach, second),
                (early, later) => early > 0 ? Math.Max(1, Math.Log(later / early, growth)) : 0),
        ];

        // A state that underflows lies further from the start than any other.
        double highest = orders.Max();
        return Array.ConvertAll(orders, order => order > 0 ? order : highest);

        static double Odds(double gate) => gate / (1 - gate);
    }

    /// <summary>Raises values until none is too far below a neighbour. A scale that is too large costs only digits.</summary>
    private static void LimitSlopes(Span<double> values, double rise, double fall)
    {
        for (int i = 1; i < values.Length; i++)
            values[i] = Math.Max(values[i], values[i - 1] - fall);
        for (int i = values.Length - 2; i >= 0; i--)
            values[i] = Math.Max(values[i], values[i + 1] - rise);
    }

    /// <summary>Evenly spaced tanh units, with output weights by least squares: a row of targets for each state.</summary>
    private static Network Fit(NetworkClock clock, double[] inputs, Matrix targets)
    {
        int gaps = (int)Math.Min(Math.Ceiling(clock.Span / UnitSpacing), MostGaps), units = gaps + 3;
        double gap = 2 * clock.Reach / gaps, slope = UnitSlope / gap;
        var shape = new Mlp(1, [units], targets.Rows);
        (Layer hidden, Layer output) = (shape.Layers[0], shape.Layers[1]);
        double[] weights = new double[shape.WeightCount];
        var features = new Matrix(units + 1, inputs.Length);
        for (int unit = 0; unit < units; unit++)
        {
            double bias = slope * (clock.Reach - ((unit - 1) * gap));
            (weights[hidden.Offset + unit], weights[hidden.BiasOffset + unit]) = (slope, bias);
            for (int i = 0; i < inputs.Length; i++)
                features[unit, i] = Math.Tanh((slope * inputs[i]) + bias);
        }
        features.Row(units).Fill(1);

        Matrix normal = features * features.Transposed(), coefficients = targets * features.Transposed();
        for (int unit = 0; unit < units; unit++)
            normal[unit, unit] += Ridge;
        new Lu(normal).SolveRows(coefficients.Values);
        coefficients.Transposed().Values.CopyTo(weights, output.Offset);
        return new Network(shape, weights);
    }
}
