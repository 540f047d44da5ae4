namespace MssPinn.Reliability;

/// <summary>One sheet of a workbook, as <see cref="LoadOptions.WorkbookReader"/> gives it.</summary>
/// <param name="name">The name on its tab.</param>
/// <param name="rows">Its rows from the first, empty ones too, so that errors name the right one.</param>
public sealed class Worksheet(string name, IEnumerable<IReadOnlyList<string>> rows)
{
    /// <summary>The name on its tab.</summary>
    public string Name => name;

    /// <summary>
    /// Each row's cells as text: numbers with a decimal point and all their digits, dates as in ISO 8601, and durations as
    /// 36:00:00. They are enumerated once, before the next sheet is asked for. An <see cref="InvalidDataException"/> from them
    /// refuses this sheet, which matters only if it is the one to be read.
    /// </summary>
    public IEnumerable<IReadOnlyList<string>> Rows => rows;

    /// <summary>
    /// Whether the cell in a row and a column, counted from 0, is a formula. It is asked of the row that was given last, so that
    /// a note can tell of rates whose formulas have the value 0.
    /// </summary>
    public Func<int, int, bool>? IsFormula { get; init; }
}
