using System.Globalization;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Formats.Spreadsheets;

/// <summary>A matrix with the states' names both above and beside it. The names, not the positions, pair them up.</summary>
/// <param name="header">The row of names.</param>
/// <param name="side">The column of names.</param>
internal sealed class NamedMatrix(Row header, int side)
{
    private const int SearchedColumns = 20;

    /// <returns>Null if the sheet has no such matrix.</returns>
    public static SheetChain? Find(Sheet sheet)
    {
        List<Row> rows = sheet.Rows.FindAll(row => !row.IsBlank);
        bool isBelowNumbers = false;
        for (int top = 0; top < Math.Min(rows.Count, SheetText.SearchedRows); top++)
        {
            int width = rows[top].Cells.Length;
            foreach (int side in Enumerable.Range(0, Math.Min(width - 1, SearchedColumns)).Append(width - 1))
            {
                var matrix = new NamedMatrix(rows[top], side);
                Row[] named = [.. rows.Skip(top + 1).Take(SearchedColumns).Where(row => !CellNumbers.IsBlank(row[side])).Take(2)];
                if (named is [Row first, Row second] && !(isBelowNumbers && CellNumbers.IsNumber(first[side]))
                    && matrix.StartsWith(first, second))
                    return matrix.Read(rows[(top + 1)..]);
            }

            // Lower down, rates could pass for names that are numbers. One such row may still be a title above other names.
            if (rows[top].Cells.Count(CellNumbers.IsNumber) <= 1)
                continue;
            if (isBelowNumbers)
                break;
            isBelowNumbers = true;
        }
        return null;
    }

    /// <summary>Whether cells count up from 0 or from 1, as the names of numbered states do.</summary>
    public static bool IsCounting(IEnumerable<string> cells) => CountsFrom(0, cells) || CountsFrom(1, cells);

    private static bool CountsFrom(int start, IEnumerable<string> cells) =>
        !cells.Where((cell, index) => cell != (start + index).ToString(CultureInfo.InvariantCulture)).Any();

    /// <summary>Whether it is a title of the totals and remarks that people put around a matrix.</summary>
    public static bool IsAside(string title) => string.Concat(title.Split('(')[0].Split(' ', '_')).ToLowerInvariant()
        is "sum" or "rowsum" or "columnsum" or "total" or "rowtotal" or "totalrate" or "σ" or "check" or "exitrate" or "note"
        or "notes" or "comment" or "comments" or "remarks" or "performance" or "capacity" or "id" or "reference"
        or "totalout" or "outflow" or "cost";

    // Names above and beside a matrix are typed twice, so case, spaces and underscores may differ.
    private static bool AreAlike(ReadOnlySpan<char> a, ReadOnlySpan<char> b)
    {
        for (; ; a = a[1..], b = b[1..])
        {
            a = a.TrimStart(" _\r\n");
            b = b.TrimStart(" _\r\n");
            if (a.IsEmpty || b.IsEmpty || char.ToUpperInvariant(a[0]) != char.ToUpperInvariant(b[0]))
                return a.IsEmpty && b.IsEmpty;
        }
    }

    private bool StartsWith(Row first, Row second)
    {
        int column = ColumnOf(first);
        if (column < 0 || ColumnOf(second) < 0 || ColumnOf(second) == column)
            return false;
        if (header.Cells[..(side + 1)].Any(CellNumbers.IsNumber))
            return false;
        if (!CellNumbers.IsNumber(first[side]))
            return true;

        // A matrix with no names and a blank diagonal may also have the same numbers along its top and its side.
        string[] numbers = Array.FindAll(header.Cells, CellNumbers.IsNumber);
        return header[side] != "" || IsCounting(numbers) || (first[column] != "" && numbers.Distinct().Count() == numbers.Length);
    }

    private int ColumnOf(Row row)
    {
        int alike = -1;
        for (int column = 0; row[side] != "" && column < header.Cells.Length; column++)
        {
            if (column == side || !AreAlike(header[column], row[side]))
                continue;
            if (header[column] == row[side])
                return column;
            alike = column;
        }
        return alike;
    }

    private SheetChain Read(List<Row> below)
    {
        if (header[side].ToLowerInvariant() is ['t', 'o', ..] corner && corner.Contains("from", StringComparison.Ordinal))
        {
            throw header.Location.Error($"the corner {Names.Quote(header[side])} suggests a transposed matrix. "
                + "Each row must hold the rates out of one state; if it does, write 'from\\to' there.");
        }
        if (below.Find(row => row.Cells.Take(side).Any(cell => AreAlike(cell, "to") || AreAlike(cell, "to state"))) is Row marked)
        {
            throw marked.Location.Error(
                "'to' beside the rows suggests a transposed matrix. Each row must hold the rates out of one state.");
        }
        MatrixBlock.CheckSize(Math.Min(below.Count, header.Cells.Length), header.Location);
        List<Row> rows = [];
        List<int> columns = [];
        var taken = new HashSet<int>();
        foreach (Row row in below)
        {
            int column = ColumnOf(row);
            if (column < 0 && (IsAside(row[side]) || !row.Cells.Any(CellNumbers.IsNumber)))
                continue;
            string? fault = column < 0
                ? "this row is for the " + Names.Unknown("state", row[side], header.Cells.Where(IsStateTitle))
                : row[side].ToLowerInvariant() is "sum" or "total"
                    ? $"{Names.Quote(row[side])} has a row and a column, like a state; remove the totals, or rename the state."
                : !taken.Add(column) ? $"the state {Names.Quote(row[side])} has two rows."
                : null;
            rows.Add(fault is null ? row : throw row.Location.Error(fault));
            columns.Add(column);
        }

        // What stands before the names, such as a row's number, is not part of the matrix, unless the names come last.
        int start = columns.Min() < side ? 0 : side + 1;
        var unused = new SortedSet<int>();
        for (int state = 0; state < rows.Count; state++)
            unused.UnionWith(BeyondExitRate(rows[state], columns[state], start, taken));
        rows.ForEach(row => CheckOtherColumns(row, start, taken, unused));
        SheetChain chain = new MatrixBlock(rows.ConvertAll(row => row[side]), rows, columns).Read();
        if (unused.Count > 0)
            chain.Notes.Add($"Columns not used: {Names.List(unused.Select(column => header[column]))}.");
        return chain;
    }

    // The states' own columns must add up to a negative diagonal, which leaves no room for another rate as large as that.
    private IEnumerable<int> BeyondExitRate(Row row, int diagonal, int start, HashSet<int> taken)
    {
        double? exitRate = -CellNumbers.Parse(row[diagonal])?.Value;
        return Enumerable.Range(0, row.Cells.Length).Where(column => exitRate > 0 && column >= start && column != side
            && !taken.Contains(column) && header[column] != "" && CellNumbers.Parse(row[column])?.Value >= exitRate);
    }

    private bool IsStateTitle(string cell, int column) => cell != "" && column != side;

    // A rate in a column that no row matches would be lost without a word.
    private void CheckOtherColumns(Row row, int start, HashSet<int> taken, SortedSet<int> unused)
    {
        for (int column = start; column < row.Cells.Length; column++)
        {
            if (column == side || taken.Contains(column) || !CellNumbers.IsNumber(row[column]))
                continue;

            // Without quotes, the end of 1,000 or 0,002 falls into the next column, whatever its title.
            bool isSplit = row.Separator == ',' && row[column] is ['0', >= '0' and <= '9', ..]
                && row[column - 1] is [_, ..] whole && whole.All(char.IsAsciiDigit);
            if (!isSplit && (IsAside(header[column]) || unused.Contains(column)))
                continue;
            throw isSplit || header[column] == ""
                ? row.Location.Error($"{Names.Quote(row[column])} has no state's name above it; look for a comma in a number.")
                : header.Location.Error($"the matrix is not square: the column {Names.Quote(header[column])} has no row. "
                    + "Add one, even for a state that is never left, or remove the column.");
        }
    }
}
