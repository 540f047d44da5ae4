using MssPinn.Engine.Autodiff;
using MssPinn.Reliability.Fitting.Motion;
using MssPinn.Reliability.Fitting.Reading;

namespace MssPinn.Reliability.Fitting.Likelihoods;

/// <summary>
/// Compares what inspections found with what the model expected of each, given its unit's earlier rows. No state is carried
/// forward to a time at which it was not seen, so the two agree for a right model however the inspections were planned.
/// </summary>
internal sealed class Prevalence(OpenChain chain, bool[] exact, ObservedStates sets)
{
    /// <summary>Of more rows than this, a sample is drawn.</summary>
    public const int MostRows = 100_000;

    private const int MostBins = 10, RowsPerBin = 60, Slices = 4;

    // The exact states that hold a unit for good, so that being in one means having entered it.
    private readonly bool[] ends = [.. exact.Select((isExact, state) => isExact && !chain.Announced[state])];
    private readonly List<(double Time, int State, double[] Expected, int Count)> inspections = [];
    private readonly List<(double Time, int Observed, double Expected)> entries = [];

    /// <param name="from">The unit's previous row.</param>
    /// <param name="to">This row.</param>
    /// <param name="p">The distribution just before it.</param>
    /// <param name="count">How many units it stands for.</param>
    public void Add(Visit from, Visit to, WideDual[] p, int count)
    {
        if (sets[from.Set].Members.Zip(ends).Any(pair => pair.First && pair.Second))
            return;
        double[] shares = [.. ends.Select((isEnd, state) => isEnd ? 0 : p[state].Value)];
        double unannounced = shares.Sum();
        entries.Add((to.Time, to.Arrival == Arrival.Earlier ? 0 : count, 0));
        for (int slice = 0; slice < Slices && exact.Contains(true); slice++)
            entries.Add((double.Lerp(from.Time, to.Time, (slice + 0.5) / Slices), 0, -count * Math.Log(unannounced) / Slices));
        if (to.Arrival == Arrival.Earlier && sets[to.Set].Only >= 0)
            inspections.Add((to.Time, to.Set, Array.ConvertAll(shares, share => share / unannounced), count));
    }

    public IEnumerable<FitCurve> Curves()
    {
        // Bins hold about equally many rows, and all those of one time fall in the same.
        double[] times = [.. inspections.Select(row => row.Time).Order()];
        int count = Math.Clamp(times.Length / RowsPerBin, 1, MostBins);
        var bins = inspections.GroupBy(row => (long)Array.BinarySearch(times, row.Time) * count / times.Length)
            .OrderBy(bin => bin.Key).ToList();
        foreach (int state in Enumerable.Range(0, chain.StateCount).Where(state => !exact[state] && bins.Count > 0))
        {
            yield return new(FitCurveKind.Prevalence, chain.StateNames[state], bins.ConvertAll(bin => Share(
                bin.Average(row => row.Time), bin.Where(row => row.State == state).Sum(row => row.Count),
                bin.Sum(row => row.Count), bin.Sum(row => row.Count * row.Expected[state]) / bin.Sum(row => row.Count))));
        }
        if (exact.Contains(true))
            yield return new(
                FitCurveKind.Entries, string.Join('|', chain.StateNames.Where((_, state) => exact[state])), Entries());
    }

    // Wilson's interval.
    private static CurvePoint Share(double time, int found, int of, double expected)
    {
        const double Z = CurvePoint.Deviations;
        double centre = (found + (Z * Z / 2)) / (of + (Z * Z));
        double half = Z / (of + (Z * Z)) * Math.Sqrt((found * (1 - ((double)found / of))) + (Z * Z / 4));
        return new(time, (double)found / of, expected, Math.Max(0, centre - half), Math.Min(1, centre + half));
    }

    private List<CurvePoint> Entries()
    {
        var points = new List<CurvePoint>();
        double observed = 0, expected = 0;
        foreach ((double time, int seen, double hazard) in entries.Order())
        {
            (observed, expected) = (observed + seen, expected + hazard);
            double half = CurvePoint.Deviations * Math.Sqrt(observed);
            points.Add(new(time, observed, expected, Math.Max(0, observed - half), observed + half));
        }
        return points;
    }
}
