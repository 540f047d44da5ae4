using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MssPinn.Engine.LinearAlgebra;

namespace MssPinn.Reliability.Methods.Renewal;

/// <summary>
/// Smooth functions on 0 ≤ x ≤ 1 as Chebyshev series through their values at the Gauss nodes. The Gauss rule integrates the
/// product of two such series exactly, which is what a convolution needs.
/// </summary>
internal static class Panel
{
    /// <summary>
    /// Whole vectors at every SIMD width, and enough that a series is right to rounding where its function is smooth.
    /// </summary>
    public const int Size = 24;

    private const int Lanes = 4;

    static Panel()
    {
        (Nodes, Weights) = GaussLegendre.UnitRule(Size);
        ToSeries = Matrix.Identity(Size);
        new Lu(ValuesAt(Nodes)).SolveRows(ToSeries.Values);
        ToRule = ToSeries.Transposed();
    }

    public static readonly double[] Nodes;

    public static readonly double[] Weights;

    /// <summary>Takes a row of values at the nodes to the series through them.</summary>
    public static readonly Matrix ToSeries;

    /// <summary>
    /// Takes a row of a distribution's Chebyshev moments to the weights at the nodes that have the same moments.
    /// </summary>
    public static readonly Matrix ToRule;

    /// <summary>Takes a series to its values at some points.</summary>
    public static Matrix ValuesAt(double[] points)
    {
        var values = new Matrix(Size, points.Length);
        for (int i = 0; i < points.Length; i++)
        {
            (values[0, i], values[1, i]) = (1, (2 * points[i]) - 1);
            for (int n = 2; n < Size; n++)
                values[n, i] = (2 * values[1, i] * values[n - 1, i]) - values[n - 2, i];
        }
        return values;
    }

    /// <summary>Takes a series to its derivatives at some points.</summary>
    public static Matrix SlopesAt(double[] points)
    {
        Matrix values = ValuesAt(points), slopes = new(Size, points.Length);
        for (int i = 0; i < points.Length; i++)
        {
            slopes[1, i] = 2;
            for (int n = 2; n < Size; n++)
                slopes[n, i] = (4 * values[n - 1, i]) + (2 * values[1, i] * slopes[n - 1, i]) - slopes[n - 2, i];
        }
        return slopes;
    }

    /// <summary>Evaluates a series at first + span · node for every node, by Clenshaw's recurrence.</summary>
    public static void Evaluate(ReadOnlySpan<double> series, double first, double span, Span<double> values)
    {
        // Three vectors at a time hide the latency of the recurrence.
        for (int k = 0; k < Size; k += 3 * Lanes)
        {
            Vector256<double> y0 = Doubled(first, span, k), y1 = Doubled(first, span, k + Lanes);
            Vector256<double> y2 = Doubled(first, span, k + (2 * Lanes));
            Vector256<double> a0 = default, a1 = default, a2 = default, b0 = default, b1 = default, b2 = default;
            for (int n = Size - 1; n > 0; n--)
            {
                var term = Vector256.Create(series[n]);
                (a0, b0) = (Fused.MultiplyAdd(y0, a0, term - b0), a0);
                (a1, b1) = (Fused.MultiplyAdd(y1, a1, term - b1), a1);
                (a2, b2) = (Fused.MultiplyAdd(y2, a2, term - b2), a2);
            }
            var constant = Vector256.Create(series[0]);
            ((0.5 * y0 * a0) - b0 + constant).CopyTo(values[k..]);
            ((0.5 * y1 * a1) - b1 + constant).CopyTo(values[(k + Lanes)..]);
            ((0.5 * y2 * a2) - b2 + constant).CopyTo(values[(k + (2 * Lanes))..]);
        }
    }

    /// <summary>Adds the Chebyshev moments of masses that lie at first + span · node.</summary>
    public static void AddMoments(ReadOnlySpan<double> masses, double first, double span, Span<double> moments)
    {
        for (int k = 0; k < Size; k += 3 * Lanes)
        {
            Vector256<double> y0 = Doubled(first, span, k), y1 = Doubled(first, span, k + Lanes);
            Vector256<double> y2 = Doubled(first, span, k + (2 * Lanes));
            Vector256<double> a0 = Vector256.Create(masses[k..]), a1 = Vector256.Create(masses[(k + Lanes)..]);
            Vector256<double> a2 = Vector256.Create(masses[(k + (2 * Lanes))..]);

            // The recurrence starts from T₋₁, which is T₁.
            Vector256<double> b0 = 0.5 * y0 * a0, b1 = 0.5 * y1 * a1, b2 = 0.5 * y2 * a2;
            for (int n = 0; n < Size; n++)
            {
                moments[n] += Vector256.Sum(a0 + a1 + a2);
                (a0, b0) = (Fused.MultiplyAdd(y0, a0, -b0), a0);
                (a1, b1) = (Fused.MultiplyAdd(y1, a1, -b1), a1);
                (a2, b2) = (Fused.MultiplyAdd(y2, a2, -b2), a2);
            }
        }
    }

    // Twice the Chebyshev variable 2x − 1, as both recurrences use it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Doubled(double first, double span, int node) =>
        Fused.MultiplyAdd(
            Vector256.Create(Nodes, node), Vector256.Create(4 * span), Vector256.Create((4 * first) - 2));
}
