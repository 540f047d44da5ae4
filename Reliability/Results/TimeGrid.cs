using MssPinn.Reliability.Results.Writing;

namespace MssPinn.Reliability.Results;

/// <summary>Lays results out over times.</summary>
internal static class TimeGrid
{
    public const int DefaultPoints = 11;

    // As doubles these take most of a gigabyte, and as text several.
    private const long MostValues = 100_000_000;

    /// <summary>Evenly spaced times from 0 to the horizon, each a short decimal where it is meant to be one.</summary>
    public static double[] Even(double horizon, int points)
    {
        double[] times = new double[points];
        for (int i = 0; i < points - 1; i++)
            times[i] = Math.Min(horizon, Digits.Decimal(horizon * ((double)i / (points - 1))));
        times[^1] = horizon;
        return times;
    }

    /// <summary>The values, by result and then by time.</summary>
    public static double[][] Values(List<MeasureResult> results, IReadOnlyList<double> times, CancellationToken cancellation) =>
        Cells(results, times, (result, time) => result.Value(time), cancellation);

    /// <summary>A row for each result, with a cell for each time, or one cell if it does not vary with time.</summary>
    /// <exception cref="ModelException">There would be too many cells.</exception>
    public static T[][] Cells<T>(
        List<MeasureResult> results, IReadOnlyList<double> times, Func<MeasureResult, double, T> cell,
        CancellationToken cancellation)
    {
        long count = 0;
        foreach (MeasureResult result in results)
            count += result.VariesWithTime ? times.Count : 0;
        if (count > MostValues)
        {
            throw new ModelException(FormattableString.Invariant(
                $"the result would hold {count:N0} numbers; the limit is 100 million. Ask for fewer times."));
        }

        var rows = new T[results.Count][];
        for (int i = 0; i < rows.Length; i++)
            rows[i] = new T[results[i].VariesWithTime ? times.Count : 1];

        // Time is the outer loop, since the results at one time share their work.
        for (int t = 0; t < times.Count; t++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < rows.Length; i++)
            {
                if (t < rows[i].Length)
                    rows[i][t] = cell(results[i], times[t]);
            }
        }
        return rows;
    }

    /// <summary>The ends of a result's confidence intervals, shaped as its values are; null if it was not sampled.</summary>
    public static (double[] Low, double[] High)? Intervals(MeasureResult result, IReadOnlyList<double> times)
    {
        if (result.Interval() is null)
            return null;
        int count = result.VariesWithTime ? times.Count : 1;
        double[] low = new double[count], high = new double[count];
        for (int t = 0; t < count; t++)
            (low[t], high[t]) = result.Interval(times[t]) ?? new(double.NaN, double.NaN);
        return (low, high);
    }
}
