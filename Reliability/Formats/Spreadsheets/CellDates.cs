using System.Globalization;
using System.Text.RegularExpressions;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Formats.Spreadsheets;

/// <summary>
/// Reads dates, with or without a time of day. A sheet's cells, taken together, settle what "03/04/2020" means.
/// </summary>
internal sealed partial class CellDates
{
    // As in spreadsheets, 49 is 2049 and 50 is 1950.
    private const int FirstShortYear = 1950;

    private static readonly string[] Months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames[..12];

    private bool hasDayFirst, hasMonthFirst, hasShortYear, hasDots;

    /// <summary>What has been assumed.</summary>
    public IEnumerable<string> Notes => new[]
    {
        hasDots && !hasDayFirst && !hasMonthFirst ? "Dates with points were read as day.month.year." : null,
        hasShortYear
            ? $"Years of two digits were read as {FirstShortYear} to {FirstShortYear + 99}, and as a date's last part."
            : null,
    }.OfType<string>();

    /// <summary>Takes a cell as evidence for the order of day and month.</summary>
    /// <returns>Whether it looks like a date.</returns>
    public bool Survey(string cell)
    {
        if (Pattern().Match(cell) is not { Success: true, Groups: var parts })
            return false;
        hasShortYear |= !IsYear(parts["a"]) && !IsYear(parts["c"]);
        if (HasOpenOrder(parts))
        {
            (hasDayFirst, hasMonthFirst) = (hasDayFirst || Whole(parts["a"]) > 12, hasMonthFirst || Whole(parts["b"]) > 12);
            hasDots |= parts["mark"].Value == ".";
        }
        return true;
    }

    /// <returns>The seconds since the year 1.</returns>
    /// <exception cref="ModelException">The cell is not a date, or could be read in two ways.</exception>
    public double Read(string cell, string what, SourceLocation location)
    {
        if (Pattern().Match(cell) is not { Success: true, Groups: var parts })
            throw location.Error($"{what} must be a date, as others are, not {Names.Quote(cell)}.");
        (Group year, Group month, Group day) = IsYear(parts["a"]) ? (parts["a"], parts["b"], parts["c"])
            : IsName(parts["a"]) || (HasOpenOrder(parts) && IsMonthFirst()) ? (parts["c"], parts["a"], parts["b"])
            : (parts["c"], parts["b"], parts["a"]);
        int y = IsYear(year) ? Whole(year) : FirstShortYear + ((Whole(year) + 100 - (FirstShortYear % 100)) % 100);
        int m = IsName(month)
            ? 1 + Array.FindIndex(Months, name => name.StartsWith(month.Value, StringComparison.OrdinalIgnoreCase))
            : Whole(month);
        int d = IsName(day) ? 0 : Whole(day), hour = Whole(parts["hour"]), minute = Whole(parts["minute"]);
        double second = parts["second"].Success
            ? double.Parse(parts["second"].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            : 0;
        if (y < 1 || m is < 1 or > 12 || d < 1 || d > DateTime.DaysInMonth(y, m) || hour > 24 || minute > 59 || second >= 61)
            throw location.Error($"{what}, {Names.Quote(cell)}, is not in the calendar.");

        if (parts["half"].Success)
            hour = (hour % 12) + (parts["half"].ValueSpan is ['p' or 'P'] ? 12 : 0);
        int zone = (parts["sign"].Value == "-" ? -1 : 1) * ((60 * Whole(parts["zoneHour"])) + Whole(parts["zoneMinute"]));
        return (60 * ((60 * ((24.0 * new DateOnly(y, m, d).DayNumber) + hour)) + minute - zone)) + second;

        // No country writes the month first between points.
        bool IsMonthFirst()
        {
            bool isSettled = hasDayFirst != hasMonthFirst || (!hasDayFirst && parts["mark"].Value == ".");
            return isSettled || Whole(parts["a"]) == Whole(parts["b"]) ? hasMonthFirst : throw location.Error(
                $"{what}, {Names.Quote(cell)}, is ambiguous: " + (hasDayFirst
                    ? "some dates have the day first, and some the month."
                    : "either the day or the month may come first, and no other date tells.")
                + " Write dates as year-month-day, as in 2024-03-01.");
        }
    }

    private static bool HasOpenOrder(GroupCollection parts) => !IsYear(parts["a"]) && !IsName(parts["a"]) && !IsName(parts["b"]);

    private static bool IsName(Group part) => char.IsLetter(part.ValueSpan[0]);

    private static bool IsYear(Group part) => part.Length == 4 && !IsName(part);

    private static int Whole(Group part) => part.Success ? int.Parse(part.ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        """
        ^([a-z]{3,9},\s)?
        ( (?<a>[0-9]{4}|[0-9]{1,2})(?<mark>[-/.])\s?(?<b>[0-9]{1,2})\k<mark>\s?(?<c>[0-9]{4}|[0-9]{1,2})
        | (?<a>[0-9]{4}|[0-9]{1,2})[-/.\s]+(?<b>[a-z]{3,9})[-/.,\s]+(?<c>[0-9]{4}|[0-9]{1,2})
        | (?<a>[a-z]{3,9})[-/.\s]+(?<b>[0-9]{1,2})[-/,\s]+(?<c>[0-9]{4}|[0-9]{2}) )
        ( (T|,?\s+)(?<hour>[0-9]{1,2}):(?<minute>[0-9]{2})(:(?<second>[0-9]{2}([.,][0-9]+)?))?\s*((?<half>[ap])m)?
          \s*(Z|UTC|(?<sign>[-+])(?<zoneHour>[0-9]{2}):?(?<zoneMinute>[0-9]{2})?)? )?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
            | RegexOptions.CultureInvariant)]
    private static partial Regex Pattern();
}
