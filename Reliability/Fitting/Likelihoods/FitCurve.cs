namespace MssPinn.Reliability;

/// <summary>What a <see cref="FitCurve"/> shows.</summary>
public enum FitCurveKind
{
    /// <summary>
    /// The share of inspections near each time that found a state. Each is expected from its unit's earlier rows.
    /// </summary>
    Prevalence,

    /// <summary>The number of entries into the exact states by each time.</summary>
    Entries,

    /// <summary>
    /// The share of units that survive each time: Kaplan and Meier's estimate, and the fitted one for those at risk.
    /// </summary>
    Survival,

    /// <summary>The same for the length of a stay in a state.</summary>
    Stay,

    /// <summary>
    /// Survival where some lives are known only to end in intervals: Turnbull's estimate, with a band of no width.
    /// </summary>
    IntervalSurvival,
}

/// <summary>What the records show, beside what the fitted model expects of them. Each list has a value for each time.</summary>
public sealed class FitCurve
{
    internal FitCurve(FitCurveKind kind, string? state, IReadOnlyList<CurvePoint> points)
    {
        (Kind, State) = (kind, state);
        (Times, Observed, Expected) = (Of(point => point.Time), Of(point => point.Observed), Of(point => point.Expected));
        (Low, High) = (Of(point => point.Low), Of(point => point.High));

        IReadOnlyList<double> Of(Func<CurvePoint, double> part) => [.. points.Select(part)];
    }

    /// <summary>What it shows.</summary>
    public FitCurveKind Kind { get; }

    /// <summary>The state that it is about, or the exact states between bars. Null for lifetimes.</summary>
    public string? State { get; }

    /// <summary>They do not decrease. Two that are equal draw a step.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>From the records alone.</summary>
    public IReadOnlyList<double> Observed { get; }

    /// <summary>From the fitted model.</summary>
    public IReadOnlyList<double> Expected { get; }

    /// <summary>The lower edge of a pointwise 95% band around what is observed.</summary>
    public IReadOnlyList<double> Low { get; }

    /// <summary>Its upper edge.</summary>
    public IReadOnlyList<double> High { get; }
}

/// <summary>One time of a <see cref="FitCurve"/>.</summary>
internal readonly struct CurvePoint(double time, double observed, double expected, double low, double high)
{
    /// <summary>The standard deviations on each side of the mean that hold 95% of a normal distribution.</summary>
    public const double Deviations = 1.959963984540054;

    public readonly double Time = time;
    public readonly double Observed = observed;
    public readonly double Expected = expected;
    public readonly double Low = low;
    public readonly double High = high;
}
