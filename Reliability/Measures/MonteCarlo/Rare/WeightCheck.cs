using static System.FormattableString;

namespace MssPinn.Reliability.Measures.MonteCarlo.Rare;

/// <summary>
/// Judges whether a sample's own variance can be trusted. Under a poor guide, the histories that matter most are too rare to have
/// been drawn, and the interval is then narrow and wrong. The largest weights that were drawn give that away.
/// </summary>
internal static class WeightCheck
{
    /// <summary>With fewer histories of equal weight, the normal approximation behind the interval is poor.</summary>
    public const int LeastEffective = 100;

    // The limit of Pareto-smoothed importance sampling. Above 1/2 the variance is infinite, and above 1 the mean is.
    private const double HeaviestTail = 0.7;

    private const double LargestShareOfVariance = 0.25, TailThatMatters = 0.1;

    /// <param name="sums">Those of the histories that bear on a result. They are sorted.</param>
    /// <returns>What is wrong, as a clause, or null if nothing is.</returns>
    public static string? Doubt(List<double> sums)
    {
        if (sums.Count == 0)
            return "no guided history bore on it";
        sums.Sort();
        double total = sums.Sum(), squares = sums.Sum(sum => sum / total * (sum / total)), largest = sums[^1] / total;
        if (squares > 1.0 / LeastEffective)
            return Invariant($"its weights are so uneven that they tell only as much as {1 / squares:0} equal ones");
        if (largest * largest > LargestShareOfVariance * squares)
            return Invariant($"one history alone brings {100 * largest * largest / squares:0}% of its variance");

        // Hill's estimate of the shape of the tail.
        int tail = (int)Math.Min(sums.Count / 5.0, 3 * Math.Sqrt(sums.Count));
        double threshold = sums[^(tail + 1)], shape = sums.TakeLast(tail).Average(sum => Math.Log(sum / threshold));
        return shape > HeaviestTail && sums.TakeLast(tail).Sum() > TailThatMatters * total
            ? Invariant($"its weights have a heavy tail, of shape {shape:0.0#}")
            : null;
    }
}
