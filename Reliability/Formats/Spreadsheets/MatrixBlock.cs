using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Spreadsheets;

/// <summary>A square block of cells taken as a rate matrix: for each state, its name, its row and its column.</summary>
internal sealed class MatrixBlock(List<string> names, List<Row> rows, List<int> columns)
{
    // The rates were rounded for display too. But one such as 2 or 0.1, with a single digit, is most likely exact to this share.
    private const double MostRounding = 0.01;
    private const double Exact = 1e-12;

    private readonly Displayed[] diagonal = new Displayed[names.Count];
    private readonly Displayed[] rowSums = new Displayed[names.Count], columnSums = new Displayed[names.Count];
    private bool hasFraction;

    /// <summary>Rows may stop short, so a matrix can have far more cells than its file.</summary>
    public static void CheckSize(int stateCount, SourceLocation location)
    {
        if ((long)stateCount * stateCount > Limits.Items)
            throw location.Error(Invariant($"the matrix holds more than the limit of {Limits.Items:N0} cells."));
    }

    /// <exception cref="ModelException">The cells are not rates from the row's state to the column's.</exception>
    public SheetChain Read()
    {
        var numbers = new CellNumbers(rows.SelectMany(row => columns.Select(column => row[column])), rows[0].Separator);
        var rates = new RateMatrixBuilder();
        for (int from = 0; from < names.Count; from++)
        {
            for (int to = 0; to < names.Count; to++)
            {
                string cell = rows[from][columns[to]];
                if (CellNumbers.IsBlank(cell) || cell == "0" || (from == to && cell is "x" or "X" or "*"))
                    continue;
                string what = $"the rate from {Names.Quote(names[from])} to {Names.Quote(names[to])}";
                Displayed number = numbers.Read(cell, what, rows[from].Location);
                if (number.Value < 0 && from != to)
                    throw rows[from].Location.Error(Invariant($"{what} is negative ({number.Value}); only the diagonal can be."));
                Add(from, to, number);
                rates.Add(from, to, number.Value);
            }
        }
        CheckForProbabilities();
        CheckDiagonal();
        string[] coarse = [.. names.Where((_, state) => diagonal[state].Value < 0
            && Math.Abs(diagonal[state].Value + rowSums[state].Value) > diagonal[state].Rounding + Exact * rowSums[state].Value)];
        List<string> notes = coarse.Length == 0 ? []
            : [$"The diagonal shows that the rates out of {Names.List(coarse)} were rounded; save the sheet with more digits."];
        var offDiagonal = rows.SelectMany((row, from) => columns.Where((_, to) => to != from).Select(column => (row, column)));
        if (rows[0].ZeroFormulas is not null && ZeroFormulas.Note(offDiagonal) is string zeros)
            notes.Add(zeros);
        return new(names, rates.Build(names.Count), notes);
    }

    private void Add(int from, int to, Displayed number)
    {
        hasFraction |= number.Value is > 0 and < 1;
        if (from == to)
        {
            diagonal[from] = number;
            return;
        }
        double rounding = number.Value > 19 * number.Rounding ? number.Rounding : MostRounding * number.Value;
        rowSums[from] = new(rowSums[from].Value + number.Value, rowSums[from].Rounding + rounding);
        columnSums[to] = new(columnSums[to].Value + number.Value, columnSums[to].Rounding + rounding);
    }

    private void CheckForProbabilities()
    {
        if (Array.Exists(diagonal, entry => entry.Value < 0))
            return;
        bool hasPositive = Array.Exists(diagonal, entry => entry.Value > 0);
        if (hasPositive ? SumsToOne(rowSums) || SumsToOne(columnSums) : hasFraction && SumsToOne(rowSums))
        {
            throw rows[0].Location.Error(
                "this looks like a matrix of probabilities, since each state's numbers sum to 1. A rate counts "
                + "events per unit of time; if these are rates, put each row's negative sum on the diagonal.");
        }

        bool SumsToOne(Displayed[] sums) => sums.Zip(diagonal).All(pair => Math.Abs(pair.First.Value + pair.Second.Value - 1)
            <= pair.First.Rounding + Math.Min(pair.Second.Rounding, MostRounding) + Exact);
    }

    private void CheckDiagonal()
    {
        // Rounding to few digits can let both ways fit. An exact fit then decides.
        int misfit = Misfit(rowSums, rounded: true);
        if ((misfit >= 0 && Misfit(columnSums, rounded: true) < 0)
            || (Misfit(rowSums, rounded: false) >= 0 && Misfit(columnSums, rounded: false) < 0))
        {
            throw rows[0].Location.Error("the matrix looks transposed: its columns sum to zero, and its rows do not. "
                + "Each row must hold the rates out of one state.");
        }
        if (misfit >= 0)
        {
            throw rows[misfit].Location.Error(
                Invariant($"the diagonal entry of {Names.Quote(names[misfit])} is {diagonal[misfit].Value}; ")
                + "it must be blank, zero, "
                + Invariant($"or the negative sum of the row's rates, {0 - rowSums[misfit].Value:G10}.")
                + (diagonal[misfit].Value > 0 ? " A positive one suggests a matrix of probabilities." : ""));
        }
    }

    private int Misfit(Displayed[] sums, bool rounded)
    {
        for (int state = 0; state < names.Count; state++)
        {
            (double entry, double rounding) = diagonal[state];
            double allowed = Exact * sums[state].Value + (rounded ? rounding + sums[state].Rounding : 0);
            if (entry > 0 || (entry < 0 && Math.Abs(entry + sums[state].Value) > allowed))
                return state;
        }
        return -1;
    }
}
