using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Formats.Spreadsheets;

/// <summary>A row's cells, without their quotes or the spaces around them.</summary>
internal sealed record Row(string[] Cells, char Separator, SourceLocation Location)
{
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";

    public int Line => Location.Line;

    /// <summary>A cell in quotes may run on over several lines.</summary>
    public int LastLine { get; init; } = Location.Line;

    public bool IsBlank => Array.TrueForAll(Cells, cell => cell == "");

    /// <summary>It starts with "# ". A name such as "# 2" is told from that by the numbers beside it.</summary>
    public bool IsComment => this[0] is "#" or ['#', ' ', ..] && (Separator == ' ' || !Cells.Any(CellNumbers.IsNumber));

    /// <summary>Those of the whole sheet.</summary>
    public IReadOnlySet<(int Line, int Column)>? ZeroFormulas { get; init; }

    public bool IsFormulaOfZero(int column) => ZeroFormulas?.Contains((Line, column)) == true;

    /// <summary>Whether it is the header again, as where two lists were joined, or the lower half of merged headings.</summary>
    public bool Repeats(Row header) =>
        Cells.Where((cell, column) => cell != "" && cell == header[column]).Count() is int same
        && same >= Math.Min(2, header.Cells.Count(cell => cell != "")) && !Cells.Any(CellNumbers.IsNumber);
}
