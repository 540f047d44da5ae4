using System.Numerics;
using MssPinn.Reliability.Chains.Matrices;

namespace MssPinn.TestSupport;

/// <summary>
/// p · exp(tQ) in 192-bit fixed point, by scaling and squaring: a truth that shares no rounding with any method.
/// </summary>
internal static class ExactPropagator
{
    private const int Bits = 192;

    /// <param name="p">The distribution.</param>
    /// <param name="rates">Q.</param>
    /// <param name="time">t.</param>
    /// <param name="accruals">
    /// What each state earns in a unit of time. Their integrals follow the states (Van Loan, 1978).
    /// </param>
    public static double[] Advance(double[] p, RateMatrix rates, double time, params double[][] accruals)
    {
        int size = p.Length + accruals.Length, squarings = Math.Max(0, Math.ILogB(Math.Max(1e-9, rates.MaxRowSum * time)) + 12);
        var step = new BigInteger[size, size];
        for (int from = 0; from < p.Length; from++)
        {
            for (int i = 0; i < accruals.Length; i++)
                step[from, p.Length + i] = (Fixed(accruals[i][from]) * Fixed(time)) >> (Bits + squarings);
            for (int k = rates.RowStarts[from]; k < rates.RowStarts[from + 1]; k++)
            {
                BigInteger share = (Fixed(rates.Values[k]) * Fixed(time)) >> (Bits + squarings);
                step[from, rates.Columns[k]] += share;
                step[from, from] -= share;
            }
        }

        // Horner's form of the Taylor series, whose terms fall by a factor of a thousand or more.
        var propagator = new BigInteger[size, size];
        for (int order = 11; order >= 1; order--)
        {
            propagator = Product(step, propagator, order);
            for (int state = 0; state < size; state++)
                propagator[state, state] += BigInteger.One << Bits;
        }
        for (int i = 0; i < squarings; i++)
            propagator = Product(propagator, propagator, 1);

        var result = new double[size];
        for (int to = 0; to < size; to++)
        {
            BigInteger sum = 0;
            for (int from = 0; from < p.Length; from++)
                sum += Fixed(p[from]) * propagator[from, to];
            result[to] = Math.ScaleB((double)sum, -2 * Bits);
        }
        return result;
    }

    private static BigInteger Fixed(double value) => new(Math.ScaleB(value, Bits));

    private static BigInteger[,] Product(BigInteger[,] a, BigInteger[,] b, int divisor)
    {
        int size = a.GetLength(0);
        var product = new BigInteger[size, size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                for (int k = 0; k < size; k++)
                    product[i, j] += a[i, k] * b[k, j];
                product[i, j] = (product[i, j] >> Bits) / divisor;
            }
        }
        return product;
    }
}
