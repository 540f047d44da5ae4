using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Common;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Spreadsheets;

/// <summary>Reads the rows under a header of from, to and rate. The states are named by their first appearance.</summary>
internal sealed class TransitionList(Sheet sheet, ListHeader header)
{
    private readonly Row titles = sheet.Rows[header.Row];
    private readonly Dictionary<string, State> states = [];
    private readonly RateMatrixBuilder rates = new();
    private readonly List<string> notes = [];
    private bool hasSelfLoop, hasFraction;

    // It is -1 if there is none.
    private int UnitColumn { get; } =
        Array.FindIndex(sheet.Rows[header.Row].Cells, title => title.Contains("unit", StringComparison.OrdinalIgnoreCase));

    public SheetChain Read()
    {
        List<Row> rows = sheet.Rows[(header.Row + 1)..].FindAll(row => !IsSkipped(row));
        int last = rows.FindLastIndex(row => row.Cells.Count(cell => cell != "") > 1);
        if (last < 0)
            throw titles.Location.Error("there are no transitions under this header.");
        var numbers = new CellNumbers(rows.Select(row => row[header.Rate]), sheet.Separator);
        CheckUnits(rows[..(last + 1)]);
        rows[..(last + 1)].ForEach(row => ReadRow(row, numbers));

        if (last + 1 < rows.Count)
            PassOverRemarks(rows[last + 1], numbers);
        if (hasSelfLoop && SingleChain.LooksLikeProbabilities(states.Values.Select(state => state.Leaving), hasFraction))
        {
            throw titles.Location.Error("each state's numbers, with the one to itself, sum to 1: these are probabilities. "
                + "A rate counts events per unit of time.");
        }
        CheckSpelling();
        AddNotes();
        if (ZeroFormulas.Note(rows.Select(row => (row, header.Rate))) is string zeros)
            notes.Add(zeros);
        var chain = new SheetChain([.. states.Keys], rates.Build(states.Count), notes);
        RateUnits.Note(Headings(rows[..(last + 1)]), sheet.Rows.Take(header.Row).SelectMany(row => row.Cells), chain);
        return chain;
    }

    // What speaks of the rates alone: their title, a row of units under it, and a column of units.
    private IEnumerable<string> Headings(List<Row> rows) =>
        sheet.Rows.Skip(header.Row).TakeWhile(IsSkipped).Select(row => row[header.Rate])
            .Concat(UnitColumn == header.Rate ? [] : rows.Select(row => row[UnitColumn])).Distinct();

    // A column of units may also name pieces of equipment, so only what looks like a unit of rate counts.
    private void CheckUnits(List<Row> rows)
    {
        int column = UnitColumn;
        string? first = null;
        foreach (Row row in column < 0 || column == header.Rate ? [] : rows)
        {
            string unit = string.Concat(row[column].Split()).ToLowerInvariant().Replace("per", "/", StringComparison.Ordinal);
            unit = unit.TrimStart('1', '/').TrimEnd('s');
            unit = unit switch { "hour" or "hr" => "h", "day" => "d", "year" or "yr" => "y", "minute" => "min", _ => unit };
            if (unit is "h" or "d" or "y" or "min" or "second" or "week" or "month" or "fit" && unit != (first ??= unit))
                throw row.Location.Error($"the unit {Names.Quote(row[column])} differs from those above; rates must share one.");
        }
    }

    // Remarks may follow the table. But the start of a state's name is a row cut short, and a name that runs on to a
    // number is a row with another separator.
    private void PassOverRemarks(Row first, CellNumbers numbers)
    {
        string[] words = first[header.From].Split(';', ',', '\t', ' ');
        if (states.Keys.Any(name => name.StartsWith(first[header.From], StringComparison.Ordinal))
            || (states.ContainsKey(words[0]) && CellNumbers.IsNumber(words[^1])))
            ReadRow(first, numbers);
        notes.Add($"From line {first.Location.Line}, {Names.Quote(first[header.From])}, the sheet is taken as remarks.");
    }

    // Empty rows and rows of units, totals, comments, and the header again where two lists were joined.
    private bool IsSkipped(Row row) =>
        (CellNumbers.IsBlank(row[header.From]) && CellNumbers.IsBlank(row[header.To]) && !CellNumbers.IsNumber(row[header.Rate]))
        || ((row[header.To] == "" || row[header.To] == row[header.From])
            && row.Cells.First(cell => cell != "").ToLowerInvariant() is "total" or "sum")
        || (row[0] is "#" or ['#', ' ', ..] && !CellNumbers.IsNumber(row[header.Rate]))
        || (row[header.From] == titles[header.From] && row.Repeats(titles));

    private void ReadRow(Row row, CellNumbers numbers)
    {
        foreach (int column in (ReadOnlySpan<int>)[header.From, header.To, header.Rate])
        {
            if (row[column] == "")
                throw row.Location.Error($"this row has nothing in the column {Names.Quote(titles[column])}.");
        }
        CheckSplitNumber(row);
        string what = $"the rate from {Names.Quote(row[header.From])} to {Names.Quote(row[header.To])}";
        double rate = numbers.Read(row[header.Rate], what, row.Location).Value;
        if (rate < 0)
            throw row.Location.Error(Invariant($"{what} is negative ({rate}); a rate must be zero or more."));

        State from = Find(row[header.From], row), to = Find(row[header.To], row);
        rates.Add(from.Index, to.Index, rate);
        from.Leaving += rate;
        to.IsEntered = true;
        hasSelfLoop |= from == to;
        hasFraction |= rate is > 0 and < 1;
    }

    // Without quotes, 0,001 and 1,000 fall into two cells, and the first would pass for the rate.
    private void CheckSplitNumber(Row row)
    {
        string whole = row[header.Rate], rest = row[header.Rate + 1];
        if (sheet.Separator == ',' && whole.All(char.IsAsciiDigit) && rest is [>= '0' and <= '9', ..]
            && CellNumbers.IsNumber($"{whole},{rest}")
            && (titles[header.Rate + 1] == "" || row.Cells.Length > titles.Cells.Length || (whole == "0" && rest != "0")
                || rest is ['0', >= '0' and <= '9', ..]))
        {
            throw row.Location.Error(
                $"the rate {Names.Quote($"{whole},{rest}")} is ambiguous: the comma may mark decimals, thousands "
                + $"or the next cell. Write it with a decimal point, as {whole}.0 if the cell ends there.");
        }
    }

    private State Find(string name, Row row)
    {
        if (!states.TryGetValue(name, out State? state))
            states[name] = state = new(states.Count, row.Location);
        return state;
    }

    // Names such as "Ab" and "aB" are in real use, so case matters. But a pair that splits one state's ways in and out is a slip.
    private void CheckSpelling()
    {
        foreach (var alike in states.GroupBy(pair => Spelling(pair.Key)))
        {
            if (alike.ToArray() is not [var first, var second])
                continue;
            string pair = $"{Names.Quote(first.Key)} and {Names.Quote(second.Key)} differ only in case, spacing or a final point";
            if (alike.Any(each => !each.Value.IsEntered || each.Value.Leaving == 0))
                throw second.Value.Location.Error($"the states {pair}; spell one state one way, or name two more distinctly.");
            if (notes.Count < 10)
                notes.Add($"The states {pair}, and are taken as two.");
        }
    }

    // A column of numbered states may have been saved as 1.0, 2.0.
    private static string Spelling(string name) =>
        string.Concat((name is [.. var whole, '.', '0'] ? whole : name.TrimEnd('.')).Split()).ToUpperInvariant();

    private void AddNotes()
    {
        string[] unreached = [.. states.Where(pair => pair.Value is { IsEntered: false, Index: > 0 }).Select(pair => pair.Key)];
        if (unreached.Length > 0)
            notes.Add($"No transition enters {Names.List(unreached)}; check the spelling.");
        string[] final = [.. states.Where(pair => pair.Value.Leaving == 0).Select(pair => pair.Key)];
        if (final.Length > 0)
            notes.Add($"No transition leaves {Names.List(final)}.");
        if (hasSelfLoop)
            notes.Add("A transition from a state to itself has no effect.");
        string[] unused =
            [.. titles.Cells.Where((title, i) => title != "" && i != header.From && i != header.To && i != header.Rate)];
        if (unused.Length > 0)
            notes.Add($"Columns not used: {Names.List(unused)}.");
    }

    private sealed class State(int index, SourceLocation location)
    {
        public int Index => index;

        public SourceLocation Location => location;

        public double Leaving;

        public bool IsEntered;
    }
}
