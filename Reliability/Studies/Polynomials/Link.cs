namespace MssPinn.Reliability.Studies.Polynomials;

/// <summary>
/// The scale on which an answer is fitted. Probabilities go as powers of the parameters, so one between 0 and a ceiling is
/// fitted as its log-odds, and any other that is positive as its logarithm. The default is the answer itself.
/// </summary>
/// <param name="isLogarithmic">Whether all its values are above zero.</param>
/// <param name="ceiling">One that they are all below, or infinity.</param>
internal readonly struct Link(bool isLogarithmic, double ceiling)
{
    public readonly bool IsLogarithmic = isLogarithmic;
    public readonly double Ceiling = ceiling;

    public static Link For(double[] values, double ceiling) =>
        new(values.Min() > 0, values.Max() < ceiling ? ceiling : double.PositiveInfinity);

    public double Of(double value) =>
        !IsLogarithmic ? value : Math.Log(double.IsFinite(Ceiling) ? value / (Ceiling - value) : value);

    public double Inverse(double fitted) =>
        !IsLogarithmic ? fitted : double.IsFinite(Ceiling) ? Ceiling / (1 + Math.Exp(-fitted)) : Math.Exp(fitted);
}
