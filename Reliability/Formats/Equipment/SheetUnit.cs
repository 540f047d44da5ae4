using System.Globalization;
using System.Text.RegularExpressions;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Formats.Equipment;

/// <summary>A unit of time or of rate as people write it, such as "days", "1000 h", "1/yr", "per 10^6 h" or "FIT".</summary>
/// <param name="Hours">The length of the unit of time, or of that per which a rate counts.</param>
/// <param name="Name">The plain unit within it, such as "hour".</param>
internal sealed partial record SheetUnit(double Hours, string Name)
{
    private const double Million = 1e6, Billion = 1e9;
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻−×·", Plain = "0123456789--xx";

    private static readonly string[] PlainUnits = ["second", "minute", "hour", "day", "week", "month", "year"];

    /// <summary>Null if the text is no unit of that kind.</summary>
    public static SheetUnit? Parse(string text, CellKind kind)
    {
        text = Simplified(text);
        if (kind == CellKind.Time)
            return OfTime(text.StartsWith("in ", StringComparison.Ordinal) ? text[3..] : text);
        if (text is "fit" or "fits" or "fpmh")
            return new(text == "fpmh" ? Million : Billion, "hour");
        if (text is "pa" or "p.a." or "p.a")
            return OfTime("year");
        if (RatePattern().Match(text) is not { Success: true, Groups: var parts } || OfTime(parts["time"].Value) is not { } time)
            return null;
        return Factor(parts["factor"].Value) is double factor ? time with { Hours = time.Hours / factor } : null;
    }

    private static string Simplified(string text)
    {
        text = Exponent().Replace(text.ToLowerInvariant().Replace('_', ' '), "^$0");
        text = string.Concat(
            text.Select(c => Superscripts.IndexOf(c, StringComparison.Ordinal) is >= 0 and int i ? Plain[i] : c));
        return text.Trim().TrimStart(',', ':', ' ');
    }

    private static SheetUnit? OfTime(string text)
    {
        text = text.Trim();
        int start = text.TrimEnd('.').Length;
        while (start > 0 && char.IsLetter(text[start - 1]))
            start--;
        return TimeUnits.HoursIn(text[start..]) is double hours && Factor(text[..start]) is double factor
            ? new(factor * hours, Array.Find(PlainUnits, unit => TimeUnits.HoursIn(unit) == hours)!)
            : null;
    }

    private static double? Factor(string text)
    {
        text = text.Trim().TrimStart('x', '*', ' ').Replace(" ", "", StringComparison.Ordinal);
        text = text.StartsWith("10^", StringComparison.Ordinal) ? $"1e{text[3..]}"
            : text.StartsWith("10-", StringComparison.Ordinal) ? $"1e{text[2..]}"
            : text.StartsWith('e') ? $"1{text}"
            : text.Replace(",000", "000", StringComparison.Ordinal);

        // 10E6 is written both for a million and for ten million, and 106 is what is left of a raised 6.
        return text switch
        {
            "" or "operating" or "running" or "calendar" => 1,
            "thousand" => 1000,
            "million" => Million,
            "billion" => Billion,
            _ when !text.StartsWith("10e", StringComparison.Ordinal)
                && double.TryParse(text, NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out double factor)
                && double.IsInteger(Math.Round(Math.Log10(factor), 12)) => factor,
            _ => null,
        };
    }

    [GeneratedRegex("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+")]
    private static partial Regex Exponent();

    [GeneratedRegex(
        @"^(in )?(?<factor>[-0-9e^x* ]*?) ?((failures?|events?|f)? ?(/|per )(?<time>.+)|(?<time>[a-z]+) ?\^?-1)$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex RatePattern();
}
