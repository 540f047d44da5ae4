using static System.Buffers.Binary.BinaryPrimitives;

namespace MssPinn.Cli.Workbooks;

/// <summary>What ExcelDataReader does not show of an .xls file: its formulas and its calendar. See [MS-XLS].</summary>
internal sealed class XlsRecords
{
    private const int Formula = 0x06, EndOfSheet = 0x0A, Date1904 = 0x22, Password = 0x2F, SheetEntry = 0x85;

    // It names the engine that last calculated the workbook.
    private const int RecalcId = 0x1C1;
    private const int HeadBytes = 4;

    private readonly byte[] stream;
    private readonly List<List<(int Row, int Column, bool IsEmpty)>> sheets = [];
    private bool hasResults;

    public XlsRecords(byte[] file)
    {
        stream = CompoundFile.Stream(file, "Workbook") ?? CompoundFile.Stream(file, "Book") ?? [];
        foreach ((int type, ArraySegment<byte> data) in Records(0).TakeWhile(record => record.Type != Password))
        {
            StartsIn1904 |= type == Date1904 && data[0] == 1;
            hasResults |= type == RecalcId;

            // ExcelDataReader counts the worksheets, and no charts or macros.
            if (type == SheetEntry && data[5] == 0)
                sheets.Add(Formulas(ReadInt32LittleEndian(data)));
        }
    }

    public bool StartsIn1904 { get; }

    /// <summary>
    /// A script gives every formula the empty text for its result. That is a true result only if another formula has any, or a
    /// spreadsheet program has left its mark.
    /// </summary>
    public void Mark(int sheet, CellGrid grid)
    {
        foreach ((int row, int column, bool isEmpty) in sheets.ElementAtOrDefault(sheet) ?? [])
        {
            if (isEmpty && !hasResults)
                grid.AddUncalculated(row, column);
            else
                grid.MarkFormula(row, column);
        }
    }

    private List<(int, int, bool)> Formulas(int start)
    {
        var formulas = new List<(int, int, bool)>();
        foreach ((_, ArraySegment<byte> data) in Records(start).Where(record => record.Type == Formula))
        {
            // The row, the column and the style come first, and then the result. The formula ="" needs no calculation.
            bool isEmpty = data.AsSpan(6, 8) is [3, .., 0xFF, 0xFF];
            hasResults |= !isEmpty;
            if (data.AsSpan(20) is not [3, 0, 0x17, 0, _])
                formulas.Add((ReadUInt16LittleEndian(data), ReadUInt16LittleEndian(data[2..]), isEmpty));
        }
        return formulas;
    }

    // A sheet's charts come after its cells, so the first end will do.
    private IEnumerable<(int Type, ArraySegment<byte> Data)> Records(int position)
    {
        while (position + HeadBytes <= stream.Length)
        {
            int type = ReadUInt16LittleEndian(stream.AsSpan(position));
            int length = ReadUInt16LittleEndian(stream.AsSpan(position + 2));
            if (type == EndOfSheet)
                yield break;
            yield return (type, new(stream, position + HeadBytes, length));
            position += HeadBytes + length;
        }
    }
}
