using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Classical;

/// <summary>p · Q(t), summed so that what leaves one state is exactly what enters another.</summary>
/// <remarks>
/// Where fast transitions nearly balance, plain sums leak about 1e-16 of the traffic, and a stiff solver's long steps
/// would multiply that leak by qT. So each sum carries its own rounding error along.
/// </remarks>
internal sealed class ConservativeFlow(int stateCount)
{
    private readonly double[] carried = new double[stateCount];

    /// <summary>Sets the result to scale · p · Q, with the given rate for each varying term.</summary>
    /// <returns>The traffic: the sum of the sizes of all the flows.</returns>
    public double Compute(Generator generator, ReadOnlySpan<double> termRates, double scale, double[] p, double[] result)
    {
        Array.Clear(result);
        Array.Clear(carried);
        double traffic = Add(generator.Constant, scale, p, result);
        for (int term = 0; term < termRates.Length; term++)
            traffic += Add(generator.Varying[term].Weights, scale * termRates[term], p, result);
        TensorPrimitives.Add(result, carried, result);
        return traffic;
    }

    /// <summary>Knuth's two-sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(ref double sum, ref double error, double term)
    {
        double total = sum + term, taken = total - sum;
        error += sum - (total - taken) + (term - taken);
        sum = total;
    }

    private double Add(RateMatrix weights, double factor, double[] p, double[] result)
    {
        int[] starts = weights.RowStarts, columns = weights.Columns;
        double[] values = weights.Values;
        double traffic = 0;
        for (int from = 0; from < p.Length; from++)
        {
            double mass = factor * p[from], sum = result[from], error = carried[from];
            for (int k = starts[from]; k < starts[from + 1]; k++)
            {
                double flow = mass * values[k];
                Accumulate(ref sum, ref error, -flow);
                Accumulate(ref result[columns[k]], ref carried[columns[k]], flow);
            }
            (result[from], carried[from]) = (sum, error);
            traffic += Math.Abs(mass) * weights.RowSums[from];
        }
        return traffic;
    }
}
