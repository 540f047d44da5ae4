using System.Numerics;
using System.Runtime.CompilerServices;

namespace MssPinn.Engine.LinearAlgebra;

/// <summary>
/// A sum of scaled rows, as accurate as if it were formed in twice the precision (Ogita, Rump and Oishi's Dot2).
/// </summary>
/// <param name="length">A multiple of the vector width.</param>
internal sealed class CompensatedRow(int length)
{
    private readonly Vector<double>[] sums = new Vector<double>[length / Vector<double>.Count];
    private readonly Vector<double>[] errors = new Vector<double>[length / Vector<double>.Count];

    /// <summary>What the rounded sum of two numbers leaves out (Knuth's TwoSum).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SumError(double a, double b)
    {
        double sum = a + b, part = sum - a;
        return a - (sum - part) + (b - part);
    }

    /// <summary>Adds a product to a sum, and what that leaves out to the sum's error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Vector<double> factor, Vector<double> x, ref Vector<double> sum, ref Vector<double> error)
    {
        Vector<double> product = factor * x, old = sum, next = old + product, part = next - old;
        error += Vector.FusedMultiplyAdd(factor, x, -product) + (old - (next - part) + (product - part));
        sum = next;
    }

    public void Add(double factor, ReadOnlySpan<double> row)
    {
        ReadOnlySpan<Vector<double>> x = Vectors.Lanes(row);
        Span<Vector<double>> high = sums, low = errors;
        var scale = new Vector<double>(factor);
        for (int i = 0; i < x.Length; i++)
            Add(scale, x[i], ref high[i], ref low[i]);
    }

    /// <summary>Writes the sum times a factor, and starts a new one.</summary>
    public void Take(double factor, Span<double> result)
    {
        Span<Vector<double>> target = Vectors.Lanes(result), high = sums, low = errors;
        for (int i = 0; i < high.Length; i++)
        {
            target[i] = (high[i] + low[i]) * factor;
            high[i] = low[i] = default;
        }
    }
}
