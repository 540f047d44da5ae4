using System.Text;

namespace MssPinn.Cli.Output;

/// <summary>
/// A table within 80 columns, whatever is in it. Words wrap and numbers never do; columns that find no room continue in a
/// block below, beside the key columns again.
/// </summary>
/// <param name="headers">One for each column. If all are empty, there is no header line.</param>
internal sealed class TextTable(params string[] headers)
{
    private const int Gap = 2;
    private const int WidestHeader = 14;
    private const int NarrowestText = 20;
    private const int LongestCell = 120;

    private readonly List<string[]> rows = [];

    /// <summary>The columns of words, set to the left. The others hold numbers, set to the right.</summary>
    public int[] TextColumns { get; init; } = [0];

    /// <summary>How many of the first columns name a row.</summary>
    public int KeyColumns { get; init; } = 1;

    public void Add(params string[] cells) => rows.Add(Array.ConvertAll(cells, cell => TextCells.Shorten(cell, LongestCell)));

    public void WriteTo(TextWriter writer)
    {
        int[] widths = Widths();
        for (int next = KeyColumns; ; writer.WriteLine())
        {
            List<int> block = [];
            int used = -Gap;
            for (; block.Count < KeyColumns; block.Add(block.Count))
                used += Gap + widths[block.Count];
            for (; next < widths.Length; next++)
            {
                if ((used += Gap + widths[next]) > TextCells.Columns && block.Count > KeyColumns)
                    break;
                block.Add(next);
            }

            if (Array.Exists(headers, header => header.Length > 0))
                WriteRow(writer, Array.ConvertAll(headers, header => TextCells.Shorten(header, 5 * WidestHeader)), block, widths);
            foreach (string[] row in rows)
                WriteRow(writer, row, block, widths);
            if (next >= widths.Length)
                return;
        }
    }

    private int[] Widths()
    {
        int[] widths = new int[headers.Length];
        int total = -Gap;
        for (int column = 0; column < widths.Length; column++)
        {
            int header = TextCells.Width(PlainText.Printable(headers[column]));
            widths[column] = Math.Min(header, WidestHeader);
            foreach (string[] row in rows)
                widths[column] = Math.Max(widths[column], TextCells.Width(Cell(row, column)));
            widths[column] = Math.Min(widths[column], TextCells.Columns - NarrowestText - Gap);
            total += Gap + widths[column];
        }

        // The widest columns of words give way first.
        for (; total > TextCells.Columns; total--)
        {
            int widest = -1;
            foreach (int column in TextColumns)
                widest = widths[column] > (widest < 0 ? NarrowestText : widths[widest]) ? column : widest;
            if (widest < 0)
                break;
            widths[widest]--;
        }
        return widths;
    }

    private void WriteRow(TextWriter writer, string[] cells, List<int> block, int[] widths)
    {
        var wrapped = new List<string>[block.Count];
        int height = 1;
        for (int i = 0; i < wrapped.Length; i++)
        {
            wrapped[i] = TextCells.Wrap(Cell(cells, block[i]), widths[block[i]]);
            height = Math.Max(height, wrapped[i].Count);
        }

        for (int line = 0; line < height; line++)
        {
            var text = new StringBuilder();
            for (int i = 0; i < wrapped.Length; i++)
            {
                string part = line < wrapped[i].Count ? wrapped[i][line] : "";
                int padding = Math.Max(0, widths[block[i]] - TextCells.Width(part));
                int before = Array.IndexOf(TextColumns, block[i]) >= 0 ? 0 : padding;
                text.Append(' ', before).Append(part).Append(' ', padding - before + Gap);
            }
            writer.WriteLine(text.ToString().TrimEnd(' '));
        }
    }

    private static string Cell(string[] row, int column) => column < row.Length ? row[column] : "";
}
