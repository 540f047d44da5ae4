using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Spreadsheets;

/// <summary>A script saves 0 with each formula, and a program that opens and saves the workbook may leave it there.</summary>
internal static class ZeroFormulas
{
    /// <param name="cells">Those in which a wrong 0 would matter, such as rates.</param>
    /// <returns>Null if none is a formula with the value 0.</returns>
    public static string? Note(IEnumerable<(Row Row, int Column)> cells)
    {
        (Row Row, int Column)[] zeros = [.. cells.Where(cell => cell.Row.IsFormulaOfZero(cell.Column))];
        if (zeros is not [var (row, column), ..])
            return null;
        string first = CellAddress.Of(row.Line - 1, column);
        return (zeros.Length == 1
                ? $"The formula in cell {first} has the value 0. "
                : Invariant($"{zeros.Length:N0} formulas have the value 0, the first in cell {first}. "))
            + $"If a script wrote the workbook, that may be no result at all. {CellAddress.HowToRecalculate}";
    }
}
