using MssPinn.Reliability.Formats.Spreadsheets;

namespace MssPinn.Reliability.Fitting.Reading;

/// <summary>The columns of a sheet of records, and which of the rows below its header are records.</summary>
internal sealed class RecordTable
{
    // A sum of numbers that are shown rounded.
    private const double SumTolerance = 1e-3;

    private readonly CancellationToken cancellation;
    private Table? table;
    private ColumnContent[]? contents;
    private HashSet<int>? totals;

    /// <exception cref="ModelException">It has nothing but a header.</exception>
    public RecordTable(Table table, CancellationToken cancellation)
    {
        this.table = table;
        this.cancellation = cancellation;
        Header = table.Header;
        Columns = [.. Header.Cells.Select((title, index) => new Column(index, title, () => (contents ??= Survey())[index]))];
        Row first = Body().FirstOrDefault() ?? throw Header.Location.Error("there are no records below the header.");
        if (first.Cells.All(cell => CellNumbers.IsBlank(cell) || Headings.IsUnit(cell.Trim('(', ')', '[', ']'))))
            Units = first;
    }

    public readonly Row Header;

    /// <summary>A row just below the header that holds nothing but units, if there is one.</summary>
    public readonly Row? Units;

    public readonly Column[] Columns;

    /// <inheritdoc cref="Table.MayHaveDecimalCommas"/>
    public bool MayHaveDecimalCommas => table!.MayHaveDecimalCommas;

    public IEnumerable<Row> Records => Body().Where(row => WhyNoRecord(row) is null);

    /// <summary>The rows below the header that are not blank. They are streamed anew on each call.</summary>
    public IEnumerable<Row> Body() => table!.Body(cancellation).Where(row => row.Line != Units?.Line);

    /// <summary>The end of "Rows left out because they", or null for a record.</summary>
    public string? WhyNoRecord(Row row)
    {
        if (SharesAHeading(row) && row.Repeats(Header))
            return "repeat the header";
        if (SaysTotal(row) && (totals ??= FindTotals()).Contains(row.Line))
            return "hold a total";
        return IsRemark(row) ? "hold only a remark" : null;
    }

    /// <summary>Lets go of the text, which may be long.</summary>
    public void Close() => table = null;

    // These two spare most rows the parsing of every cell.
    private bool SharesAHeading(Row row)
    {
        for (int column = 0; column < Columns.Length; column++)
        {
            if (row[column] != "" && row[column] == Header[column])
                return true;
        }
        return false;
    }

    private static bool SaysTotal(Row row) => Array.Exists(row.Cells, MayBeTotal) && Table.IsTotal(row);

    private static bool MayBeTotal(string cell) => cell is ['t' or 'T', 'o' or 'O', ..] or ['s' or 'S', 'u' or 'U', ..];

    /// <summary>
    /// The word may also describe a failure, as "partial" does. So it must stand beside a sum, or lead the only row that has it.
    /// </summary>
    private HashSet<int> FindTotals()
    {
        bool isAlone = Body().Count(SaysTotal) == 1;
        var lines = new HashSet<int>();
        double[] ofGroup = new double[Columns.Length], ofAll = new double[Columns.Length];
        foreach (Row row in Body())
        {
            double[] numbers = Array.ConvertAll(Columns, column => CellNumbers.Parse(row[column.Index])?.Value ?? 0);
            int largest = Array.IndexOf(numbers, numbers.Max());
            bool Is(double[] sums) => Math.Abs(numbers[largest] - sums[largest]) <= SumTolerance * sums[largest];
            if (SaysTotal(row) && (Is(ofGroup) || Is(ofAll) || (isAlone && MayBeTotal(row.Cells.First(cell => cell != "")))))
            {
                lines.Add(row.Line);
                Array.Clear(ofGroup);
                continue;
            }
            for (int column = 0; column < numbers.Length; column++)
            {
                ofGroup[column] += numbers[column];
                ofAll[column] += numbers[column];
            }
        }
        return lines;
    }

    private bool IsRemark(Row row)
    {
        int column = Array.FindIndex(row.Cells, cell => cell != "");
        if (row.Cells.AsSpan(column + 1).ContainsAnyExcept("") || Column.IsValue(row[column]))
            return false;

        // Where one cell can be a whole record, "500+", "about 500" and "#REF!" are faulty ones.
        string cell = row[column], heading = Header[column];
        bool isWhole = Columns.Length == 1 || Headings.IsFrom(heading) || Headings.IsTo(heading);
        bool looksLikeTime = cell[0] == '#' || RecordTimes.IsOpenEnd(cell) || (cell.Any(char.IsDigit) && cell.Count(' ') < 2);
        return !(isWhole && looksLikeTime);
    }

    private ColumnContent[] Survey()
    {
        ColumnContent[] all = Array.ConvertAll(Columns, _ => new ColumnContent());
        foreach (Row row in Records)
        {
            for (int column = 0; column < all.Length; column++)
                all[column].Add(row[column]);
        }
        return all;
    }
}
