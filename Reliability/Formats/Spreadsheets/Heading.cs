namespace MssPinn.Reliability.Formats.Spreadsheets;

/// <summary>The parts of a column's heading, such as "Repair time (h)".</summary>
internal static class Heading
{
    /// <summary>Without any unit in brackets.</summary>
    public static string Name(string heading) => heading.Split('(', '[')[0].Trim();

    /// <summary>What it has in brackets, if anything.</summary>
    public static string? Unit(string heading) => heading.Split('(', '[', ')', ']') is [_, string unit, ..] ? unit : null;

    /// <summary>The letters and digits of its name in lower case, so that spacing and case do not matter.</summary>
    public static string Key(string heading) => string.Concat(Name(heading).Where(char.IsLetterOrDigit)).ToLowerInvariant();
}
