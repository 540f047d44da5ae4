using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Models.Uncertainty;

/// <summary>A distribution that is known by its cumulative probability. It stays where it is when its parameter is set.</summary>
internal abstract class ShapedDistribution : Distribution
{
    /// <summary>Limits that hold all of it.</summary>
    public abstract Interval Support { get; }

    internal override double Centre => Quantile(0.5);

    /// <summary>The probability of a value below one within the support.</summary>
    public abstract double Below(double value);

    public double Quantile(double share) =>
        Support.Low + Bisection.Bracket(above => Below(Support.Low + above) < share, 0, Support.Width).Failing;

    internal override bool Admits(double value) => value >= Support.Low && value <= Support.High;
}

internal sealed class GammaDistribution(double shape, double scale) : ShapedDistribution
{
    public override Interval Support => new(0, scale * (shape + (40 * Math.Sqrt(shape)) + 700));

    public override double Below(double value) => 1 - Math.Exp(new DelayLaw(LawKind.Gamma, shape, scale).LogSurvival(value));

    public override string ToString() => $"gamma with shape {FormulaText.Of(shape)} and scale {FormulaText.Of(scale)}";
}

internal sealed class BetaDistribution(double alpha, double beta) : ShapedDistribution
{
    private const int MostTerms = 1_000_000;

    public override Interval Support => new(0, 1);

    public override double Below(double value) =>
        value < (alpha + 1) / (alpha + beta + 2) ? LowerTail(value, alpha, beta) : 1 - LowerTail(1 - value, beta, alpha);

    public override string ToString() => $"beta with shapes {FormulaText.Of(alpha)} and {FormulaText.Of(beta)}";

    // The hypergeometric series of the incomplete beta function, whose terms are all positive and fall below the mean.
    private static double LowerTail(double x, double a, double b)
    {
        double sum = 1, term = 1;
        for (int n = 0; term > 1e-16 * sum && n < MostTerms; n++)
            sum += term *= x * (a + b + n) / (a + 1 + n);
        return sum / a * Math.Exp((a * Math.Log(x)) + (b * Math.Log(1 - x)) + LogGamma(a + b) - LogGamma(a) - LogGamma(b));
    }

    // The density of the logarithm of a gamma variable, at 1, is exp(−1) / Γ(shape).
    private static double LogGamma(double x) => -1 - LawFunctions.LogDensityOfLog(LawKind.Gamma, x, 1.0, 1.0);
}

/// <param name="edges">Those of its bins, in increasing order.</param>
/// <param name="weights">The probability of each bin, within which every value is equally likely.</param>
internal sealed class HistogramDistribution(double[] edges, double[] weights) : ShapedDistribution
{
    public override Interval Support => new(edges[0], edges[^1]);

    public override double Below(double value) =>
        weights.Select((weight, bin) => weight * Math.Clamp((value - edges[bin]) / (edges[bin + 1] - edges[bin]), 0, 1)).Sum();

    public override string ToString() => $"a histogram from {FormulaText.Of(edges[0])} to {FormulaText.Of(edges[^1])}";
}
