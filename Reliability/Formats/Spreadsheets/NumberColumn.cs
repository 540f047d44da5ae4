using System.Text;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Text;

namespace MssPinn.Reliability.Formats.Spreadsheets;

/// <summary>Reads a sheet of one column of numbers, under a heading or not.</summary>
internal static class NumberColumn
{
    /// <param name="file">The sheet.</param>
    /// <param name="what">How messages name a number in it.</param>
    /// <exception cref="ModelException">It has several columns, a gap, or a cell that is no number.</exception>
    public static double[] Read(SourceFile file, string what)
    {
        List<Row> rows = Rows(file);
        int first = rows is [{ } top, ..] && IsHeading(top) ? 1 : 0;
        if (rows.Count == first)
            throw file.Location.Error("the sheet holds no numbers.");

        var numbers = new CellNumbers(rows.Skip(first).Select(row => row[0]), rows[0].Separator);
        var values = new double[rows.Count - first];
        for (int i = 0; i < rows.Count; i++)
        {
            Row row = rows[i];
            if (row.Cells.Skip(1).Any(cell => cell != ""))
                throw row.Location.Error("the sheet must have one column alone, and this row has more.");

            // Every later number would hold a step too early.
            if (i > first && row.Location.Line > rows[i - 1].Location.Line + 1)
                throw (row.Location with { Line = rows[i - 1].Location.Line + 1 }).Error($"{what} is missing on this line.");
            if (i >= first)
                values[i - first] = numbers.Read(row[0], what, row.Location).Value;
        }
        return values;
    }

    /// <summary>For choosing among a workbook's sheets.</summary>
    public static bool IsOne(SourceFile file)
    {
        try
        {
            return Read(file, "a number").Length > 0;
        }
        catch (ModelException)
        {
            return false;
        }
    }

    // A mistyped first number must not be dropped as one.
    private static bool IsHeading(Row row) => row[0] is [not ((>= '0' and <= '9') or '+' or '-' or '.' or ',' or '#'), ..]
        && !CellNumbers.IsNumber(row[0]) && !row[0].Equals("NaN", StringComparison.OrdinalIgnoreCase);

    private static List<Row> Rows(SourceFile file)
    {
        string text = Encoding.UTF8.GetString(file.Utf8);
        char separator = text.Contains('\t', StringComparison.Ordinal) ? '\t'
            : text.Contains(';', StringComparison.Ordinal) ? ';'
            : HasColumnsBetweenCommas(text, file.Location) ? ',' : '\t';
        return new SheetText(file).Cut(separator).Rows.FindAll(row => !row.IsBlank);
    }

    // One column needs no separator, so a comma is a decimal one: unless the first cells count the rows, or there are two
    // headings, or every line ends in one.
    private static bool HasColumnsBetweenCommas(string text, SourceLocation location)
    {
        if (!text.Contains(',', StringComparison.Ordinal))
            return false;
        List<Row> rows = [.. Sheet.Stream(text, ',', location)];
        bool countsRows = rows.Count > 3 && rows.TrueForAll(row => row.Cells.Length > 1)
            && rows.Zip(rows.Skip(1)).All(pair => NumberIn(pair.Second) - NumberIn(pair.First) == 1);
        bool hasHeadings = IsHeading(rows[0]) && rows[0].Cells.Length > 1 && rows.Skip(1).Any(row => row[1] != "");
        return countsRows || hasHeadings || rows.TrueForAll(row => row.Cells is [_, .., ""]);

        static double? NumberIn(Row row) => CellNumbers.Parse(row[0])?.Value;
    }
}
