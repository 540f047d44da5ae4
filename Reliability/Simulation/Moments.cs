namespace MssPinn.Reliability.Simulation;

/// <summary>The sum of a quantity and of its square over histories, and the intervals that follow from such sums.</summary>
internal readonly struct Moments(double sum, double squares)
{
    /// <summary>The 97.5th percentile of the normal distribution.</summary>
    public const double Z = 1.959963984540054;

    /// <summary>With fewer of a rare outcome, the normal approximation behind the interval of a mean is poor.</summary>
    public const int EnoughOutcomes = 30;

    /// <summary>A variance below this share of the squared mean is the rounding of values that are all the same.</summary>
    public const double Rounding = 1e-13;

    public readonly double Sum = sum;
    public readonly double Squares = squares;

    public static Moments operator +(Moments a, Moments b) => new(a.Sum + b.Sum, a.Squares + b.Squares);

    public static Moments operator +(Moments a, double value) => new(a.Sum + value, a.Squares + (value * value));

    /// <summary>Wilson's interval, which still says something when the outcome was never seen.</summary>
    public static ConfidenceInterval OfShare(double share, int count)
    {
        double prior = Z * Z / count, centre = share + (prior / 2);
        double half = Math.Sqrt((prior * share * (1 - share)) + (prior * prior / 4));
        return new(share == 0 ? 0 : (centre - half) / (1 + prior), share == 1 ? 1 : (centre + half) / (1 + prior));
    }

    /// <summary>
    /// The interval of a quantile. The number of values below the true one is binomial, which brackets it by two of them.
    /// </summary>
    /// <param name="share">Which quantile.</param>
    /// <param name="count">The number of values.</param>
    /// <param name="sorted">Gives each, in increasing order.</param>
    public static ConfidenceInterval OfQuantile(double share, int count, Func<int, double> sorted)
    {
        double spread = Z * Math.Sqrt(count * share * (1 - share));
        int low = (int)Math.Floor((count * share) - spread) - 1, high = (int)Math.Ceiling((count * share) + spread);
        return new(low < 0 ? 0 : Math.Max(0, sorted(low)), high < count ? Math.Max(0, sorted(high)) : double.PositiveInfinity);
    }

    public double Variance(int count) => Math.Max(0, Squares - (Sum * (Sum / count))) / Math.Max(1, count - 1);

    /// <summary>The normal interval of the mean.</summary>
    /// <param name="count">The number of histories.</param>
    /// <param name="range">
    /// The values that one history can give. Where all gave the same, an unseen one might have given any of them.
    /// </param>
    public ConfidenceInterval Interval(int count, (double Low, double High) range)
    {
        double mean = Sum / count, variance = Variance(count);
        if (!double.IsFinite(mean))
            return new(range.Low, mean);
        if (variance <= Rounding * mean * mean)
        {
            double unseen = OfShare(0, count).High;
            return new(mean - (unseen * (mean - range.Low)), mean + (unseen * Math.Max(0, range.High - mean)));
        }
        double half = Z * Math.Sqrt(variance / count);
        return new(Math.Max(range.Low, mean - half), mean + half);
    }

    public void Deconstruct(out double sum, out double squares) =>
        (sum, squares) = (Sum, Squares);
}
