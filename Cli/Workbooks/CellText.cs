using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace MssPinn.Cli.Workbooks;

/// <summary>What a cell's format makes of its number, which counts days in all but the first.</summary>
internal enum NumberKind
{
    Plain,
    Date,

    /// <summary>As [h]:mm, which runs on past 24 hours.</summary>
    Duration,

    /// <summary>As h:mm, with no date on display.</summary>
    Clock,
}

/// <summary>A cell's value as the library reads it. No time zone or culture has a part in this.</summary>
internal static partial class CellText
{
    // 1 January 1904, as a day of the calendar that starts in 1900.
    private const int MacEpoch = 1462;

    // Excel counts a 29 February 1900.
    private const int PhantomLeapDay = 60;
    private const int DaysToYear10000 = 2_958_466;

    // A clock that shows more days than this is on a date, and does not measure a duration.
    private const int LongestClock = 10_000;

    /// <param name="id">The format's number.</param>
    /// <param name="code">Its text, which a built-in one may lack.</param>
    public static NumberKind KindOf(int id, string? code)
    {
        if (code is null)
        {
            return id switch
            {
                46 => NumberKind.Duration,
                (>= 18 and <= 21) or 32 or 33 or 45 or 47 => NumberKind.Clock,
                (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 50 and <= 58) => NumberKind.Date,
                _ => NumberKind.Plain,
            };
        }
        string symbols = Literals().Replace(code, "").Split(';')[0].ToUpperInvariant();
        return symbols.Contains('[', StringComparison.Ordinal) ? NumberKind.Duration
            : !symbols.AsSpan().ContainsAny("YMDHS") || DigitPlaces().IsMatch(symbols) ? NumberKind.Plain
            : symbols.AsSpan().ContainsAny("YD") || !symbols.AsSpan().ContainsAny("HS") ? NumberKind.Date
            : NumberKind.Clock;
    }

    public static string Of(double number, NumberKind kind, bool startsIn1904)
    {
        double day = startsIn1904 ? number + MacEpoch : number < PhantomLeapDay ? number + 1 : number;
        if (kind == NumberKind.Plain || !(Math.Abs(day) < DaysToYear10000 - 1) || (kind == NumberKind.Date && number < 0))
            return number.ToString(CultureInfo.InvariantCulture);
        return kind == NumberKind.Duration || (kind == NumberKind.Clock && number < LongestClock)
            ? Of(TimeSpan.FromDays(number))
            : Of(DateTime.FromOADate(day));
    }

    /// <summary>The number that a cell holds for a date.</summary>
    public static double NumberOf(DateTime date, bool startsIn1904) => date.ToOADate() switch
    {
        double day when startsIn1904 => day - MacEpoch,
        double day => day <= PhantomLeapDay ? day - 1 : day,
    };

    public static string Of(DateTime date) =>
        date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFF", CultureInfo.InvariantCulture);

    /// <summary>As in 36:00:00, to the millisecond that a spreadsheet keeps.</summary>
    public static string Of(TimeSpan duration)
    {
        TimeSpan length = TimeSpan.FromMilliseconds((long)Math.Round(Math.Abs(duration.TotalMilliseconds)));
        return Invariant($"{(duration < TimeSpan.Zero ? "-" : "")}{length.Ticks / TimeSpan.TicksPerHour}:{length:mm\\:ss}")
            + (length.Milliseconds > 0 ? Invariant($".{length.Milliseconds:000}") : "");
    }

    // Words in quotes, characters that are escaped or only make room, colours, conditions and locales.
    [GeneratedRegex("""
        "[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|General|AM/PM|A/P
        """, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Literals();

    // A format such as 0.0 h is that of a number. Only the fraction of a second has such places in a time.
    [GeneratedRegex(@"[#?]|(?<!S[.,]0*)0")]
    private static partial Regex DigitPlaces();
}
