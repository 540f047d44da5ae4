namespace MssPinn.Reliability;

/// <summary>What a column of records says.</summary>
public enum ColumnRole
{
    /// <summary>Which unit the row is about.</summary>
    Id,

    /// <summary>When the unit was seen, failed, or was last known to work.</summary>
    Time,

    /// <summary>The state in which it was seen.</summary>
    State,

    /// <summary>Whether it failed (1) or was still working (0).</summary>
    Event,

    /// <summary>The reverse: whether it was still working (1) or failed (0).</summary>
    Censored,

    /// <summary>The time since which it was watched.</summary>
    Entry,

    /// <summary>The date from which its time counts. A number is taken as an <see cref="Entry"/>.</summary>
    Start,

    /// <summary>The last time at which it was known to work. Empty is 0.</summary>
    From,

    /// <summary>The first time at which it was known to have failed. Empty is never.</summary>
    To,

    /// <summary>How many units the row stands for.</summary>
    Count,

    /// <summary>The down state in which it failed.</summary>
    Mode,

    /// <summary>The hour of the date in <see cref="Time"/>.</summary>
    TimeOfDay,
}

/// <summary>What a fit made of one column of the records. One with neither a role nor parameters was ignored.</summary>
public sealed class RecordColumn
{
    internal RecordColumn(string heading, ColumnRole? role, IReadOnlyList<string> parameters)
    {
        Heading = heading;
        Role = role;
        Parameters = parameters;
    }

    /// <summary>As the sheet has it. A list without a header has the heading "time".</summary>
    public string Heading { get; }

    /// <summary>Null for a covariate, or a column that was ignored.</summary>
    public ColumnRole? Role { get; }

    /// <summary>
    /// Those that it sets as a covariate: one for a column of numbers, and one for each word of a column of words.
    /// </summary>
    public IReadOnlyList<string> Parameters { get; }
}
