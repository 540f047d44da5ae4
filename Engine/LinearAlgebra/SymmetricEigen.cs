namespace MssPinn.Engine.LinearAlgebra;

/// <summary>
/// The eigenvalues and eigenvectors of a small symmetric matrix, by Jacobi's rotations. Unlike QR, they keep the digits of a
/// small eigenvalue where the rows differ widely in scale (Demmel and Veselić, 1992).
/// </summary>
internal sealed class SymmetricEigen
{
    // Convergence is quadratic, and takes under ten sweeps. The limit is for a matrix that holds a NaN.
    private const int MaxSweeps = 40;

    private const double Negligible = 1e-17;

    public SymmetricEigen(Matrix matrix)
    {
        Matrix a = matrix.Copy();
        Axes = Matrix.Identity(a.Rows);
        bool turned = true;
        for (int sweep = 0; turned && sweep < MaxSweeps; sweep++)
        {
            turned = false;
            for (int i = 0; i < a.Rows; i++)
            {
                for (int j = 0; j < i; j++)
                    turned |= Annihilate(a, i, j);
            }
        }
        Values = [.. Enumerable.Range(0, a.Rows).Select(i => a[i, i])];
    }

    /// <summary>In no particular order.</summary>
    public readonly double[] Values;

    /// <summary>Row k is the unit eigenvector of value k.</summary>
    public readonly Matrix Axes;

    /// <summary>The matrix with the same eigenvectors, and a function of each eigenvalue in its place.</summary>
    public Matrix Map(Func<double, double> function)
    {
        var mapped = new Matrix(Values.Length, Values.Length);
        for (int k = 0; k < Values.Length; k++)
        {
            double value = function(Values[k]);
            for (int i = 0; i < Values.Length; i++)
                Vectors.AddScaled(value * Axes[k, i], Axes.Row(k), mapped.Row(i));
        }
        return mapped;
    }

    private bool Annihilate(Matrix a, int i, int j)
    {
        double off = a[i, j], first = a[i, i], second = a[j, j];
        if (Math.Abs(off) <= Negligible * Math.Sqrt(Math.Abs(first * second)))
            return false;

        // The smaller of the two angles that will do.
        double cotangent = (second - first) / (2 * off);
        double tan = Math.CopySign(1, cotangent) / (Math.Abs(cotangent) + Math.Sqrt(1 + (cotangent * cotangent)));
        double cos = 1 / Math.Sqrt(1 + (tan * tan)), sin = tan * cos;
        for (int k = 0; k < a.Rows; k++)
        {
            (a[i, k], a[j, k]) = ((cos * a[i, k]) - (sin * a[j, k]), (sin * a[i, k]) + (cos * a[j, k]));
            (Axes[i, k], Axes[j, k]) = ((cos * Axes[i, k]) - (sin * Axes[j, k]), (sin * Axes[i, k]) + (cos * Axes[j, k]));
        }
        (a[i, i], a[j, j], a[i, j], a[j, i]) = (first - (tan * off), second + (tan * off), 0, 0);
        for (int k = 0; k < a.Rows; k++)
            (a[k, i], a[k, j]) = (a[i, k], a[j, k]);
        return true;
    }
}
