namespace MssPinn.Reliability.Fitting.Reading;

/// <summary>What a row says of the moment at which the unit came to its state.</summary>
internal enum Arrival : byte
{
    /// <summary>At or before the row's time.</summary>
    Earlier,

    /// <summary>At that time, by a transition.</summary>
    Now,

    /// <summary>At that time, by an event.</summary>
    ByEvent,

    /// <summary>It is the state in which the mission starts.</summary>
    AtStart,
}

/// <summary>A row of inspections or of histories.</summary>
/// <param name="Time">The mission time.</param>
/// <param name="Unit">Units are numbered as they first appear.</param>
/// <param name="Set">Its number among the <see cref="ObservedStates"/>.</param>
/// <param name="Pattern">That of the <see cref="Covariates"/> from this row to the next.</param>
/// <param name="Line">Where it stands in the file.</param>
internal record struct Visit(double Time, int Unit, int Set, int Pattern, int Line) : IComparable<Visit>
{
    public Arrival Arrival;

    public readonly int CompareTo(Visit other) =>
        Unit != other.Unit
            ? Unit.CompareTo(other.Unit)
            : Time != other.Time ? Time.CompareTo(other.Time) : Line.CompareTo(other.Line);
}
