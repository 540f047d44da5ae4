using System.Globalization;
using System.Text;
using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using MssPinn.Reliability;
using MssPinn.Reliability.Formats.Profiles;

namespace MssPinn.PropertyTests.Reliability.Formats;

public sealed class ProfileProperties
{
    private static readonly string[] Pieces =
    [
        "\n", "\n", "\n", "\n", ",", ",", ";", "\t", " ", "\"", "0", "1", "2", "3", "850.5", "200", "-", "#", "n/a", "load",
        "hour", "Total", "2024-03-01", "01/03/2024", "12:00",
    ];

    /// <summary>With a decimal comma, and commas between its columns too, a sheet is in doubt and need not be read.</summary>
    [Property(Replay = "2023,7", MaxTest = 1500)]
    public Property Levels_are_read_as_written_or_the_sheet_is_refused(
        NonEmptyArray<NonNegativeInt> counts, byte separator, bool hasComma, byte steps, bool hasHeadings, bool hasTitle)
    {
        // One line alone, such as 1,111.75, is a number like any other.
        double[] levels = [.. counts.Get.Select(count => count.Get * 37.25), 990.25];
        char mark = ",;\t"[separator % 3];
        Func<int, string>? step = (steps % 3) switch
        {
            0 => null,
            1 => i => $"{i + 1}",
            _ => i => new DateTime(2024, 2, 27).AddHours(6 * i).ToString("s", CultureInfo.InvariantCulture),
        };
        string Line(string? first, string level) => step is null ? $"{level}\n" : $"{first}{mark}{level}\n";
        string Number(double level) => level.ToString("F2", CultureInfo.InvariantCulture).Replace('.', hasComma ? ',' : '.');
        string text = (hasTitle ? "Site report\n" : "") + (hasHeadings ? Line("time", "load (MW)") : "")
            + string.Concat(levels.Select((level, i) => Line(step?.Invoke(i), Number(level))));

        bool isClear = step is null ? !hasComma : mark != ',' || (!hasComma && hasHeadings);
        return (Read(text) is double[] read ? read.SequenceEqual(levels) : !isClear).Label(text);
    }

    [Property(Replay = "2023,7", MaxTest = 3000, EndSize = 30)]
    public bool Any_text_is_read_or_refused(byte[] pieces) =>
        Read(string.Concat(pieces.Select(piece => Pieces[piece % Pieces.Length]))) is not { } levels
        || (levels.Length > 0 && levels.All(double.IsFinite));

    private static double[]? Read(string text)
    {
        try
        {
            return new ProfileSheet(new("load.csv", Encoding.UTF8.GetBytes(text))).Levels;
        }
        catch (ModelException)
        {
            return null;
        }
    }
}
