using System.Runtime.InteropServices;
using MssPinn.Reliability.Formats.Spreadsheets;

namespace MssPinn.Reliability.Fitting.Reading;

/// <summary>
/// The columns that set parameters, and the distinct patterns of their values. Rows that share one share their chain.
/// </summary>
internal sealed class Covariates
{
    private readonly Dictionary<double[], int> numbers = new(new SameValues());

    // For each name, its column; and for a column of words, the word that sets it to 1.
    private readonly List<(string Name, Column Column, string? Word)> sources = [];

    /// <exception cref="ModelException">Two columns set one parameter.</exception>
    public Covariates(RecordTable table, RecordHeader header, Model model, IReadOnlyList<string> estimated, RecordNotes notes)
    {
        string[] parameters = [.. model.Parameters.Select(parameter => parameter.Name)];

        // Case is ignored only where that leaves no doubt.
        string? Named(string heading) => parameters.Contains(heading) ? heading
            : Array.FindAll(parameters, name => name.Equals(heading, StringComparison.OrdinalIgnoreCase)) is [string only]
                && !header.Row.Cells.Contains(only) ? only : null;

        foreach (Column column in header.Free)
        {
            if (Named(Heading.Name(column.Title)) is string name)
                sources.Add((name, column, null));
        }
        NumberColumns = [.. sources.Select(source => source.Column.Index)];
        Parameter[] unset = [.. model.Parameters.ExceptBy(sources.Select(source => source.Name), parameter => parameter.Name)];
        foreach (Column column in header.Free.Where(column => !NumberColumns.Contains(column.Index)))
            AddWords(table, column, unset, estimated, notes);

        Names = [.. sources.Select(source => source.Name)];
        if (Names.CountBy(name => name).FirstOrDefault(pair => pair.Value > 1).Key is string twice)
            throw header.Row.Location.Error($"two columns name the parameter '{twice}'; keep one.");
    }

    public readonly int[] NumberColumns;

    public readonly string[] Names;

    /// <summary>A value for each name. NaN stands for an empty cell.</summary>
    public readonly List<double[]> Patterns = [];

    /// <summary>Whether a column would set any of some parameters, by its name or by its words.</summary>
    public static bool Sets(Column column, string[] parameters) => parameters.Any(name =>
        name.Equals(Heading.Name(column.Title), StringComparison.OrdinalIgnoreCase)
        || (WordOf(name, column) is string word && column.Content.Values.Any(cell => Spelt(cell) == word)));

    /// <summary>"north" for the parameter maker_north and the column "Maker". Null if the parameter has no such name.</summary>
    public static string? WordOf(string parameter, Column column)
    {
        for (int i = 1; i < parameter.Length - 1; i++)
        {
            if (parameter[i] == '_' && Heading.Key(parameter[..i]) == column.Key)
                return Spelt(parameter[(i + 1)..]);
        }
        return null;
    }

    public string[] SetBy(Column column) => [.. sources.Where(source => source.Column == column).Select(source => source.Name)];

    /// <returns>The index of the row's pattern.</returns>
    public int Read(Row row, RecordSheet sheet)
    {
        var values = new double[sources.Count];
        for (int i = 0; i < values.Length; i++)
        {
            (string name, Column column, string? word) = sources[i];
            string cell = row[column.Index];
            values[i] = word is not null && Spelt(cell) == word ? 1
                : word is not null && cell is "None" ? 0
                : CellNumbers.IsMissing(cell) ? double.NaN
                : word is not null ? 0
                : cell.ToUpperInvariant() is "TRUE" or "YES" ? 1
                : cell.ToUpperInvariant() is "FALSE" or "NO" ? 0
                : cell.All(char.IsLetter) ? throw row.Location.Error(
                    $"{column.Quoted} must be a finite number, not {Expressions.Names.Quote(cell)}. For a column of words, give "
                    + $"the model a parameter such as '{name}_{Spelt(cell)}' in place of '{name}'.")
                : sheet.Number(row, column) + 0.0;
        }
        return Number(values);
    }

    /// <summary>The name of a covariate that a pattern lacks, if any.</summary>
    public string? Missing(int pattern) => Names.ElementAtOrDefault(Array.FindIndex(Patterns[pattern], double.IsNaN));

    /// <summary>A pattern with its empty cells taken from another.</summary>
    public int Filled(int pattern, int earlier) =>
        Number([.. Patterns[pattern].Zip(Patterns[earlier], (value, before) => double.IsNaN(value) ? before : value)]);

    // A parameter's name has an underscore, or nothing, where a word has a space or a hyphen. "A-" is not "A".
    private static string Spelt(string word) =>
        string.Concat(word.Where((c, i) => !(c is ' ' or '_' or '-' or '/' or '.' && i > 0 && i < word.Length - 1)))
            .ToLowerInvariant();

    private void AddWords(RecordTable table, Column column, Parameter[] unset, IReadOnlyList<string> estimated, RecordNotes notes)
    {
        Parameter[] alike = Array.FindAll(unset, parameter => WordOf(parameter.Name, column) is not null);
        if (alike.Length == 0)
            return;
        string[] words =
            [.. table.Records.Select(row => row[column.Index]).Where(cell => !CellNumbers.IsBlank(cell)).DistinctBy(Spelt)];
        HashSet<string> spelt = [.. words.Select(Spelt)];
        bool Occurs(Parameter parameter) => spelt.Contains(WordOf(parameter.Name, column)!);
        if (!alike.Any(Occurs))
            return;

        // One whose word never occurs is 0 throughout, unless it is a coefficient such as maker_effect.
        var added =
            alike.Where(parameter => Occurs(parameter) || (parameter.Value is 0 or 1 && !estimated.Contains(parameter.Name)))
            .Select(parameter => (parameter.Name, column, Word: WordOf(parameter.Name, column))).ToList();
        sources.AddRange(added);
        string[] baseline = [.. words.Where(word => !added.Exists(source => source.Word == Spelt(word)))];
        if (baseline.Length > 0)
        {
            notes.Add($"In the column {column.Quoted}, these words have no parameter, and so are the baseline: "
                + $"{Expressions.Names.List(baseline)}.");
        }
    }

    private int Number(double[] values)
    {
        if (!numbers.TryGetValue(values, out int number))
        {
            numbers[values] = number = Patterns.Count;
            Patterns.Add(values);
        }
        return number;
    }

    private sealed class SameValues : IEqualityComparer<double[]>
    {
        public bool Equals(double[]? x, double[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(double[] values)
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(values.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
