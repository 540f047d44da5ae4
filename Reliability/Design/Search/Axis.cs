namespace MssPinn.Reliability.Design.Search;

/// <summary>The range of one variable, laid out on the interval from 0 to 1 in which the search measures distances.</summary>
internal sealed class Axis(double min, double max, bool isWhole = false)
{
    // Few whole values deserve equal shares of a scan; it takes decades to make the small ones worth more.
    private const double WideWholeRatio = 100;

    // A range that starts at zero has no smallest scale of its own. This is how far below its top one is still resolved.
    private const double SmallestShare = 1e-6;

    // Where a range spans zero, a value's distance from zero says little about how fast a function changes there.
    private const double ShareAcrossZero = 0.1;

    public readonly double Min = min;
    public readonly double Max = max;
    public readonly bool IsWhole = isWhole;

    /// <summary>Rates, times and costs act by ratios, so a positive range is searched in its logarithm.</summary>
    public bool IsLogarithmic => Min > 0 && (!IsWhole || Max >= WideWholeRatio * Min);

    /// <summary>How many values it has.</summary>
    public double Count => IsWhole ? Max - Min + 1 : Min == Max ? 1 : double.PositiveInfinity;

    public bool IsContinuous => !IsWhole && Min < Max;

    // Each whole value owns the half unit on both sides of it.
    private double Low => Warp(IsWhole ? Min - 0.5 : Min);

    private double Length => Warp(IsWhole ? Max + 0.5 : Max) - Low;

    public double PositionOf(double value) => Length > 0 ? (Warp(value) - Low) / Length : 0;

    /// <summary>The value at a position. One at or past an end gives the limit exactly.</summary>
    public double At(double position)
    {
        if (position is <= 0 or >= 1)
            return position <= 0 ? Min : Max;
        double warped = Low + (position * Length), value = IsLogarithmic ? Math.Exp(warped) : warped;
        return Math.Clamp(IsWhole ? Math.Round(value) : value, Min, Max) + 0.0;
    }

    /// <summary>The distance from a value at which a function is expected to have changed by about its own size.</summary>
    public double ScaleAt(double value) => Math.Min(
        1,
        IsLogarithmic ? 1 / Length : Math.Max(Math.Abs(value) / Length, Min == 0 ? SmallestShare : ShareAcrossZero));

    /// <summary>Evenly spaced values, both limits among them. It gives all the values if there are no more than that.</summary>
    public double[] Spread(int count) => Count <= count
        ? [.. Enumerable.Range(0, (int)Count).Select(i => Min + i)]
        : [.. Enumerable.Range(0, count).Select(i => At(i / (count - 1.0))).Distinct()];

    /// <summary>For a range that starts at zero, a value in each of the decades that an even spread passes over.</summary>
    public IEnumerable<double> SmallValues()
    {
        for (double share = 0.01; Min == 0 && Max > 0 && share > SmallestShare / 2; share /= 10)
            yield return At(PositionOf(share * Max));
    }

    private double Warp(double value) => IsLogarithmic ? Math.Log(value) : value;
}
