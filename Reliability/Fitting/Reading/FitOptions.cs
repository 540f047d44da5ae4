using System.Collections.ObjectModel;

namespace MssPinn.Reliability;

/// <summary>What to estimate, and what the rows of the records mean.</summary>
public sealed record FitOptions
{
    /// <summary>The names of the parameters to estimate. The others keep the model's values.</summary>
    public IReadOnlyList<string> Estimate { get; init; } = [];

    /// <summary>The states whose every entry is on record, at its very time. A row of any other state is an inspection.</summary>
    public IReadOnlyList<string> Exact { get; init; } = [];

    /// <summary>
    /// Whether every transition is on record. A row that repeats its unit's state then says that it is still there.
    /// </summary>
    public bool CompleteHistories { get; init; }

    /// <summary>
    /// The heading of the column that has a role, where the headings do not tell. A null or empty one says that none has it.
    /// </summary>
    public IReadOnlyDictionary<ColumnRole, string?> Columns { get; init; } = ReadOnlyDictionary<ColumnRole, string?>.Empty;

    /// <summary>When watching ended, for units that have no end date. Its time zone is ignored.</summary>
    public DateTime? AsOf { get; init; }

    /// <summary>The times of <see cref="ModelFit.Predictions"/>. With none, there are no predictions.</summary>
    public IReadOnlyList<double> Times { get; init; } = [];

    /// <summary>The most threads to use; all cores if null. The result does not depend on it.</summary>
    public int? Threads { get; init; }
}
