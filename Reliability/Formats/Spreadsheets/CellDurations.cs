using System.Globalization;
using System.Text.RegularExpressions;

namespace MssPinn.Reliability.Formats.Spreadsheets;

/// <summary>Reads a length of time as a spreadsheet shows it: hours, minutes and perhaps seconds.</summary>
internal static partial class CellDurations
{
    private const double Sixty = 60;

    /// <returns>36.5 for 36:30 or 36:30:00. Null for a cell of any other form.</returns>
    public static double? Hours(string cell)
    {
        if (!cell.Contains(':', StringComparison.Ordinal) || Pattern().Match(cell) is not { Success: true, Groups: var parts })
            return null;
        double seconds = (((Number(parts["hours"]) * Sixty) + Number(parts["minutes"])) * Sixty) + Number(parts["seconds"]);
        return (cell[0] == '-' ? -seconds : seconds) / (Sixty * Sixty);
    }

    private static double Number(Group part) =>
        part.Success ? double.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        "^-?(?<hours>[0-9]{1,12}):(?<minutes>[0-5][0-9])(:(?<seconds>[0-5][0-9]([.,][0-9]+)?))?$", RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern();
}
