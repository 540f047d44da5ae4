using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Matrices;
using static MssPinn.Reliability.Methods.GaussNewton.HiddenLayer;

namespace MssPinn.Reliability.Methods.GaussNewton;

/// <summary>
/// The product wQ of a window's weights and constant rates. Near equilibrium the flows in and out of a state cancel to many
/// digits, so they are summed as <see cref="CompensatedRow"/> does, but in registers.
/// </summary>
internal sealed class NetFlows
{
    private readonly RateMatrix inflows;
    private readonly double[] exitRates, exitRateErrors;

    public NetFlows(RateMatrix rates)
    {
        (inflows, exitRates, exitRateErrors) = (rates.Transposed, rates.RowSums, new double[rates.StateCount]);
        for (int state = 0; state < exitRates.Length; state++)
        {
            double partial = 0;
            for (int k = rates.RowStarts[state]; k < rates.RowStarts[state + 1]; partial += rates.Values[k++])
                exitRateErrors[state] += CompensatedRow.SumError(partial, rates.Values[k]);
        }
    }

    public double LargestInflowRate => inflows.MaxRowSum;

    /// <summary>A state's net flow, for the constant feature alone.</summary>
    public double OfStart(int state, double[] high)
    {
        Flow flow = default;
        var own = new Vector<double>(high[state * Width]);
        flow.Add(new(-exitRates[state]), own);
        flow.Add(new(-exitRateErrors[state]), own);
        for (int k = inflows.RowStarts[state]; k < inflows.RowStarts[state + 1]; k++)
            flow.Add(new(inflows.Values[k]), new(high[inflows.Columns[k] * Width]));
        return flow.Total[0];
    }

    /// <summary>Writes a state's net flow for each feature, times a factor.</summary>
    public void OfRow(int state, double[] high, Matrix? low, double factor, Span<double> result)
    {
        Span<Vector<double>> flows = Vectors.Lanes(result[..Width]);
        ReadOnlySpan<int> sources = inflows.Columns.AsSpan(inflows.RowStarts[state]..inflows.RowStarts[state + 1]);
        ReadOnlySpan<double> rates = inflows.Values.AsSpan(inflows.RowStarts[state], sources.Length);
        ArgumentOutOfRangeException.ThrowIfLessThan(high.Length, exitRates.Length * Width);
        for (int first = 0; first < flows.Length; first += Flows.Count)
        {
            Flows sum = default;
            sum.Add(-exitRates[state], ref At(high, state, first));
            if (exitRateErrors[state] != 0)
                sum.Add(-exitRateErrors[state], ref At(high, state, first));
            for (int k = 0; k < sources.Length; k++)
                sum.Add(rates[k], ref At(high, sources[k], first));
            if (low is not null)
            {
                sum.AddSmall(-exitRates[state], ref At(low.Values, state, first));
                for (int k = 0; k < sources.Length; k++)
                    sum.AddSmall(rates[k], ref At(low.Values, sources[k], first));
            }
            sum.Write(factor, ref flows[first]);
        }
    }

    // A matrix's indices are states, and the weights have a row for each, so the gathers go unchecked.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Vector<double> At(double[] rows, int state, int vector) => ref Unsafe.As<double, Vector<double>>(
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(rows), state * Width + vector * Vector<double>.Count));

    private struct Flow
    {
        private Vector<double> sum, error;

        public readonly Vector<double> Total => sum + error;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Vector<double> rate, Vector<double> weights) => CompensatedRow.Add(rate, weights, ref sum, ref error);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddSmall(Vector<double> rate, Vector<double> weights) => error = Fused.MultiplyAdd(rate, weights, error);
    }

    /// <summary>As many sums as the registers hold.</summary>
    private struct Flows
    {
        public const int Count = 4;

        private Flow a, b, c, d;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double rate, ref Vector<double> weights)
        {
            var rates = new Vector<double>(rate);
            a.Add(rates, weights);
            b.Add(rates, Unsafe.Add(ref weights, 1));
            c.Add(rates, Unsafe.Add(ref weights, 2));
            d.Add(rates, Unsafe.Add(ref weights, 3));
        }

        /// <summary>For weights below the last bit of the others, whose own rounding does not matter.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddSmall(double rate, ref Vector<double> weights)
        {
            var rates = new Vector<double>(rate);
            a.AddSmall(rates, weights);
            b.AddSmall(rates, Unsafe.Add(ref weights, 1));
            c.AddSmall(rates, Unsafe.Add(ref weights, 2));
            d.AddSmall(rates, Unsafe.Add(ref weights, 3));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Write(double factor, ref Vector<double> result)
        {
            result = a.Total * factor;
            Unsafe.Add(ref result, 1) = b.Total * factor;
            Unsafe.Add(ref result, 2) = c.Total * factor;
            Unsafe.Add(ref result, 3) = d.Total * factor;
        }
    }
}
