using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Systems.Ugf;

/// <summary>Increasing performance levels: either listed, or evenly spaced, in which case some may be impossible.</summary>
internal sealed class LevelSet
{
    /// <summary>No grid has more points than this.</summary>
    public const int MaxGrid = 4_000_000;

    private readonly double[]? listed;
    private readonly double origin, spacing;

    public LevelSet(double[] levels) => (listed, Count) = (levels, levels.Length);

    public LevelSet(double origin, double spacing, int count) => (this.origin, this.spacing, Count) = (origin, spacing, count);

    public int Count { get; }

    public double Span => this[Count - 1] - this[0];

    public double this[int index] => listed is null ? origin + (index * spacing) : listed[index];

    /// <summary>The widest spacing of which every gap in both sets is a multiple, or null if there is none of use.</summary>
    public static double? CommonSpacing(LevelSet a, LevelSet b)
    {
        double widest = Math.Max(a.Span, b.Span), spacing = widest;
        double[] gaps = [.. a.Gaps(), .. b.Gaps()];
        foreach (double gap in gaps)
        {
            // Euclid's algorithm magnifies rounding, so the spacing is set anew from the widest gap after each run.
            for (double other = gap; other > widest / MaxGrid / 8;)
                (spacing, other) = (other, Math.Abs(Math.IEEERemainder(spacing, other)));
            spacing = widest / Math.Round(widest / spacing);
            if (!(widest / spacing < MaxGrid))
                return null;
        }
        double rounding = Demand.Rounding / 8 * (Math.Abs(a[0]) + Math.Abs(b[0]) + widest);
        return Array.TrueForAll(gaps, gap => Math.Abs(gap - (Math.Round(gap / spacing) * spacing)) <= rounding) ? spacing : null;
    }

    /// <summary>The number of levels below a value.</summary>
    public int CountBelow(double value)
    {
        var search = new Bisection(Count);
        while (search.IsOpen)
            search.Narrow(this[search.Middle] < value);
        return search.Passed;
    }

    /// <summary>The place of each level on a grid that starts at the first.</summary>
    public int[] Places(double gridSpacing) =>
        Array.ConvertAll(ToArray(), level => (int)Math.Round((level - this[0]) / gridSpacing));

    public double[] ToArray()
    {
        var levels = new double[Count];
        for (int i = 0; i < Count; i++)
            levels[i] = this[i];
        return levels;
    }

    private double[] Gaps() => listed is not null ? Array.ConvertAll(listed, level => level - listed[0]) : [spacing, Span];
}
