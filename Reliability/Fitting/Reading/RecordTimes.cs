using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Spreadsheets;
using static MssPinn.Reliability.ColumnRole;

namespace MssPinn.Reliability.Fitting.Reading;

/// <summary>Reads the times of a sheet in a model's unit, whether they are numbers, durations such as 36:30, or dates.</summary>
internal sealed class RecordTimes
{
    private const int SecondsPerHour = 3600, HoursPerDay = 24;

    // A spreadsheet's numbers for the days from 1982 to 2036.
    private const int FirstLikelyDay = 30_000, LastLikelyDay = 50_000;

    private readonly RecordHeader header;
    private readonly RecordNotes notes;
    private readonly CellDates dates = new();
    private readonly Column[] columns;
    private readonly Dictionary<Column, string?> units;
    private readonly Dictionary<Column, double> conversions = [];

    // A model that has no unit takes that of the times.
    private readonly string? unit;
    private readonly double? hoursPerUnit;

    /// <exception cref="ModelException">The times cannot be put in the model's unit.</exception>
    public RecordTimes(RecordTable table, RecordHeader header, Model model, DateTime? asOf, RecordNotes notes)
    {
        this.header = header;
        this.notes = notes;
        Column[] ends = [.. new[] { header[ColumnRole.Time], header[From], header[To] }.OfType<Column>()];
        columns = [.. ends, .. new[] { header[Entry], header[Start] }.OfType<Column>()];
        units = columns.ToDictionary(column => column, column => Headings.UnitOf(column.Title)
            ?? (table.Units?[column.Index] is string below && !CellNumbers.IsBlank(below) ? Headings.Essence(below) : null));
        string? ofEnds = ends.Select(column => units[column]).FirstOrDefault(name => name is not null) ?? UnitBeside();
        unit = string.IsNullOrWhiteSpace(model.TimeUnit) && !header.HasDates ? ofEnds : model.TimeUnit;
        hoursPerUnit = HoursIn(unit);
        AsOf = asOf?.Ticks / (double)TimeSpan.TicksPerSecond;

        if (header.HasDates && hoursPerUnit is null)
            throw header.Row.Location.Error($"the times are dates, so the model needs a 'timeUnit' of {TimeUnits.Known}.");
        if (header.HasDates)
            return;
        if (Array.Find(ends, end => Headings.SaysDate(end.Title) && !header.IsNamed(header.RoleOf(end)!.Value)) is Column time)
        {
            // A spreadsheet shows a date that has lost its format as a count of days, which would pass for a time.
            throw header.Row.Location.Error($"the column {time.Quoted} holds no dates. Write them as 2024-03-01; or, "
                + "if they are times in the model's unit, call the column 'time'.");
        }
        if (asOf is not null)
            throw header.Row.Location.Error($"{Mention.AsOf} is a date, but the times in {columns[0].Quoted} are not.");
        if (unit != model.TimeUnit && unit is not null)
            notes.Add($"The model has no 'timeUnit', so the estimates are in the records' own, {Names.Quote(unit)}.");
        foreach (Column column in columns)
            conversions[column] = Conversion(column, units[column] ?? ofEnds);
        if (header[Entry] is Column start && Headings.IsStart(start.Title) && units[start] is null)
            TellOfLikelyDates(start, mayBeDays: ofEnds is null);
        if (ofEnds is null && hoursPerUnit is not null && Headings.IsDistance(ends[0].Title))
            notes.Warn($"{ends[0].Quoted} is a distance, but was taken for a time in the model's unit, {Names.Quote(unit!)}.");
    }

    /// <summary>The date at which watching ended, as <see cref="Read"/> gives dates. Null if the options give none.</summary>
    public readonly double? AsOf;

    /// <summary>The column that gave the times' unit, if one did.</summary>
    public Column? UnitColumn { get; private set; }

    public IEnumerable<string> Notes => header.HasDates ? dates.Notes : [];

    /// <summary>Whether a cell stands for no end at all, as Minitab's star, R's Inf and WeibullR's −1 do.</summary>
    public static bool IsOpenEnd(string cell) => CellNumbers.IsMissing(cell) || cell is "*" or "." or "-1" or "-1.0" or "∞"
        || cell.TrimStart('+', '-').ToUpperInvariant() is "INF" or "INFINITY";

    /// <summary>Takes a row's dates as evidence for the order of day and month.</summary>
    /// <returns>Its times that are numbers, which are evidence for the decimal mark.</returns>
    public IEnumerable<string> Survey(Row row)
    {
        if (!header.HasDates)
            return columns.Select(column => row[column.Index]);
        foreach (Column column in columns)
            dates.Survey(row[column.Index]);
        return [];
    }

    /// <summary>A time in the model's unit; or a date, which only <see cref="Between"/> makes a time of.</summary>
    public double Read(Row row, Column column, CellNumbers numbers)
    {
        string cell = row[column.Index];
        if (header.HasDates)
        {
            double date = dates.Read(cell, column.Quoted, row.Location);
            if (column == header[ColumnRole.Time] && header[TimeOfDay] is Column clock)
                date += SecondsPerHour * HourOfDay(row, clock);

            // A day of watching lasts to its end.
            return date >= AsOf + (SecondsPerHour * HoursPerDay)
                ? throw row.Location.Error($"{column.Quoted}, {Names.Quote(cell)}, lies after the date of {Mention.AsOf}.")
                : date;
        }
        double time = CellDurations.Hours(cell) is double hours
            ? FromHours(hours, row, column)
            : numbers.Value(cell, column.Quoted, row.Location) * conversions[column];
        return time >= 0 ? time + 0.0 : throw row.Location.Error($"{column.Quoted} is negative ({cell}); times count from 0.");
    }

    /// <summary>The time from a unit's start to a date.</summary>
    public double Between(double start, double date, int line) => date >= start
        ? (date - start) / (SecondsPerHour * hoursPerUnit!.Value)
        : throw (header.Row.Location with { Line = line }).Error(
            "this date lies before the unit's start, so its time would be negative.");

    private static double? HoursIn(string? name) => TimeUnits.HoursIn(name) ?? TimeUnits.HoursIn(Headings.Essence(name ?? ""));

    private static double HourOfDay(Row row, Column clock) =>
        CellDurations.Hours(row[clock.Index]) is >= 0 and <= HoursPerDay and double hour ? hour : throw row.Location.Error(
            $"{clock.Quoted} must be a time of day such as 14:30, not {Names.Quote(row[clock.Index])}.");

    private static string Singular(string name) => Headings.Essence(name).TrimEnd('s') switch
    {
        "kilometer" or "kilometre" => "km",
        "mi" => "mile",
        "rev" => "revolution",
        string other => other,
    };

    private void TellOfLikelyDates(Column start, bool mayBeDays)
    {
        string doubt = $"The numbers in {start.Quoted} were taken as ages, but look like";
        if (mayBeDays && start.HoldsOnly(cell => CellNumbers.Parse(cell)?.Value is >= FirstLikelyDay and <= LastLikelyDay))
            notes.Warn($"{doubt} dates that a spreadsheet has saved as counts of days. If they are, format them as dates.");
        else if (start.HoldsYears && !header.IsNamed(Entry))
            notes.Warn($"{doubt} years. If they are, say {Column.Naming(Entry, "")}.");
    }

    /// <summary>The unit that a column of its own gives for every row.</summary>
    private string? UnitBeside()
    {
        static bool GivesUnits(Column column) => column.Key is "unit" or "units" or "timeunit" or "uom" && column.HoldsUnits;
        if (header.HasDates || header.Free.FirstOrDefault(GivesUnits) is not Column beside)
            return null;
        List<string> names = beside.Content.Values;
        UnitColumn = beside;
        return names.DistinctBy(name => HoursIn(name) ?? (object)Singular(name)).Count() == 1
            ? names[0]
            : throw header.Row.Location.Error($"{beside.Quoted} gives the times in several units, {Names.List(names)}; use one.");
    }

    private double FromHours(double hours, Row row, Column column)
    {
        string what = $"{column.Quoted}, {Names.Quote(row[column.Index])},";
        if (units[column] is ['m', ..] && row[column.Index].Count(mark => mark == ':') == 1)
            throw row.Location.Error($"{what} could be hours and minutes, or minutes and seconds. Write it as a number.");
        notes.Count("Times that were read as hours:minutes", row.Line);
        return hours / hoursPerUnit
            ?? throw row.Location.Error($"{what} is in hours and minutes, so the model needs a 'timeUnit' of {TimeUnits.Known}.");
    }

    private double Conversion(Column column, string? own)
    {
        bool holdsDurations = column.Title.Contains(":mm", StringComparison.OrdinalIgnoreCase);
        if (own is null || unit is null || Singular(own) == Singular(unit) || holdsDurations)
            return 1;
        if (HoursIn(own) / hoursPerUnit is double ratio)
        {
            if (ratio != 1)
                notes.Add($"The column {column.Quoted} was converted from {Names.Quote(own)} to {Names.Quote(unit)}.");
            return ratio;
        }

        Column source = units[column] is null ? Array.Find(columns, other => units[other] == own) ?? column : column;
        string clash =
            $"the unit of {column.Quoted}, {Names.Quote(own)}, cannot be converted to the model's, {Names.Quote(unit)}";
        if (!header.IsNamedInFull(source))
        {
            throw header.Row.Location.Error($"{clash}. Give the model that 'timeUnit', or convert the times. To take the numbers "
                + $"as they stand, name the column with its whole heading: {source.As(header.RoleOf(source)!.Value)}.");
        }
        notes.Warn($"T{clash[1..]}, so its numbers were taken as they stand.");
        return 1;
    }
}
