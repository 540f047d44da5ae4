using System.Globalization;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using MssPinn.Reliability;

namespace MssPinn.Cli.Workbooks;

/// <summary>Reads .xls files. Only this class names ExcelDataReader, so the runtime loads that library for them alone.</summary>
internal static class BinaryBook
{
    /// <summary>The sheets that are not hidden.</summary>
    public static IEnumerable<Worksheet> Sheets(byte[] file)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using IExcelDataReader reader = Guarded(() => ExcelReaderFactory.CreateReader(new MemoryStream(file)));
        XlsRecords records = Guarded(() => new XlsRecords(file));
        for (int sheet = 0; sheet < reader.ResultsCount && (sheet == 0 || Guarded(reader.NextResult)); sheet++)
        {
            int index = sheet;
            if (reader.VisibleState is not ("hidden" or "veryhidden"))
                yield return new CellGrid(reader.Name).ToWorksheet(grid => Guarded(() => Fill(reader, records, index, grid)));
        }
    }

    private static CellGrid Fill(IExcelDataReader reader, XlsRecords records, int sheet, CellGrid grid)
    {
        for (int row = 0; !grid.IsFull && reader.Read(); row++)
        {
            for (int column = 0; column < reader.FieldCount; column++)
                grid.Add(row, column, Text(reader, column, records.StartsIn1904));
        }
        foreach (CellRange cells in reader.MergeCells ?? [])
            grid.Merges.Add(new(cells.FromRow, cells.FromColumn, cells.ToRow, cells.ToColumn));
        records.Mark(sheet, grid);
        return grid;
    }

    private static string Text(IExcelDataReader reader, int column, bool startsIn1904) => reader.GetValue(column) switch
    {
        // An error must not pass for an empty cell, which a matrix takes for zero.
        null => reader.GetCellError(column) switch
        {
            null => "",
            CellError.DIV0 => "#DIV/0!",
            CellError.NA => "#N/A",
            CellError error => $"#{error}!",
        },

        // The library makes a date even of a time alone.
        DateTime date when CellText.KindOf(reader.GetNumberFormatIndex(column), reader.GetNumberFormatString(column))
            == NumberKind.Clock => CellText.Of(CellText.NumberOf(date, startsIn1904), NumberKind.Clock, startsIn1904),
        DateTime date => CellText.Of(date),
        DateTimeOffset => "#DATE!",
        TimeSpan duration => CellText.Of(duration),
        bool flag => flag ? "TRUE" : "FALSE",
        object value => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    private static T Guarded<T>(Func<T> read) => Workbook.Guarded(() =>
    {
        try
        {
            return read();
        }
        catch (InvalidPasswordException e)
        {
            throw new UnauthorizedAccessException(e.Message, e);
        }
        catch (ExcelReaderException e)
        {
            throw new FormatException(e.Message, e);
        }
    });
}
