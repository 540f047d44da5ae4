using MssPinn.Reliability;

namespace MssPinn.Cli.Reports.Models;

/// <summary>Cuts formulas down to what a cell of a table can hold.</summary>
internal static class ShortFormula
{
    private const int Longest = 600;
    private const int MostPieces = 12;

    public static string Of(string formula) => formula.Length > Longest ? $"{formula[..Longest]}..." : formula;

    public static string Of(ModelTransition transition) => transition.Pieces.Count <= MostPieces
        ? string.Join(", then ", transition.Pieces.Select(Piece))
        : $"{Piece(transition.Pieces[0])}, then {Digits.Exact(transition.Pieces.Count - 1)} more pieces";

    private static string Piece((string Formula, double Until) piece) =>
        Of(piece.Formula) + (double.IsFinite(piece.Until) ? $" until t = {Digits.Exact(piece.Until)}" : "");
}
