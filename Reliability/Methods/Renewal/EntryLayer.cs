using MssPinn.Engine.Features;
using MssPinn.Engine.LinearAlgebra;

namespace MssPinn.Reliability.Methods.Renewal;

/// <summary>
/// The hidden layer of the networks for the entry rates, and the points at which a window is looked at: first the Gauss nodes, at
/// which the residual is fitted, and then as many others between them, the last of which is the window's end. All constants.
/// </summary>
internal static class EntryLayer
{
    /// <summary>
    /// The units and the constant. Fewer than the nodes, so that a panel's series is the network but for rounding.
    /// </summary>
    public const int Width = 20;

    public const int PointCount = 2 * Panel.Size;

    // Gentle units are nearly polynomials of low degree, which a panel's series follows best.
    private const double Slope = 0.25;

    static EntryLayer()
    {
        Layer = OrthonormalTanhLayer.Create(Slope, OrthonormalTanhLayer.SpreadCentres(Width - 1), Panel.Nodes, Panel.Weights);
        for (int k = 0; k < Panel.Size; k++)
        {
            bool isLast = k == Panel.Size - 1;
            (Points[k], Points[Panel.Size + k]) = (Panel.Nodes[k], isLast ? 1 : (Panel.Nodes[k] + Panel.Nodes[k + 1]) / 2);
            Weights[k] = Panel.Weights[k] / 2;
            Weights[Panel.Size + k] = (Panel.Weights[k] + Panel.Weights[isLast ? 0 : k + 1]) / 4;
        }

        var features = new Matrix(PointCount, Width);
        for (int i = 0; i < PointCount; i++)
            Layer.Evaluate(Points[i], features.Row(i));
        ToOutputWeights = OrthonormalConstant(features);
        Values = ToOutputWeights * features.Transposed();
        for (int k = 0; k < Panel.Size; k++)
        {
            for (int feature = 0; feature < Width; feature++)
                (AtNodes[feature, k], Projection[k, feature]) = (Values[feature, k], Panel.Weights[k] * Values[feature, k]);
        }
    }

    public static readonly OrthonormalTanhLayer Layer;

    public static readonly double[] Points = new double[PointCount];

    /// <summary>A quadrature rule on all the points, for the size of a residual.</summary>
    public static readonly double[] Weights = new double[PointCount];

    /// <summary>
    /// Takes coefficients, in an orthonormal basis of the layer's span, to the function's values at the points.
    /// </summary>
    public static readonly Matrix Values;

    /// <summary>The same for the nodes alone.</summary>
    public static readonly Matrix AtNodes = new(Width, Panel.Size);

    /// <summary>Takes values at the nodes to the coefficients of the nearest network: the Galerkin projection.</summary>
    public static readonly Matrix Projection = new(Panel.Size, Width);

    /// <summary>Takes coefficients to weights on the layer's own features, of which the first is the value at zero.</summary>
    public static readonly Matrix ToOutputWeights;

    /// <summary>Takes a panel's series to its values at the points.</summary>
    public static Matrix SeriesValues => field ??= Panel.ValuesAt(Points);

    /// <summary>The integral over the window of a function's absolute value, in units of its length.</summary>
    public static double Magnitude(ReadOnlySpan<double> values)
    {
        double sum = 0;
        for (int i = 0; i < PointCount; i++)
            sum += Weights[i] * Math.Abs(values[i]);
        return sum;
    }

    // The layer's units are orthonormal among themselves, but not to its constant. Two passes of Gram–Schmidt mend that.
    private static Matrix OrthonormalConstant(Matrix features)
    {
        Matrix change = Matrix.Identity(Width);
        Span<double> constant = change.Row(0);
        for (int pass = 0; pass < 2; pass++)
        {
            var overlaps = new double[Width];
            double square = 0;
            for (int k = 0; k < Panel.Size; k++)
            {
                double value = Vectors.Dot(constant, features.Row(k));
                square += Panel.Weights[k] * value * value;
                Vectors.AddScaled(Panel.Weights[k] * value, features.Row(k), overlaps);
            }
            Vectors.AddScaled(-1, overlaps.AsSpan(1), constant[1..]);
            Vectors.Scale(1 / Math.Sqrt(square), constant);
        }
        return change;
    }
}
