using MssPinn.Reliability;

namespace MssPinn.Cli.Workbooks;

/// <summary>A block of merged cells, with its last row and column.</summary>
internal readonly record struct Merge(int Top, int Left, int Bottom, int Right);

/// <summary>The cells of one sheet that hold something. An empty cell costs nothing, however far away it lies.</summary>
internal sealed class CellGrid(string name)
{
    // As many as the library takes from a sheet.
    private const int MostCells = 4_000_000;
    private const int MostRows = 1 << 20, MostColumns = 1 << 14;

    private readonly Dictionary<int, List<(int Column, string Text)>> rows = [];
    private readonly HashSet<(int Row, int Column)> formulas = [];
    private string? fault;
    private long count;

    public List<Merge> Merges { get; } = [];

    /// <summary>Whether it is too large, so that there is no use in reading on.</summary>
    public bool IsFull => count > MostCells;

    public void Add(int row, int column, string text)
    {
        if (row is < 0 or >= MostRows || column is < 0 or >= MostColumns)
            throw new FormatException("A cell lies outside the sheet.");
        if (string.IsNullOrWhiteSpace(text) || ++count > MostCells)
            return;
        if (!rows.TryGetValue(row, out List<(int, string)>? cells))
            rows[row] = cells = [];
        cells.Add((column, text));
    }

    public void MarkFormula(int row, int column) => formulas.Add((row, column));

    /// <summary>A formula with no result. It stands as a number, so that its table is still found, and then refused.</summary>
    public void AddUncalculated(int row, int column)
    {
        Add(row, column, "0");
        fault ??= $"the formula in cell {CellAddress.Of(row, column)} of the sheet '{name}' has never been calculated. "
            + CellAddress.HowToRecalculate;
    }

    /// <summary>A sheet that is filled only if its rows are asked for, and whose faults come after its rows.</summary>
    public Worksheet ToWorksheet(Action<CellGrid> fill) =>
        new(name, Rows(fill)) { IsFormula = (row, column) => formulas.Contains((row, column)) };

    private IEnumerable<string[]> Rows(Action<CellGrid> fill)
    {
        fill(this);
        Workbook.Guarded(SpreadMerges);
        int height = rows.Keys.DefaultIfEmpty(-1).Max() + 1;
        for (int row = 0; row < height; row++)
            yield return rows.TryGetValue(row, out List<(int, string)>? cells) ? Dense(cells) : [];
        if (IsFull)
            throw new InvalidDataException(FormattableString.Invariant($"the sheet '{name}' has over {MostCells:N0} cells."));
        if (fault is not null)
            throw new InvalidDataException(fault);
    }

    private static string[] Dense(List<(int Column, string Text)> cells)
    {
        var row = new string[cells.Max(cell => cell.Column) + 1];
        Array.Fill(row, "");
        foreach ((int column, string text) in cells)
            row[column] = text;
        return row;
    }

    /// <summary>
    /// Gives a merged cell's value to every cell that it covers. But merging is also layout: a title stays one cell, and so
    /// does an entry that is merely made wider or taller, into a column or a row that has nothing of its own.
    /// </summary>
    private void SpreadMerges()
    {
        if (Merges.Count == 0)
            return;
        var texts = new Dictionary<(int Row, int Column), string>();
        foreach ((int row, List<(int, string)> cells) in rows)
        {
            foreach ((int column, string text) in cells)
                texts[(row, column)] = text;
        }
        Merges.RemoveAll(merge => !texts.ContainsKey((merge.Top, merge.Left)));
        bool HoldsWords(Merge merge) => IsWords(texts[(merge.Top, merge.Left)]);
        Merges.RemoveAll(merge => HoldsWords(merge) && merge.Right > merge.Left && rows[merge.Top].Count == 1);

        // Cells that are covered count as the work, so that blocks that overlap cannot take for ever.
        if (Merges.Sum(merge => Math.Max(0.0, merge.Bottom - merge.Top) + Math.Max(0.0, merge.Right - merge.Left)) > MostCells)
            count = MostCells + 1;
        Merge[] worded = [.. Merges.Where(merge => !IsFull && HoldsWords(merge))];
        HashSet<int> taller = [.. worded.SelectMany(merge => Span(merge.Top, merge.Bottom)).Except(rows.Keys)];
        HashSet<int> wider =
            [.. worded.SelectMany(merge => Span(merge.Left, merge.Right)).Except(texts.Keys.Select(cell => cell.Column))];
        foreach (Merge merge in Merges.TakeWhile(_ => !IsFull))
        {
            int[] columns = [.. Span(merge.Left, merge.Right).Where(column => !wider.Contains(column))];
            foreach (int row in Span(merge.Top, merge.Bottom).Where(row => !taller.Contains(row)).TakeWhile(_ => !IsFull))
            {
                foreach (int column in columns)
                    Add(row, column, texts[(merge.Top, merge.Left)]);
            }
        }
    }

    // An error starts with #, a number may have an E in it, and a date a T.
    private static bool IsWords(string text) =>
        char.IsLetter(text[0]) || (text[0] != '#' && text.Any(c => char.IsLetter(c) && c is not ('E' or 'T')));

    private static IEnumerable<int> Span(int first, int last) => Enumerable.Range(first, last - first + 1);
}
