namespace MssPinn.Reliability.Fitting.Reading;

/// <summary>A row of lifetimes.</summary>
/// <param name="entry">The time since which the unit was watched.</param>
/// <param name="from">When it was last known to work. That is <paramref name="time"/>, unless it failed between the two.</param>
/// <param name="time">When it failed, or was found to have; or else when it was last seen working.</param>
/// <param name="failed">Whether it failed.</param>
/// <param name="pattern">That of its <see cref="Covariates"/>.</param>
/// <param name="line">Where it stands in the file.</param>
internal readonly struct LifetimeRecord(double entry, double from, double time, bool failed, int pattern, int line)
{
    public const int AnyMode = -1;

    public double Entry { get; init; } = entry;
    public double From { get; init; } = from;
    public double Time { get; init; } = time;
    public bool Failed { get; init; } = failed;
    public int Pattern { get; init; } = pattern;
    public int Line { get; init; } = line;

    /// <summary>How many units it stands for.</summary>
    public int Count { get; init; } = 1;

    /// <summary>The down states in one of which it failed, by their number among the <see cref="ObservedStates"/>.</summary>
    public int Mode { get; init; } = AnyMode;

    public bool IsInterval => From < Time;
}
