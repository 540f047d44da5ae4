namespace MssPinn.Engine.LinearAlgebra;

/// <summary>
/// A = U·T·Uᵀ with U orthogonal and T upper triangular but for a 2×2 block for each pair of complex eigenvalues, by
/// Francis's double-shift QR iteration (Golub and Van Loan, section 7.5).
/// </summary>
internal sealed class RealSchur
{
    private const double Epsilon = 1.0 / (1L << 52);
    private const int MaxSweepsPerEigenvalue = 100;

    private readonly int size;
    private readonly double[] t;
    private readonly double[] u;

    public RealSchur(Matrix matrix)
    {
        size = matrix.Rows;
        T = matrix.Copy();
        U = Matrix.Identity(size);
        (t, u) = (T.Values, U.Values);
        ReduceToHessenberg();
        Iterate();
    }

    /// <summary>Below the diagonal it is exactly zero outside the 2×2 blocks.</summary>
    public readonly Matrix T;

    public readonly Matrix U;

    /// <summary>
    /// For neighbouring diagonal blocks A and B, and the block C that couples them, the X with A·X − X·B = C. The change of
    /// basis (I, −X; 0, I) removes C. X is the smaller, the further apart their eigenvalues are.
    /// </summary>
    /// <param name="first">Where A starts.</param>
    /// <param name="middle">Where B starts.</param>
    /// <param name="end">Where B ends.</param>
    public Matrix Separator(int first, int middle, int end)
    {
        int upper = middle - first, lower = end - middle;
        Matrix x = new(upper, lower), equations = new(upper * lower, upper * lower);
        for (int i = 0; i < upper; i++)
        {
            for (int j = 0; j < lower; j++)
            {
                x[i, j] = T[first + i, middle + j];
                for (int k = 0; k < upper; k++)
                    equations[k * lower + j, i * lower + j] += T[first + i, first + k];
                for (int k = 0; k < lower; k++)
                    equations[i * lower + k, i * lower + j] -= T[middle + k, middle + j];
            }
        }
        new Lu(equations).SolveRows(x.Values);
        return x;
    }

    private void ReduceToHessenberg()
    {
        for (int column = 0; column < size - 2; column++)
        {
            for (int row = size - 1; row > column + 1; row--)
                Annihilate(row, column);
        }
    }

    private void Iterate()
    {
        for (int last = size - 1, sweeps = 0; last > 0;)
        {
            int first = last;
            while (first > 0 && IsCoupled(first))
                first--;
            if (first > 0)
                T[first, first - 1] = 0;

            if (first < last - 1)
            {
                if (++sweeps > MaxSweepsPerEigenvalue)
                    throw new ArithmeticException("The QR iteration did not converge.");
                Sweep(first, last, stalled: sweeps % 10 == 0);
                continue;
            }
            if (first < last)
                SplitIfReal(first);
            (last, sweeps) = (first - 1, 0);
        }
    }

    private bool IsCoupled(int row) =>
        Math.Abs(T[row, row - 1]) > Epsilon * (Math.Abs(T[row - 1, row - 1]) + Math.Abs(T[row, row]));

    /// <summary>One implicit step with the two eigenvalues of the trailing corner as shifts.</summary>
    private void Sweep(int first, int last, bool stalled)
    {
        double trace = T[last - 1, last - 1] + T[last, last];
        double determinant = T[last - 1, last - 1] * T[last, last] - T[last - 1, last] * T[last, last - 1];
        if (stalled)
        {
            // Any shift of the right size breaks the symmetry on which the natural ones cycle.
            double shift = T[last, last] + 0.75 * (Math.Abs(T[last, last - 1]) + Math.Abs(T[last - 1, last - 2]));
            (trace, determinant) = (2 * shift, shift * shift);
        }

        double a = T[first, first], below = T[first + 1, first];
        double x = a * a + T[first, first + 1] * below - trace * a + determinant;
        double y = below * (a + T[first + 1, first + 1] - trace);
        double z = below * T[first + 2, first + 1];
        y = Rotate(first + 1, y, z, first, last);
        Rotate(first, x, y, first, last);
        for (int column = first; column < last - 1; column++)
        {
            for (int row = Math.Min(column + 3, last); row > column + 1; row--)
                Annihilate(row, column, Math.Min(row + 2, last));
        }
    }

    private void SplitIfReal(int first)
    {
        double half = (T[first, first] - T[first + 1, first + 1]) / 2;
        double discriminant = half * half + T[first, first + 1] * T[first + 1, first];
        if (discriminant < 0)
            return;
        Rotate(first, half + Math.CopySign(Math.Sqrt(discriminant), half), T[first + 1, first], first, first + 1);
        T[first + 1, first] = 0;
    }

    private void Annihilate(int row, int column, int? lastRow = null)
    {
        Rotate(row - 1, T[row - 1, column], T[row, column], column, lastRow ?? size - 1);
        T[row, column] = 0;
    }

    /// <summary>Applies, from both sides, the rotation of indices i and i + 1 that takes (x, y) to (length, 0).</summary>
    /// <returns>The length.</returns>
    private double Rotate(int i, double x, double y, int firstColumn, int lastRow)
    {
        if (y == 0)
            return x;
        double length = double.Hypot(x, y), cos = x / length, sin = y / length;
        Turn(t, i * size + firstColumn, size, 1, size - firstColumn, cos, sin);
        Turn(t, i, 1, size, lastRow + 1, cos, sin);
        Turn(u, i, 1, size, size, cos, sin);
        return length;
    }

    private static void Turn(double[] values, int start, int partner, int stride, int count, double cos, double sin)
    {
        for (int k = start; count > 0; count--, k += stride)
        {
            double a = values[k], b = values[k + partner];
            values[k] = cos * a + sin * b;
            values[k + partner] = cos * b - sin * a;
        }
    }
}
