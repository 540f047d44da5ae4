using System.Globalization;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Spreadsheets;

namespace MssPinn.Reliability.Fitting.Reading;

/// <summary>Tells whether a column that is headed like a time is any rival to the one headed "date", "age" or "t".</summary>
internal sealed class TimeRivals(RecordTable table, RecordHeader header, string? modelUnit)
{
    private const double SecondsPerHour = 3600, HoursPerDay = 24;
    private const int DaysPerWeek = 7;

    // A meter may be mistyped or replaced now and then. What falls at one inspection in so many is no meter.
    private const int StepsPerFall = 4;

    private readonly Column? start = header[ColumnRole.Start] ?? header.Free.FirstOrDefault(column =>
        (Headings.IsStart(column.Title) || Headings.IsEntry(column.Title) || Headings.IsBeginning(column.Title))
        && column.HoldsDates);

    /// <summary>Whether the other column cannot be the time, or would give the same times.</summary>
    public bool Yields(Column other, Column time)
    {
        // A date is the end of a life only beside its start.
        if (header.HasLifetimes && other.HoldsDates && start is null)
            return !time.HoldsDates;
        if (!time.HoldsDates && HoursPer(time) is null)
            return table.Records.All(row => row[other.Index] == row[time.Index]);

        // Dates suit only a model that counts time, which has no use for kilometres.
        if (time.HoldsDates && !other.HoldsDates && (HoursPer(other) is null || Headings.IsDistance(other.Title)))
            return TimeUnits.HoursIn(modelUnit) is not null;
        if (time.HoldsDates && IsCalendarPart(other, time))
            return true;
        double[] times = Hours(time), others = Hours(other);
        double slack = Math.Max(Resolution(time), Resolution(other));
        return times.Zip(others).All(pair => double.IsNaN(pair.Second) || Math.Abs(pair.First - pair.Second) <= slack)
            || (!header.HasLifetimes && time.HoldsDates && !Rises(others, times));
    }

    // Programs count the weeks of a year in several ways, which differ by one.
    private bool IsCalendarPart(Column part, Column time) => part.Key is "month" or "week" or "day"
        && table.Records.Zip(Dates(time)).Where(pair => !double.IsNaN(pair.Second)).All(pair =>
        {
            DateTime date = DateTime.MinValue.AddSeconds(pair.Second);
            double? number = CellNumbers.Parse(pair.First[part.Index])?.Value;
            return part.Key == "week"
                ? number == ISOWeek.GetWeekOfYear(date) || number - 1 - ((date.DayOfYear - 1) / DaysPerWeek) is 0 or 1
                : number == (part.Key == "day" ? date.Day : date.Month);
        });

    private double? HoursPer(Column column) => TimeUnits.HoursIn(Headings.UnitOf(column.Title) ?? modelUnit);

    // Whole numbers may have been rounded down.
    private double Resolution(Column column) => column.HoldsDates ? HoursPerDay
        : 2 * (HoursPer(column) ?? 0) * column.Content.Values.Min(cell => CellNumbers.Parse(cell)?.Rounding) ?? 0;

    private IEnumerable<IGrouping<string, int>> Units() =>
        table.Records.Index().GroupBy(row => row.Item[header[ColumnRole.Id]?.Index ?? -1], row => row.Index);

    private bool Rises(double[] others, double[] times)
    {
        double[] steps = [.. Units().Select(unit => unit.OrderBy(row => times[row]).Select(row => others[row]).ToArray())
            .SelectMany(values => values.Skip(1).Zip(values, (after, before) => after - before))];
        return steps.Any(step => step > 0) && StepsPerFall * steps.Count(step => step < 0) < steps.Length;
    }

    /// <summary>Each row's time since its unit's start. It is NaN for an empty cell, and infinite for one of no use.</summary>
    private double[] Hours(Column column)
    {
        if (!column.HoldsDates)
        {
            double? unit = HoursPer(column);
            return [.. table.Records.Select(row => row[column.Index]).Select(cell => CellNumbers.IsMissing(cell) ? double.NaN
                : CellDurations.Hours(cell) ?? CellNumbers.Parse(cell)?.Value * unit ?? double.PositiveInfinity)];
        }
        double[] dates = Dates(column), starts = start is null ? [.. dates] : Dates(start);
        foreach (IGrouping<string, int> unit in header.HasLifetimes ? [] : Units())
        {
            double first = unit.Select(row => starts[row]).Where(double.IsFinite).DefaultIfEmpty().Min();
            foreach (int row in unit)
                starts[row] = first;
        }
        return [.. dates.Zip(starts, (date, from) => (date - from) / SecondsPerHour)];
    }

    private double[] Dates(Column column)
    {
        var dates = new CellDates();
        foreach (Row row in table.Records)
        {
            foreach (string cell in row.Cells)
                dates.Survey(cell);
        }
        return [.. table.Records.Select(row =>
            dates.Survey(row[column.Index]) ? dates.Read(row[column.Index], column.Quoted, row.Location) : double.NaN)];
    }
}
