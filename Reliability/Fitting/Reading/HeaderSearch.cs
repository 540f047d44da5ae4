using MssPinn.Reliability.Formats.Spreadsheets;
using MssPinn.Reliability.Formats.Text;

namespace MssPinn.Reliability.Fitting.Reading;

/// <summary>
/// Finds the header of a sheet of records: by its headings, or else as the row of words above the first numbers.
/// </summary>
internal static class HeaderSearch
{
    public const string Forms = "Records need the columns id, time and state; or, for lifetimes, time and event, or from and to.";

    // A row of units, or the lower half of merged headings, may stand between a header and its records.
    private const int RowsLookedAhead = 3;

    /// <exception cref="ModelException">The sheet has neither a header nor one column of numbers.</exception>
    public static Table Find(SheetText sheet)
    {
        if (sheet.IsBlank)
            throw sheet.Location.Error("the file is empty.");
        Row? header = First(sheet, sheet.Separators, (row, below) => IsWhole(row) && below.Any(next => Fits(next, row)))
            ?? First(sheet, sheet.Separators.Except([' ']), (row, below) => HasTime(row) && Heads(row, below))
            ?? First(sheet, sheet.Separators.Except([' ']), (row, below) => IsWhole(row) || Heads(row, below))
            ?? OfOneColumn(sheet)
            ?? First(sheet, [' '], (row, below) => IsWhole(row) || Heads(row, below));
        if (header is not null)
            return new(sheet, header);
        bool hasNumbers = sheet.Top.Concat(Top(sheet, '\t')).Any(row => row.Cells.Any(Column.IsValue));
        throw sheet.Location.Error(hasNumbers
            ? $"no row of headings stands above the numbers. {Forms}"
            : $"no row holds a time. {Forms}");
    }

    /// <summary>
    /// What picks a workbook's sheet, the surest first. A list of assets may have an age and a type, and a model's list of
    /// transitions has a 'from' and a 'to'.
    /// </summary>
    public static Func<SourceFile, bool>[] SheetTests =>
    [
        sheet => Top(new(sheet), '\t').Any(IsPlain),
        sheet => First(new(sheet), ['\t'], (row, below) => IsWhole(row) && below.Any(next => Fits(next, row))
            && (HasTime(row) || !row.Cells.Any(cell => Heading.Key(cell) == "rate"))) is not null,
    ];

    private static bool IsPlain(Row row) => row.Cells.Any(Headings.IsPlainTime) && (row.Cells.Any(Headings.IsFailure)
        || (row.Cells.Any(Headings.IsState) && row.Cells.Any(cell => Heading.Key(cell) == "id" || Headings.IsId(cell))));

    private static Row[] Top(SheetText sheet, char separator) =>
        [.. sheet.Rows(separator).Take(SheetText.SearchedRows + RowsLookedAhead).Where(row => !row.IsBlank)];

    private static Row? First(SheetText sheet, IEnumerable<char> separators, Func<Row, Row[], bool> isHeader) => separators
        .Select(separator => Top(sheet, separator))
        .SelectMany(rows => rows.Where((row, i) => isHeader(row, rows[(i + 1)..Math.Min(rows.Length, i + 1 + RowsLookedAhead)])))
        .FirstOrDefault();

    private static bool HasTime(Row row) => row.Cells.Any(Headings.IsTime);

    private static bool IsWhole(Row row) => !row.Cells.Any(CellNumbers.IsNumber) && (HasTime(row)
        ? row.Cells.Any(Headings.IsEvent)
        : row.Cells.Any(Headings.IsFrom) && row.Cells.Any(Headings.IsTo));

    // A title such as "Time to failure" has a header's words, but no record under them.
    private static bool Fits(Row record, Row header) =>
        record.Cells.Length > 1 && (header.Separator != ' ' || record.Cells.Length >= header.Cells.Length)
        && header.Cells.Where((cell, column) => Column.IsValue(record[column])
            && (Headings.IsTime(cell) || Headings.IsFrom(cell) || Headings.IsTo(cell) || Headings.IsStart(cell))).Any();

    private static bool Heads(Row row, Row[] below) =>
        row.Cells.Count(cell => cell != "") > 1 && !row.Cells.Any(Column.IsValue)
        && below is [{ Cells.Length: > 1 } next, ..] && next.Cells.Any(Column.IsValue);

    /// <summary>The heading of a list of times, which is made up if the list has none.</summary>
    private static Row? OfOneColumn(SheetText sheet)
    {
        // A spreadsheet pads a list with separators if a title or a remark stands further right.
        char separator = sheet.Separators.FirstOrDefault(
            mark => mark != ' ' && Top(sheet, mark).Any(row => row.Cells is [_, ""] or ["", _] or [_, "", ..]), '\t');
        Row[] rows = Top(sheet, separator);
        int first = Array.FindIndex(rows, row => row.Cells.Any(Column.IsValue));
        if (first < 0 || rows[first].Cells.Count(cell => cell != "") > 1)
            return null;
        int column = Array.FindIndex(rows[first].Cells, cell => cell != "");
        Row[] above = Array.FindAll(rows[..first], row => !row.IsComment && row[column] != "");
        if (above.Length > 0)
        {
            // A heading may have its unit, or a faulty first time, on the next row.
            return above is [.., Row upper, Row lower] && Headings.IsTime(upper[column])
                && (!Headings.IsTime(lower[column]) || Headings.IsUnit(lower[column])) ? upper : above[^1];
        }

        // Without a heading, "383,1" and "383 100" may as well be two cells.
        return rows.Any(row => !row.IsComment && Column.IsValue(row[column]) && row[column].AsSpan().ContainsAny(',', ' '))
            ? null
            : new([.. Enumerable.Repeat("", column), "time"], separator, sheet.Location);
    }
}
