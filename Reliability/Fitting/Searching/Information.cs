using MssPinn.Engine.LinearAlgebra;

namespace MssPinn.Reliability.Fitting.Searching;

/// <summary>The observed information: the Hessian of minus the log-likelihood, scaled to ones on its diagonal.</summary>
internal sealed class Information
{
    // Differences of gradients give the scaled matrix to about 1e-9, so an eigenvalue below this may be zero.
    private const double LeastEigenvalue = 1e-7;

    // A parameter has a part in such a direction if the square of its component is above this.
    private const double LeastPart = 1e-6;

    // A coordinate with less curvature is on a plateau, where its row holds only noise.
    private const double LeastCurvature = 1e-6;

    // An interval that spans e to the power of four times this says nothing, and is a sign of worse.
    private const double LargestError = 20;

    private readonly double[] widths;
    private readonly SymmetricEigen eigen;

    public Information(Matrix hessian)
    {
        widths =
            [.. Enumerable.Range(0, hessian.Rows).Select(i => hessian[i, i] > LeastCurvature ? 1 / Math.Sqrt(hessian[i, i]) : 0)];
        eigen = new(Scaled(hessian.Copy()));
        Matrix flat = eigen.Map(value => value > LeastEigenvalue ? 0 : 1), covariance = Covariance(hasFlatDirections: true);
        Doubtful = [.. Enumerable.Range(0, hessian.Rows)
            .Where(i => flat[i, i] > LeastPart || covariance[i, i] > LargestError * LargestError)];
    }

    /// <summary>The parameters that the records may not determine. Only their profiles can tell.</summary>
    public readonly int[] Doubtful;

    /// <summary>
    /// The inverse. If directions are known to be flat it leaves them out, which is right for any parameter with no part in them.
    /// </summary>
    public Matrix Covariance(bool hasFlatDirections) =>
        Scaled(eigen.Map(value => value > (hasFlatDirections ? LeastEigenvalue : 0) ? 1 / value : 0));

    private Matrix Scaled(Matrix matrix)
    {
        for (int i = 0; i < widths.Length; i++)
        {
            for (int j = 0; j < widths.Length; j++)
                matrix[i, j] *= widths[i] * widths[j];
        }
        return matrix;
    }
}
