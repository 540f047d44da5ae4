using MssPinn.Engine.Features;
using MssPinn.Engine.LinearAlgebra;

namespace MssPinn.Reliability.Methods.GaussNewton;

/// <summary>
/// The hidden layer that every window uses, and its features at the fitting and checking points. All constants.
/// </summary>
internal static class HiddenLayer
{
    /// <summary>Thirty-one units and the constant: whole vectors at every SIMD width.</summary>
    public const int Width = 32;

    private const int FitCount = 48;
    private const int CheckCount = 96;

    // Gentle, overlapping units approximate smooth functions best. Steeper ones would also need more points than these.
    private const double Slope = 1;

    static HiddenLayer()
    {
        (double[] nodes, double[] weights) = GaussLegendre.UnitRule(FitCount);
        Layer = OrthonormalTanhLayer.Create(Slope, OrthonormalTanhLayer.SpreadCentres(Width - 1), nodes, weights);
        Fit = new FeatureSamples(Layer, nodes, weights);

        // Even steps in the angle of x = sin²(θ/2), with the trapezoid rule, so every second point makes a coarser rule.
        double[] checkNodes = new double[CheckCount], checkWeights = new double[CheckCount];
        for (int i = 0; i < CheckCount; i++)
        {
            double angle = Math.PI * (i + 1) / CheckCount;
            checkNodes[i] = Math.Pow(Math.Sin(angle / 2), 2);
            checkWeights[i] = i + 1 < CheckCount ? Math.PI / CheckCount * Math.Sin(angle) / 2 : 0;
        }
        Check = new FeatureSamples(Layer, checkNodes, checkWeights);

        Layer.Evaluate(0, new double[Width], SlopesAtStart);
        Layer.Evaluate(1, AtEnd);
        Tests = Fit.Values.Transposed();
        for (int i = 0; i < FitCount; i++)
        {
            Vectors.Scale(weights[i], Tests.Row(i));
            Tests[i, 0] = 0;
        }
        for (int k = 0; k < Width; k++)
        {
            for (int i = 0; i < CheckCount; i++)
                Variation[k] += checkWeights[i] * Math.Abs(Check.Derivatives[k, i]);
        }
    }

    public static readonly OrthonormalTanhLayer Layer;

    /// <summary>The Gauss points at which the residual is fitted.</summary>
    public static readonly FeatureSamples Fit;

    /// <summary>The other, denser points at which it is measured for the bound.</summary>
    public static readonly FeatureSamples Check;

    /// <summary>Takes a residual at the fitting points to its integral against each feature but the constant.</summary>
    public static readonly Matrix Tests;

    public static readonly double[] SlopesAtStart = new double[Width];

    public static readonly double[] AtEnd = new double[Width];

    /// <summary>How far each feature travels over a window.</summary>
    public static readonly double[] Variation = new double[Width];

    /// <summary>How many checking points lie before an input, as a real number.</summary>
    public static double CheckPointsBefore(double x) => CheckCount * 2 / Math.PI * Math.Asin(Math.Sqrt(Math.Min(x, 1)));
}

/// <summary>A quadrature rule on 0 ≤ x ≤ 1, with a row of values and one of derivatives for each feature.</summary>
internal sealed class FeatureSamples
{
    public FeatureSamples(OrthonormalTanhLayer layer, double[] nodes, double[] weights)
    {
        (Nodes, Weights) = (nodes, weights);
        Matrix values = new(nodes.Length, layer.Width), derivatives = new(nodes.Length, layer.Width);
        for (int i = 0; i < nodes.Length; i++)
            layer.Evaluate(nodes[i], values.Row(i), derivatives.Row(i));
        (Values, Derivatives) = (values.Transposed(), derivatives.Transposed());
    }

    public readonly double[] Nodes;

    public readonly double[] Weights;

    public readonly Matrix Values;

    public readonly Matrix Derivatives;
}
