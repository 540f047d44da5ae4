using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Spreadsheets;
using static System.FormattableString;

namespace MssPinn.Reliability.Fitting.Reading;

/// <summary>A sheet of records, with a meaning for each column. Rows are streamed, so a million take little room.</summary>
internal sealed class RecordSheet
{
    private const int MostUnits = 1_000_000_000;

    private readonly RecordTable table;
    private readonly CellNumbers numbers;
    private long unitsCounted;

    /// <exception cref="ModelException">The columns are in doubt, or the times cannot be put in the model's unit.</exception>
    public RecordSheet(Records records, Model model, FitOptions options, CancellationToken cancellation)
    {
        File = new(records.FilePath);
        if (records.Note is not null)
            Notes.Add(records.Note);
        table = new(HeaderSearch.Find(records.Text), cancellation);
        Header = new(table, model, options);
        Times = new(table, Header, model, options.AsOf, Notes);
        Covariates = new(table, Header, model, options.Estimate, Notes);
        int[] others = [.. Covariates.NumberColumns, Header[ColumnRole.Count]?.Index ?? -1];
        IEnumerable<Row> evidence = Header.HasDates || table.MayHaveDecimalCommas ? table.Body() : [];
        numbers = new(
            evidence.SelectMany(row => Times.Survey(row).Concat(others.Select(column => row[column]))), Header.Row.Separator);
        foreach (string note in Times.Notes)
            Notes.Add(note);
        if (Header[ColumnRole.Count] is Column count && Headings.IsDoubtfulCount(count.Title)
            && !Header.IsNamed(ColumnRole.Count))
        {
            Notes.Warn($"Each row was taken to stand for as many units as {count.Quoted} says. If that is no count, say "
                + $"{Column.Naming(ColumnRole.Count, "")}; if it is, {count.As(ColumnRole.Count)}.");
        }
        Columns =
        [
            .. table.Columns.Select(column => new RecordColumn(column.Title, Header.RoleOf(column), Covariates.SetBy(column)))
                .Where(column => column.Heading != "" && column.Heading != Times.UnitColumn?.Title),
        ];
        TellOfLeftOvers(
            [.. model.Parameters.Select(parameter => parameter.Name).Except(options.Estimate).Except(Covariates.Names)]);
    }

    public readonly SourceLocation File;

    public readonly RecordHeader Header;

    public readonly RecordTimes Times;

    public readonly Covariates Covariates;

    public readonly RecordNotes Notes = new();

    public readonly IReadOnlyList<RecordColumn> Columns;

    /// <summary>The rows below the header that are not blank, once <see cref="Rows"/> has been gone through.</summary>
    public int RowCount { get; private set; }

    /// <summary>The rows that are records. They can be gone through once, after which the text is let go.</summary>
    public IEnumerable<Row> Rows()
    {
        int width = Header.Row.Cells.Length;
        foreach (Row row in table.Body())
        {
            RowCount++;
            if (row.Cells.Length > width && row.Cells[width..].Any(IsLost))
                throw row.Location.Error("this row has more cells than the header. A number with a comma in it needs quotes.");
            if (table.WhyNoRecord(row) is string reason)
                Notes.Count($"Rows left out because they {reason}", row.Line);
            else
                yield return row;
        }
        table.Close();

        bool IsLost(string cell) => CellNumbers.IsNumber(cell) || (Header.Fates is null && EventCodes.Word(cell) is not null);
    }

    /// <summary>Empty if no column has the role.</summary>
    public string Cell(Row row, ColumnRole role) => row[Header[role]?.Index ?? -1];

    public double Number(Row row, Column column) => numbers.Value(row[column.Index], column.Quoted, row.Location);

    /// <summary>As <see cref="RecordTimes.Read"/> gives it. Null if the cell is empty, or no column has the role.</summary>
    public double? Time(Row row, ColumnRole role) =>
        CellNumbers.IsMissing(Cell(row, role)) ? null : Times.Read(row, Header[role]!, numbers);

    /// <summary>How many units a row stands for. Null if the cell is empty, or there is no such column.</summary>
    public int? Count(Row row)
    {
        if (Header[ColumnRole.Count] is not Column column || CellNumbers.IsMissing(row[column.Index]))
            return null;
        double count = Number(row, column);
        if (count < 0 || !double.IsInteger(count))
        {
            throw row.Location.Error($"{column.Quoted} counts units, so it must be a whole number, not "
                + $"{Names.Quote(row[column.Index])}. If it is no count, say {Column.Naming(ColumnRole.Count, "")}.");
        }
        unitsCounted += (long)Math.Min(count, int.MaxValue);
        return unitsCounted <= MostUnits ? (int)count
            : throw row.Location.Error(Invariant($"the counts up to this row sum to more than the limit of {MostUnits:N0}."));
    }

    public ModelException Error(int line, string cause) => (File with { Line = line }).Error(cause);

    private void TellOfLeftOvers(string[] unset)
    {
        var harmless = new List<string>();
        foreach (Column column in Header.Free.Where(column => column.Title != "" && Covariates.SetBy(column).Length == 0))
        {
            if (column == Times.UnitColumn)
                Notes.Add($"The column {column.Quoted} gave the unit of the times.");
            else if (LeftOvers.Warning(column, Header, unset) is string warning)
                Notes.Warn(warning);
            else
                harmless.Add(column.Title);
        }
        if (harmless.Count > 0)
            Notes.Add($"These columns name no parameter, and were ignored: {Names.List(harmless)}.");
    }
}
