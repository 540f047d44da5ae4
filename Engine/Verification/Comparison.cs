namespace MssPinn.Engine.Verification;

/// <summary>Two numbers that should agree, and the size that their difference is measured against.</summary>
internal readonly struct Comparison(int index, double actual, double expected, double scale)
{
    public int Index { get; init; } = index;
    public double Actual { get; init; } = actual;
    public double Expected { get; init; } = expected;
    public double Scale { get; init; } = scale;

    /// <summary>Never NaN, which would slip through a search for the largest.</summary>
    public double Error =>
        !double.IsFinite(Actual) || !double.IsFinite(Expected) || !double.IsFinite(Scale) ? double.PositiveInfinity
        : Actual == Expected ? 0
        : Math.Abs(Actual - Expected) / Math.Max(Scale, Math.Max(Math.Abs(Actual), Math.Abs(Expected)));

    /// <summary>
    /// The worst entry, relative to the largest: the small entries of a sum over points are mostly cancellation.
    /// </summary>
    public static Comparison Worst(double[] actual, double[] expected)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(actual.Length, expected.Length);
        double scale = Largest(expected);
        return Worst(actual.Select((value, i) => new Comparison(i, value, expected[i], scale)));
    }

    public static Comparison Worst(IEnumerable<Comparison> comparisons) => comparisons.MaxBy(comparison => comparison.Error);

    /// <summary>The largest finite magnitude, so that a NaN is blamed on its own entry alone.</summary>
    public static double Largest(IEnumerable<double> values) =>
        values.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();

    public GradientEntry ToEntry(
        string subject, DerivativeMode mode, GradientStandard standard, Func<int, string> locate) => new()
        {
            Subject = subject,
            Mode = mode,
            Standard = standard,
            Index = Index,
            Location = locate(Index),
            Actual = Actual,
            Expected = Expected,
            Error = Error,
        };
}
