using MssPinn.Engine;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Methods.Training;

namespace MssPinn.Reliability.Studies.Networks;

/// <summary>The weighted residual at which training stops: as a probability, and as a share of the state's own scale.</summary>
internal readonly struct ResidualTolerance(double absolute, double relative)
{
    public readonly double Absolute = absolute;
    public readonly double Relative = relative;

    public static ResidualTolerance Relatively(double share) => new(double.PositiveInfinity, share);
}

/// <summary>The <see cref="PreconditionedResidual"/> of one phase of a study, at a set of points.</summary>
internal sealed class ResidualPoints
{
    private const double Pace = 6;

    /// <summary>Of more states, each point takes a few in turn: for the same work, more points cover the box better.</summary>
    private const int MostColumns = 3;

    private readonly int outputs;
    private readonly PreconditionedResidual linearPart;
    private readonly Matrix constant, units;

    /// <param name="earlier">The phases before this one.</param>
    /// <param name="frame">This phase's coordinates.</param>
    /// <param name="inputs">A row of network inputs for each point.</param>
    public ResidualPoints(ChainNetwork earlier, PhaseFrame frame, Matrix inputs)
    {
        (Inputs, outputs) = (inputs, frame.States.Length);
        int columns = ColumnsFor(frame);
        linearPart = new(inputs.Rows, columns, outputs);
        (constant, units) = (new(inputs.Rows, columns), new(inputs.Rows, columns));
        Matrix starts = earlier.NextStarts(inputs);
        for (int point = 0; point < inputs.Rows; point++)
            Lower(earlier.Chain, frame, point, starts.Row(point));
    }

    public readonly Matrix Inputs;

    public static int ColumnsFor(PhaseFrame frame) => Math.Min(MostColumns, frame.States.Length);

    /// <summary>A tape whose loss is the mean square: as one task, or as one for each column.</summary>
    public Tape Record(Mlp shape, bool taskForEachColumn = false)
    {
        var tape = new Tape(shape);
        Node n = tape.Apply(tape.Inputs(Inputs.Columns, Inputs.Values));
        int columns = constant.Columns;
        Node residual = linearPart.Record(n) + tape.Samples(n, constant.Values);
        if (!taskForEachColumn)
            tape.AddTask("residual", residual);
        for (int column = 0; taskForEachColumn && column < columns; column++)
            tape.AddTask($"residual {column + 1}", residual, column, 1, 1.0 / constant.Values.Length);
        return tape;
    }

    /// <summary>At each point, the largest residual over the tolerance, which is 1 where it is just met.</summary>
    public double[] ErrorRatios(Network network, ResidualTolerance tolerance)
    {
        double[] alongTime = new double[Inputs.Values.Length], sizes = new double[Inputs.Rows];
        for (int point = 0; point < sizes.Length; point++)
            alongTime[point * Inputs.Columns] = 1;
        Matrix values = new(sizes.Length, outputs), slopes = new(sizes.Length, outputs);
        network.Evaluate(Inputs.Values, alongTime, values.Values, slopes.Values);
        for (int point = 0; point < sizes.Length; point++)
        {
            for (int column = 0; column < constant.Columns; column++)
            {
                double residual = linearPart.At(point, column, values.Row(point), slopes.Row(point), constant[point, column]);
                double allowed = Math.Min(tolerance.Relative, tolerance.Absolute / units[point, column]);
                sizes[point] = Math.Max(sizes[point], Math.Abs(residual) / allowed);
            }
        }
        return sizes;
    }

    private void Lower(UncertainChain chain, PhaseFrame frame, int point, ReadOnlySpan<double> start)
    {
        ReadOnlySpan<double> inputs = Inputs.Row(point);
        CollocationPoint at = frame.Clock.PointAt(inputs[0]);
        Matrix m = chain.ResolventAt(inputs[1..], at.TimeSlope / Pace, at.Time);
        Dual<double> gate = frame.Clock.Gate(inputs[0]);
        double lastGate = frame.Clock.Gate(frame.Clock.Reach).Value;
        var scales = new Dual<double>[outputs];
        for (int output = 0; output < outputs; output++)
            scales[output] = frame.Scale(output, inputs);
        for (int column = 0; column < constant.Columns; column++)
        {
            int own = ((point * constant.Columns) + column) % outputs;
            units[point, column] = lastGate * scales[own].Value;
            var entry = new ResidualEntry(m, Pace, frame.States[own], 1 / units[point, column]);
            constant[point, column] = entry.Effect(frame.Anchor, gate);
            for (int state = 0; state < start.Length; state++)
                constant[point, column] += start[state] * entry.Effect(state, 1 - gate);

            // What an output gives to its state it takes from the anchor.
            for (int output = 0; output < outputs; output++)
            {
                linearPart.Set(
                    point, column, output, gate * scales[output],
                    p => entry.Effect(frame.States[output], p) - entry.Effect(frame.Anchor, p));
            }
        }
    }
}
