using System.Text;
using MssPinn.Reliability.Expressions;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Spreadsheets;

/// <summary>
/// A workbook's sheet as a line of tab-separated cells for each row, so that errors name its rows and a saved solution needs no
/// workbook. As a spreadsheet program would save it, every row is as wide as the widest, up to the last that holds anything.
/// </summary>
internal sealed class WorksheetText
{
    private readonly List<(string Text, int Cells)> lines = [];
    private int width, height;

    public WorksheetText(Worksheet sheet, CancellationToken cancellation)
    {
        Name = sheet.Name;
        try
        {
            Fault = Collect(sheet, cancellation);
        }
        catch (InvalidDataException e)
        {
            Fault = Unreadable(e);
        }
        var text = new StringBuilder();
        foreach ((string line, int cells) in lines.Take(height))
            text.Append(line).Append('\t', width - Math.Max(1, cells)).Append('\n');
        Utf8 = Encoding.UTF8.GetBytes(text.ToString());
    }

    public readonly string Name;

    /// <summary>The rows up to any fault, which are enough to tell whether this is the sheet that is looked for.</summary>
    public readonly byte[] Utf8;

    /// <summary>Why the sheet cannot be used. It matters only if the sheet is the one to be read.</summary>
    public readonly string? Fault;

    public readonly HashSet<(int Line, int Column)> ZeroFormulas = [];

    public static string Unreadable(Exception e) => $"the workbook cannot be read: {e.Message}";

    private string? Collect(Worksheet sheet, CancellationToken cancellation)
    {
        long length = 0;
        foreach (IReadOnlyList<string> row in sheet.Rows)
        {
            cancellation.ThrowIfCancellationRequested();
            int cells = row.Count;
            while (cells > 0 && string.IsNullOrWhiteSpace(row[cells - 1]))
                cells--;
            string line = cells == 0 ? "" : string.Join('\t', row.Take(cells).Select(Quoted));
            length += Encoding.UTF8.GetByteCount(line);
            long items = (long)Math.Max(width, cells) * (cells > 0 ? lines.Count + 1 : height);
            if (Math.Max(items, lines.Count) > Limits.Items || length + items > Limits.WrittenFileBytes)
            {
                string corner = CellAddress.Of(lines.Count, Math.Max(1, Math.Max(width, cells)) - 1);
                return Invariant($"the sheet {Names.Quote(Name)} reaches {corner}, which is past the limit of ")
                    + Invariant($"{Limits.Items:N0} cells or {Limits.WrittenFileBytes >> 20} MB of text.");
            }
            for (int column = 0; column < cells; column++)
            {
                if (row[column] == "0" && sheet.IsFormula?.Invoke(lines.Count, column) == true)
                    ZeroFormulas.Add((lines.Count + 1, column));
            }
            lines.Add((line, cells));
            width = Math.Max(width, cells);
            height = cells > 0 ? lines.Count : height;
        }
        return null;
    }

    // A line break within a cell would put later rows on the wrong lines.
    private static string Quoted(string? cell)
    {
        cell = (cell ?? "").ReplaceLineEndings(" ").Replace('\t', ' ');
        return cell.AsSpan().ContainsAny("\",;") ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;
    }
}
