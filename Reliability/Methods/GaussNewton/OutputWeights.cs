using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;
using static MssPinn.Reliability.Methods.GaussNewton.HiddenLayer;

namespace MssPinn.Reliability.Methods.GaussNewton;

/// <summary>
/// The output layer of a window: a row for each state, whose first entry is its probability at the window's start.
/// </summary>
internal sealed class OutputWeights(StateParts parts)
{
    private readonly CompensatedRow sum = new(Width);
    private Matrix? spare;
    private bool isZero;

    /// <summary>Shares out the work on the rows.</summary>
    public StateParts Parts => parts;

    public readonly Matrix High = new(parts.StateCount, Width);

    /// <summary>
    /// What later steps add below the last bit of <see cref="High"/>. Where probability circulates 1e8 times in a window, the
    /// mere rounding of a weight leaves a residual of 1e-8, though it changes no probability by more than 1e-16.
    /// </summary>
    public Matrix? Low { get; private set; }

    /// <summary>Becomes the constant function.</summary>
    public void Reset(double[] start)
    {
        parts.Run(part =>
        {
            RowsOf(part, High).Clear();
            for (int state = part.First; state < part.End; state++)
                High[state, 0] = start[state];
        });
        (Low, isZero) = (null, true);
    }

    public void Subtract(Matrix step)
    {
        if (isZero)
        {
            parts.Run(part => Vectors.AddScaled(-1, RowsOf(part, step), RowsOf(part, High)));
            isZero = false;
            return;
        }

        bool isFirstCorrection = Low is null;
        Low = spare ??= new Matrix(parts.StateCount, Width);
        parts.Run(part =>
        {
            Span<double> high = RowsOf(part, High), low = RowsOf(part, Low), change = RowsOf(part, step);
            if (isFirstCorrection)
                low.Clear();
            for (int i = 0; i < high.Length; i++)
            {
                double addend = low[i] - change[i];
                low[i] = CompensatedRow.SumError(high[i], addend);
                high[i] += addend;
            }
        });
    }

    /// <summary>The distribution at the window's end.</summary>
    public void End(double[] p) => parts.Run(part =>
    {
        for (int state = part.First; state < part.End; state++)
            p[state] = High[state, 0] + Vectors.Dot(High.Row(state)[1..], AtEnd.AsSpan(1));
    });

    /// <summary>The weights of a readout's outputs, which are all that is kept of a window.</summary>
    public Matrix Project(Readout readout)
    {
        var outputs = new Matrix(readout.Count, Width);
        for (int output = 0; output < readout.Count; output++)
        {
            (int[] states, double[] weights) = readout[output];
            for (int k = 0; k < states.Length; k++)
                sum.Add(weights[k], High.Row(states[k]));
            sum.Take(1, outputs.Row(output));
        }
        return outputs;
    }

    private static Span<double> RowsOf(StatePart part, Matrix matrix) => matrix.RowRange(part.First, part.End - part.First);
}
