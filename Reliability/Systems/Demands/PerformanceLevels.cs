namespace MssPinn.Reliability.Systems.Demands;

/// <summary>Sorts performances into levels.</summary>
internal static class PerformanceLevels
{
    /// <summary>The distinct values in increasing order. Values that differ by rounding alone are one level.</summary>
    /// <param name="values">Any performances.</param>
    /// <param name="levelOf">The level of each.</param>
    public static double[] Merge(double[] values, out int[] levelOf)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        double cancelled = sorted[^1] > 0 ? Math.Max(0, Math.Min(-sorted[0], sorted[^1])) : 0;
        int count = 1;
        foreach (double value in sorted)
        {
            // A quarter of the demand's tolerance, so that a merged level still meets a demand that it equals.
            if (value - sorted[count - 1] > Demand.Rounding / 4 * Math.Max(cancelled, Math.Abs(value)))
                sorted[count++] = value;
        }

        levelOf = new int[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            int found = Array.BinarySearch(sorted, 0, count, values[i]);
            levelOf[i] = found >= 0 ? found : ~found - 1;
        }
        return sorted[..count];
    }

    /// <summary>
    /// The short decimal that a computed level stands for, such as 0.8 for 0.1 + 0.7; otherwise the level itself.
    /// </summary>
    /// <param name="level">The level.</param>
    /// <param name="cancelled">The size of any terms that may have cancelled in it.</param>
    public static double Tidy(double level, double cancelled = 0)
    {
        double size = Math.Max(Math.Abs(level), cancelled), scale = Math.Pow(10, 10 - Math.Floor(Math.Log10(size)));
        double rounded = (Math.Round(level * scale) / scale) + 0.0;
        return Math.Abs(rounded - level) <= Demand.Rounding / 4 * size ? rounded : level;
    }
}
