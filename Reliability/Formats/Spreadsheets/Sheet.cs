using System.Text;
using MssPinn.Reliability.Expressions;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Spreadsheets;

/// <summary>All the rows of a sheet, cut into cells at one separator.</summary>
/// <param name="rows">Without empty lines. A line of separators alone is kept: in a matrix it may be a state's row.</param>
/// <param name="separator">What stands between the cells.</param>
internal sealed class Sheet(List<Row> rows, char separator)
{
    public readonly List<Row> Rows = rows;
    public readonly char Separator = separator;

    public static IEnumerable<Row> Stream(string text, char separator, SourceLocation file, int maxCells = int.MaxValue) =>
        new RowReader(text, separator, file).ReadRows(maxCells);
}

/// <summary>Cuts text into rows and cells, with the quoting that spreadsheets write.</summary>
file sealed class RowReader(string text, char separator, SourceLocation file)
{
    private int position, line = 1;

    public IEnumerable<Row> ReadRows(int maxCells)
    {
        var cells = new List<string>();
        for (int count = 0; position < text.Length; cells.Clear())
        {
            SourceLocation start = file with { Line = line };
            do
            {
                cells.Add(ReadCell());
                if (++count > maxCells || cells.Count > Limits.Items)
                    throw start.Error(Invariant($"the sheet holds more than the limit of {Limits.Items:N0} cells."));
            }
            while (position < text.Length && text[position++] == separator);

            // Python on Windows doubles the carriage return, unless it is told not to.
            position += text.AsSpan(position - 1) switch { ['\r', '\n', ..] => 1, ['\r', '\r', '\n', ..] => 2, _ => 0 };
            line++;
            if (separator == ' ')
                cells.RemoveAll(cell => cell == "");
            if (cells is not ([] or [""]))
                yield return new([.. cells], separator, start) { LastLine = line - 1 };
        }
    }

    private string ReadCell()
    {
        while (position < text.Length && text[position] == ' ' && separator != ' ')
            position++;
        string quoted = position < text.Length && text[position] == '"' ? ReadQuoted() : "";
        int length = text.AsSpan(position).IndexOfAny(separator, '\n', '\r') is >= 0 and int end ? end : text.Length - position;
        string cell = string.Concat(quoted, text.AsSpan(position, length));
        position += length;
        return cell.Replace('\u00A0', ' ').Trim().Trim('\u200B', '\uFEFF');
    }

    private string ReadQuoted()
    {
        var cell = new StringBuilder();
        SourceLocation start = file with { Line = line };
        for (position++; position < text.Length; position++)
        {
            ReadOnlySpan<char> rest = text.AsSpan(position);
            if (rest[0] == '"' && (++position == text.Length || text[position] != '"'))
                return cell.ToString();
            if (rest is ['\n', ..] or ['\r', not '\n', ..])
                line++;
            cell.Append(rest[0]);
        }
        throw start.Error("a quote opens on this line and is never closed.");
    }
}
