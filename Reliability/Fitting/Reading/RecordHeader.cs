using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Spreadsheets;
using static MssPinn.Reliability.ColumnRole;

namespace MssPinn.Reliability.Fitting.Reading;

/// <summary>
/// Which column has which role. One that the options name comes first, and then one that is headed by the role's own name. Any
/// other needs a usual heading, cells to match and no rival.
/// </summary>
internal sealed partial class RecordHeader
{
    private readonly RecordTable table;
    private readonly Model model;
    private readonly FitOptions options;
    private readonly Column?[] roles = new Column?[Enum.GetValues<ColumnRole>().Length];
    private readonly HashSet<Column> covariates;

    /// <exception cref="ModelException">A role that is needed has no column, or two could serve.</exception>
    public RecordHeader(RecordTable table, Model model, FitOptions options)
    {
        this.table = table;
        this.model = model;
        this.options = options;
        States = new([.. model.Chains[0].States.Select(state => state.Name)]);
        string[] given = [.. model.Parameters.Select(parameter => parameter.Name).Except(options.Estimate)];
        covariates = [.. table.Columns.Where(column => Covariates.Sets(column, given))];

        TakeNamed();
        HasLifetimes = !TakeStates();
        if (HasLifetimes)
            TakeLifetimes();
        else
            TakeVisits();
    }

    public Row Row => table.Header;

    /// <summary>Whether a row is a lifetime, and not a sight of a unit's state.</summary>
    public readonly bool HasLifetimes;

    /// <summary>Whether a lifetime's end is given by two times.</summary>
    public bool HasIntervals => this[From] is not null || this[To] is not null;

    /// <summary>Whether the times are dates.</summary>
    public bool HasDates { get; private set; }

    public readonly ObservedStates States;

    public IEnumerable<string> DownStates =>
        model.Chains[0].States.Where(state => state.IsUp == false).Select(state => state.Name);

    /// <summary>The columns that have no role.</summary>
    public IEnumerable<Column> Free => table.Columns.Where(column => RoleOf(column) is null);

    /// <summary>Null if no column has the role.</summary>
    public Column? this[ColumnRole role] => roles[(int)role];

    public ColumnRole? RoleOf(Column column) => Array.IndexOf(roles, column) is >= 0 and int role ? (ColumnRole)role : null;

    /// <summary>Whether the options name the role's column, or say that it has none.</summary>
    public bool IsNamed(ColumnRole role) => options.Columns.ContainsKey(role);

    /// <summary>Whether the options give a column's heading whole, with what it has in brackets.</summary>
    public bool IsNamedInFull(Column column) => options.Columns.Values.Contains(column.Title, StringComparer.OrdinalIgnoreCase);

    public bool IsDown(int state) => model.Chains[0].States[state].IsUp == false;

    /// <summary>Whether a cell is a word that names a down state, and not a code such as "failed".</summary>
    public bool NamesMode(string cell) =>
        !CellNumbers.IsNumber(cell) && EventCodes.Word(cell) is null && States.Find(cell) is int state && IsDown(state);

    private bool HoldsStates(Column column) =>
        column.Holds(cell => cell.Split('|').All(name => States.Find(name.Trim()) is not null));

    private void TakeNamed()
    {
        foreach ((ColumnRole role, string? heading) in options.Columns.OrderBy(pair => pair.Key))
        {
            if (!Enum.IsDefined(role))
                throw new ModelException($"{Mention.Columns} has an unknown role.");
            if (string.IsNullOrEmpty(heading))
                continue;
            Column column = Headed(heading);
            if (RoleOf(column) is ColumnRole other)
                throw Error($"{column.Quoted} cannot be both '{Column.NameOf(other)}' and '{Column.NameOf(role)}'.");
            roles[(int)role] = column;
        }
    }

    private Column Headed(string heading)
    {
        Predicate<Column>[] matches =
        [
            column => column.Title == heading,
            column => column.Title.Equals(heading, StringComparison.OrdinalIgnoreCase),
            column => column.Key != "" && column.Key == Heading.Key(heading) && Heading.Unit(heading) is null,
        ];
        return matches.Select(match => Array.FindAll(table.Columns, match)).FirstOrDefault(found => found.Length > 0) switch
        {
            [Column only] => only,
            null => throw Error($"{Mention.Columns} names the "
                + Names.Unknown("column", heading, Row.Cells.Where(cell => cell != ""))),
            _ => throw Error($"{Mention.Columns} names {Names.Quote(heading)}, which heads several columns; rename the others."),
        };
    }

    private void TakeTime()
    {
        bool IsTime(Column column) => (Headings.IsTime(column.Title) && column.HoldsTimes)
            || (column.Key is "failed" or "failure" or "removed" or "replaced" && column.HoldsDates);

        bool IsUnrivalled(Column time) => Headings.IsPlainTime(time.Title) && IsTime(time) && Free.Where(Usual(IsTime))
            .All(other => other == time || new TimeRivals(table, this, model.TimeUnit).Yields(other, time));

        // The last resorts leave it to a row to show what is wrong, and let "Age" be the time beside a parameter "age".
        Take(ColumnRole.Time, Own("time"), Usual(IsUnrivalled), Usual(IsTime),
            Usual(column => Headings.IsTime(column.Title) && column.Key != "year"),
            column => IsTime(column) && !model.Values.ContainsKey(Heading.Name(column.Title)));
        if (this[ColumnRole.Time] is null)
            throw Lacks(ColumnRole.Time);
    }

    private void TakeDates(ColumnRole[] ends)
    {
        int[] columns = [.. ends.Select(role => this[role]?.Index ?? -1)];
        string[] first = [.. table.Records.SelectMany(row => columns.Select(column => row[column]))
            .Where(cell => !CellNumbers.IsMissing(cell) && EventCodes.Word(cell) is null).Take(SheetText.SearchedRows)];
        HasDates = first.Length > 0 ? first.Any(Column.IsDate) : table.Columns.Any(column => column.HoldsDates);
        if (!HasDates && this[TimeOfDay] is Column clock)
            throw Error($"{clock.Quoted} can be the time of day only where the times are dates.");
    }

    /// <summary>A column "time" that holds what a clock shows, and the dates beside it.</summary>
    private (Column Clock, Column Date)? TimeBesideDate() =>
        Free.Where(column => Headings.IsTime(column.Title)).ToArray() is { Length: > 1 } times
        && Array.Find(times, column => column.Key == "time") is Column clock
        && clock.HoldsOnly(cell => CellDurations.Hours(cell) is >= 0 and <= 24)
        && Array.FindAll(times, column => column.HoldsDates) is [Column date] ? (clock, date) : null;

    private static Func<Column, bool> Own(string name) => column => column.Key == name;

    // A parameter has a better claim on its name than a role has on any name but its own.
    private Func<Column, bool> Usual(Func<Column, bool> suits) => column => !covariates.Contains(column) && suits(column);

    private void Take(ColumnRole role, params Func<Column, bool>[] ranks) => roles[(int)role] = Find(role, ranks);

    /// <summary>The role's column, or else the one free column of the first rank that has any.</summary>
    private Column? Find(ColumnRole role, params Func<Column, bool>[] ranks)
    {
        if (this[role] is not null || IsNamed(role))
            return this[role];
        Column[]? found = ranks.Select(rank => Free.Where(rank).ToArray()).FirstOrDefault(columns => columns.Length > 0);
        return found is { Length: > 1 } ? throw Rivals(role, found) : found?[0];
    }

    private ModelException Rivals(ColumnRole role, Column[] columns) => Error(
        $"the columns {Names.List(columns.Select(column => column.Title))} could each be the {Column.NameOf(role)}. "
        + $"Name one, as in {columns[0].As(role)}.");

    private ModelException Lacks(ColumnRole role, string more = "") => Error(
        $"the header has no column '{Column.NameOf(role)}', only {Names.List(Row.Cells.Where(cell => cell != ""))}. "
        + $"Name it with {Column.Naming(role)}.{more} {HeaderSearch.Forms}");

    private ModelException Error(string cause) => Row.Location.Error(cause);
}
