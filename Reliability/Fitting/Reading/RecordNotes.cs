using static System.FormattableString;

namespace MssPinn.Reliability.Fitting.Reading;

/// <summary>What the reading of some records assumed and left out.</summary>
internal sealed class RecordNotes
{
    private readonly OrderedDictionary<string, (int Count, int FirstLine)> counts = [];
    private readonly List<string> notes = [];
    private readonly List<string> warnings = [];

    /// <summary>Signs that the sheet may not have been read as it was meant.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>What was assumed, and then a count of every kind of row that was passed over.</summary>
    public IEnumerable<string> All => notes.Concat(counts.Select(pair => pair.Value.Count == 1
        ? Invariant($"{pair.Key}: 1, on line {pair.Value.FirstLine}.")
        : Invariant($"{pair.Key}: {pair.Value.Count:N0}, the first on line {pair.Value.FirstLine}.")));

    public void Add(string note) => notes.Add(note);

    public void Warn(string warning) => warnings.Add(warning);

    /// <summary>Counts a row among those that a note tells of.</summary>
    public void Count(string kind, int line) =>
        counts[kind] = counts.TryGetValue(kind, out var seen) ? (seen.Count + 1, Math.Min(seen.FirstLine, line)) : (1, line);
}
