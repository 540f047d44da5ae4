using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Expressions.Parsing;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Json.Values;
using MssPinn.Reliability.Models.Uncertainty;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Json.Components;

/// <summary>Reads a rate: a number, a formula or a list of pieces.</summary>
internal static class RateReader
{
    public static string[] PieceKeys => ["until", "rate", "description"];

    /// <param name="written">What stands under the key.</param>
    /// <param name="what">How messages name it.</param>
    /// <param name="context">Its owner's.</param>
    /// <param name="descriptions">Takes those of its pieces.</param>
    public static Rate Read(Element written, string what, ReadContext context, List<string?> descriptions)
    {
        if (written.Value is not Element[] { Length: > 0 } list)
            return ReadFormula(written, what, context);

        var pieces = new List<RatePiece>(list.Length);
        double start = 0;
        for (int i = 0; i < list.Length; i++)
        {
            Fields piece = list[i].Fields($"a piece of {what}", PieceKeys);
            bool isLast = i == list.Length - 1;
            if (isLast)
                piece.Forbid("when it is the last, which holds for the rest of time", "until");
            double until = isLast ? double.PositiveInfinity
                : context.Number(piece.Required("until"), "'until'", ParameterRole.Frame).Positive();
            if (until <= start)
                throw piece.Location.Error(Invariant($"the pieces of {what} are out of order: 'until' {until} follows {start}."));
            foreach (RatePiece part in ReadFormula(piece.Required("rate"), what, context).Pieces)
            {
                if (part.Until > start && start < until)
                    pieces.Add(part with { Until = start = Math.Min(part.Until, until) });
            }
            descriptions.Add(piece.Description);
        }
        return new(pieces, what, written.Location);
    }

    private static Rate ReadFormula(Element element, string what, ReadContext context)
    {
        Expression formula = element.Value switch
        {
            double number => new Number(number),
            string text => ExpressionParser.Parse(text, new(context.Values.Keys, context.Readings), what, element.Location),
            _ => throw element.Not(what, "a number, an expression in quotes or a list of pieces"),
        };
        context.NoteUse(formula, what, ParameterRole.Rate);
        Rate rate = Jumps.CutInTime(new([new(double.PositiveInfinity, formula)], what, element.Location), context.Values);
        rate.Bind(context.Values);
        return rate;
    }
}
