namespace MssPinn.Reliability.Fitting.Reading;

/// <summary>A row of lifetimes.</summary>
/// <param name="Entry">The time since which the unit was watched.</param>
/// <param name="From">When it was last known to work. That is <paramref name="Time"/>, unless it failed between the two.</param>
/// <param name="Time">When it failed, or was found to have; or else when it was last seen working.</param>
/// <param name="Failed">Whether it failed.</param>
/// <param name="Pattern">That of its <see cref="Covariates"/>.</param>
/// <param name="Line">Where it stands in the file.</param>
internal readonly record struct LifetimeRecord(double Entry, double From, double Time, bool Failed, int Pattern, int Line)
{
    public const int AnyMode = -1;

    /// <summary>How many units it stands for.</summary>
    public int Count { get; init; } = 1;

    /// <summary>The down states in one of which it failed, by their number among the <see cref="ObservedStates"/>.</summary>
    public int Mode { get; init; } = AnyMode;

    public bool IsInterval => From < Time;
}
