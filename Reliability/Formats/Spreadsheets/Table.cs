namespace MssPinn.Reliability.Formats.Spreadsheets;

/// <summary>A header, and the rows round it.</summary>
internal sealed class Table(SheetText sheet, Row header)
{
    public Row Header => header;

    /// <summary>If not, a point is a decimal one, and no cell need be looked at to tell.</summary>
    public bool MayHaveDecimalCommas => header.Separator == ';' || sheet.Text.Contains(header.Separator == ',' ? '"' : ',');

    /// <summary>Whether a row sums up those above it. The word may stand in merged cells.</summary>
    public static bool IsTotal(Row row) =>
        row.Cells.Where(cell => cell != "" && !CellNumbers.IsNumber(cell)).Distinct().ToArray() is [string word]
        && Heading.Key(word) is "total" or "totals" or "sum";

    /// <summary>The rows below the header, without blank ones and comments. They are streamed anew on each call.</summary>
    public IEnumerable<Row> Body(CancellationToken cancellation = default)
    {
        foreach (Row row in sheet.Rows(header.Separator))
        {
            cancellation.ThrowIfCancellationRequested();
            if (row.Line > header.Line && !row.IsBlank && !row.IsComment)
                yield return row;
        }
    }

    /// <inheritdoc cref="Row.Repeats"/>
    public bool RepeatsHeader(Row row) => row.Repeats(header);
}
