using static System.FormattableString;

namespace MssPinn.Reliability.Expressions.Enclosures;

/// <summary>
/// The first instant after an origin at which a rate is infinite or not smooth: so short that next to nothing happens in it, and
/// a method can start at its end with the distribution at its start.
/// </summary>
/// <param name="length">How long it lasts.</param>
/// <param name="probability">A bound on that of a transition in it. It is negligible unless no double is early enough.</param>
internal readonly struct Onset(double length, double probability)
{
    /// <summary>Denormal times would lose their digits.</summary>
    public const double EarliestTime = 1e-290;

    private const double Step = 16;

    // Below this exponent a power law cannot be told from 1/t.
    private const double LeastExponent = 1e-6;

    public double Length { get; } = length;
    public readonly double Probability = probability;

    /// <param name="rates">The rates that vary.</param>
    /// <param name="constantRate">The largest exit rate by the others.</param>
    /// <param name="origin">The time of the singularity.</param>
    /// <param name="longest">The search goes back from this length.</param>
    /// <exception cref="ModelException">A rate grows so fast toward the origin that its integral is infinite.</exception>
    public static Onset After(WeightedRate[] rates, double constantRate, double origin, double longest)
    {
        double earliest = Earliest(rates, origin, longest), beyondReach = 0;
        foreach (WeightedRate rate in rates)
            beyondReach += rate.Weight * IntegralUntil(earliest, rate, origin);

        // Working outward from the origin, the enclosures leave no gap in which a spike could hide.
        var onset = new Onset(earliest, beyondReach + constantRate * earliest);
        for (double factor = Math.Sqrt(longest) / Math.Sqrt(earliest); onset.Length < longest;)
        {
            var next = new Stretch(origin, onset.Length, Math.Min(longest, onset.Length * Math.Max(factor, Step)));
            double probability = constantRate * next.Width;
            foreach (WeightedRate rate in rates)
                probability += rate.Weight * Math.Max(0, next.RangeOf(rate.Formula).High) * next.Width;

            // A long stride overestimates a falling rate, so it may use only a little of what is left.
            bool isStride = factor > Step;
            if (probability <= (RateMesh.Negligible - onset.Probability) / (isStride ? Step : 1))
                onset = new(next.To, onset.Probability + probability);
            else if (isStride)
                factor = Math.Sqrt(factor);
            else
                break;
        }
        return onset;
    }

    /// <summary>The least time since the origin at which the formulas neither overflow nor come to 0/0.</summary>
    private static double Earliest(WeightedRate[] rates, double origin, double longest)
    {
        // The margin keeps intermediate values clear of the denormal range.
        const double Margin = 1e16, Stride = 1e4;
        double time = Math.Min(EarliestTime, longest);
        while (time * Stride < longest && !AreFinite(time / Margin))
            time *= Stride;
        return time;

        bool AreFinite(double elapsed) => Array.TrueForAll(rates, rate => double.IsFinite(rate.Formula.At(origin, elapsed)));
    }

    // So near the origin a rate follows a power law, whose integral is t·rate(t) over the exponent of that product.
    private static double IntegralUntil(double time, WeightedRate rate, double origin)
    {
        double here = time * rate.Formula.At(origin, time), earlier = time / Step * rate.Formula.At(origin, time / Step);
        if (here <= 0)
            return 0;
        double exponent = earlier <= 0 ? 1 : Math.Min(1, Math.Log(here / earlier, Step));
        return exponent > LeastExponent ? 2 * here / exponent : throw rate.Rate.Location.Error(
            Invariant($"{rate.Rate.Description} is infinite at t = {origin}, and so is its integral; ")
            + "it must grow more slowly than "
            + (origin == 0 ? "1/t there." : Invariant($"1/(t - {origin}) there.")));
    }
}
