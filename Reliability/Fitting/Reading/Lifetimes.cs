using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Spreadsheets;
using static MssPinn.Reliability.ColumnRole;

namespace MssPinn.Reliability.Fitting.Reading;

/// <summary>The rows of a sheet of lifetimes.</summary>
internal sealed class Lifetimes
{
    private readonly RecordSheet sheet;
    private readonly RecordHeader header;
    private readonly LifetimeFates fates;
    private readonly Dictionary<string, double> latestStarts = [];
    private int? firstUntimed, firstUntimedSurvivor;

    /// <exception cref="ModelException">A row cannot be read, or contradicts itself.</exception>
    public Lifetimes(RecordSheet sheet)
    {
        this.sheet = sheet;
        header = sheet.Header;
        fates = new(sheet);
        var all = new List<LifetimeRecord>();
        var clock = new RunningClock(sheet);
        foreach (Row row in sheet.Rows())
        {
            if (Read(row, out double start) is not LifetimeRecord lifetime)
                continue;
            clock.Add(sheet.Cell(row, Id), start, all.Count);
            all.Add(lifetime);
        }
        bool[] continues = clock.Apply(all);
        CheckUntimed(all);
        fates.TellWhatWasAssumed();

        static bool Tells(LifetimeRecord lifetime) => lifetime.Entry < lifetime.Time || lifetime.Failed;
        foreach (LifetimeRecord idle in all.Where(lifetime => !Tells(lifetime)))
            sheet.Notes.Count("Rows that tell nothing because their unit was watched for no time", idle.Line);
        Rows = [.. all.Where(Tells)];
        UnitCount =
            all.Where((lifetime, row) => continues.Length > 0 ? !continues[row] : Tells(lifetime)).Sum(life => life.Count);
        if (!Array.Exists(Rows, lifetime => lifetime.Entry < lifetime.Time))
            throw sheet.File.Error("no row has a unit that was watched for any time.");
    }

    public readonly LifetimeRecord[] Rows;

    /// <summary>The rows of one running clock are one unit.</summary>
    public readonly int UnitCount;

    /// <param name="row">A record.</param>
    /// <param name="start">The date from which its times count, or 0 if they are numbers.</param>
    /// <returns>Null if it is left out.</returns>
    private LifetimeRecord? Read(Row row, out double start)
    {
        start = 0;
        int count = sheet.Count(row) ?? 1;
        if (count == 0)
        {
            sheet.Notes.Count("Rows left out because their count is 0", row.Line);
            return null;
        }
        if ((header.HasIntervals ? Interval(row) : Moment(row)) is not Ending(var from, double time, bool failed))
        {
            sheet.Notes.Count("Rows left out because they have no time", row.Line);
            firstUntimed ??= row.Line;
            return null;
        }
        if (header[Count] is not null && CellNumbers.IsMissing(sheet.Cell(row, Count)))
            sheet.Notes.Count("Rows with an empty count, which were taken as one unit", row.Line);

        double? entry = sheet.Time(row, Entry);
        if (entry > time || (entry > from && from > 0))
        {
            ColumnRole end = !header.HasIntervals ? ColumnRole.Time : entry > from ? From : To;
            throw row.Location.Error($"the entry, {sheet.Cell(row, Entry)}, lies after the time, {sheet.Cell(row, end)}.");
        }
        if (header.HasDates)
        {
            start = StartOf(row, entry);
            time = sheet.Times.Between(start, time, row.Line);
            from = sheet.Times.Between(start, from ?? start, row.Line);
            entry = entry is double date ? sheet.Times.Between(start, date, row.Line) : null;
        }
        if (entry is null && header[Entry] is not null)
            sheet.Notes.Count("Rows with an empty entry, whose units were taken as watched from time 0", row.Line);

        int pattern = sheet.Covariates.Read(row, sheet);
        if (sheet.Covariates.Missing(pattern) is string name)
            throw row.Location.Error($"the covariate '{name}' is empty.");
        return new(entry ?? 0, Math.Max(from ?? 0, entry ?? 0), time, failed, pattern, row.Line)
        {
            Count = count,
            Mode = fates.ModeOf(row, failed),
        };
    }

    private Ending? Moment(Row row)
    {
        string cell = sheet.Cell(row, ColumnRole.Time);
        bool isOpen = CellNumbers.IsMissing(cell) || (header.HasDates && EventCodes.Word(cell) == Fate.Working);
        if (isOpen)
            return Unended(row);
        if (cell is [>= '0' and <= '9', .., '+'] or ['>', ..])
        {
            throw row.Location.Error($"{Names.Quote(cell)} is no time. Write the number alone, and mark the units that still "
                + "work with 0 in a column 'event'.");
        }
        double time = sheet.Time(row, ColumnRole.Time)!.Value;
        return fates.Of(row) switch
        {
            Fate.FailedBefore => new(null, time, failed: true),
            Fate.FailedBetween => throw row.Location.Error("a failure in an interval needs the columns 'from' and 'to'. "
                + $"Name them with {Column.Naming(From)} and {Column.Naming(To)}."),
            Fate fate => new(time, time, fate == Fate.Failed),
        };
    }

    /// <summary>A row without a time is a unit that was still working when watching ended, or else of no use.</summary>
    private Ending? Unended(Row row)
    {
        if (!fates.MayStillWork(row))
            return null;
        bool hasBegun = !CellNumbers.IsMissing(sheet.Cell(row, Start)) || !CellNumbers.IsMissing(sheet.Cell(row, Entry))
            || latestStarts.ContainsKey(sheet.Cell(row, Id));
        if (!header.HasDates || !hasBegun)
        {
            firstUntimedSurvivor ??= header.Fates is Column column && row[column.Index] != "" ? row.Line : null;
            return null;
        }
        double end = sheet.Times.AsOf ?? throw row.Location.Error(
            "this unit has no end date, and to leave out those that still work would make lives too short. Give the date at "
            + $"which watching ended with {Mention.AsOf}.");
        sheet.Notes.Count(
            $"Rows without an end date, whose units were taken as working until the date of {Mention.AsOf}", row.Line);
        return new(end, end, failed: false);
    }

    private Ending? Interval(Row row)
    {
        string first = sheet.Cell(row, From);
        double? from = RecordTimes.IsOpenEnd(first) && first is not ['i' or 'I' or '+' or '∞', ..] ? null : sheet.Time(row, From);
        double? to = RecordTimes.IsOpenEnd(sheet.Cell(row, To)) ? null : sheet.Time(row, To);
        if (from > to)
            throw row.Location.Error($"'from', {sheet.Cell(row, From)}, lies after 'to', {sheet.Cell(row, To)}.");
        if ((to ?? from) is not double time)
            return header.HasDates ? Unended(row) : null;
        if (header.Fates is not Column column || CellNumbers.IsMissing(row[column.Index]))
            return new(from, time, failed: to is not null);

        // Such a sheet may as well give the times between which each unit was watched.
        bool failed = fates.Of(row) != Fate.Working;
        return !failed && (to is null || from is null || from == to) ? new(time, time, failed: false)
            : failed && to is not null ? new(from, time, failed: true)
            : throw row.Location.Error(failed
                ? $"{column.Quoted} says that this unit failed, but {header[To]!.Quoted} is empty."
                : $"{column.Quoted} says that this unit still works, but it has two times between which it failed. If it was "
                    + $"watched between them, say {header[From]!.As(Entry)} and {header[To]!.As(ColumnRole.Time)}.");
    }

    private double StartOf(Row row, double? entry)
    {
        string id = sheet.Cell(row, Id);
        double? start = header[Start] is null ? entry : sheet.Time(row, Start);
        if (start is double date && id != "")
            latestStarts[id] = date;
        return start ?? (latestStarts.TryGetValue(id, out double earlier) ? earlier : throw row.Location.Error(
            "a lifetime that ends on a date needs the date of its beginning, in a column 'start'"
            + (header[Start] is not null ? "." : $" or one named with {Column.Naming(Start)}."
                + (header.Fates is null ? " If the rows are inspections, they need a column 'state'." : ""))));
    }

    private void CheckUntimed(List<LifetimeRecord> all)
    {
        if (firstUntimedSurvivor is int survivor && all.TrueForAll(lifetime => lifetime.Failed))
        {
            throw sheet.Error(survivor, "no unit that still works has a time, and to leave them out would make lives too short. "
                + $"Give each its age when watching ended; or give dates, with {Mention.AsOf}.");
        }
        if (firstUntimed is int line)
        {
            sheet.Notes.Warn($"Rows without a time, as on line {line}, were left out. That biases the fit, unless their units "
                + "are like the rest.");
        }
    }

    /// <summary>
    /// As in a <see cref="LifetimeRecord"/>, but perhaps as dates. Without a first time, it may have failed at once.
    /// </summary>
    private sealed class Ending(double? from, double time, bool failed)
    {
        public readonly double? From = from;
        public readonly double Time = time;
        public readonly bool Failed = failed;

        public void Deconstruct(out double? from, out double time, out bool failed) =>
            (from, time, failed) = (From, Time, Failed);
    }
}
