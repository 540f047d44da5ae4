using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Common;
using MssPinn.Reliability.Models;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Json;

/// <summary>Reads a chain's transitions, and gathers them into the terms of Q.</summary>
internal sealed class TransitionReader(StateReader states, ReadContext context)
{
    public static string[] Keys => ["from", "to", "rate", "after", "cost", "description"];

    public static string[] PieceKeys => ["until", "rate", "description"];

    /// <summary>Those that have a rate.</summary>
    public List<WrittenTransition> Transitions { get; } = [];

    /// <summary>Those that have a delay.</summary>
    public List<WrittenDelay> Delays { get; } = [];

    public void Read(Element element)
    {
        Fields transition = element.Fields("a transition", Keys);
        int from = states.Find(transition, "from");
        Branch[] branches = states.ReadBranches(transition.Required("to"), "'to'", "branch", ParameterRole.Branch);
        string route = $"from {states.Quote(from)} to {string.Join(" or ", branches.Select(to => states.Quote(to.State)))}";
        if (transition["after"] is Element after)
        {
            transition.Forbid($"beside 'after'. For a rate and a delay {route} that race, write two transitions", "rate");
            WrittenDelay delay = new DelayReader(after, $"the delay {route}{context.Owner}", context).Read(from, branches);
            Delays.Add(delay with { Description = transition.Description, Cost = context.Cost(transition) });
            return;
        }
        if (transition["rate"] is null)
            throw element.Location.Error("a transition needs the key 'rate', or 'after' for a delay.");

        List<string?> descriptions = [transition.Description];
        Rate rate = ReadRate(transition.Required("rate"), $"the rate {route}{context.Owner}", descriptions);
        if (branches is [var only] && only.State == from && transition["cost"] is null)
            context.Notes.Add($"The transition from {states.Quote(from)} to itself{context.Owner} has no effect.");
        Transitions.Add(new(from, branches, rate, element.Location)
        {
            Cost = context.Cost(transition),
            Description = PartDescriptions.Join(descriptions),
        });
    }

    public List<RateTerm> ToTerms(IEnumerable<WrittenTransition> transitions, SourceLocation location)
    {
        var terms = new TermCollector();
        foreach (WrittenTransition transition in transitions)
        {
            foreach (Branch branch in transition.Branches)
            {
                if (branch.State == transition.From)
                    continue;
                if (branch.Formula is Number)
                    terms.Add(transition.From, branch.State, transition.Rate, branch.Probability);
                else
                    terms.Add(transition.From, branch.State, Times(branch.Formula, transition.Rate));
            }
        }
        return terms.Build(states.Count, context.Options, location);
    }

    private static Rate Times(Expression factor, Rate rate) => rate with
    {
        Pieces = [.. rate.Pieces.Select(p => p with { Formula = Expression.Apply(Operator.Multiply, factor, p.Formula) })],
    };

    private Rate ReadRate(Element written, string what, List<string?> descriptions)
    {
        if (written.Value is not Element[] { Length: > 0 } list)
            return new([new(double.PositiveInfinity, ReadFormula(written, what))], what, written.Location);

        var pieces = new RatePiece[list.Length];
        for (int i = 0; i < list.Length; i++)
        {
            Fields piece = list[i].Fields($"a piece of {what}", PieceKeys);
            bool isLast = i == list.Length - 1;
            if (isLast)
                piece.Forbid("when it is the last, which holds for the rest of time", "until");
            double until = isLast ? double.PositiveInfinity
                : context.Number(piece.Required("until"), "'until'", ParameterRole.Frame).Positive();
            if (i > 0 && until <= pieces[i - 1].Until)
            {
                throw piece.Location.Error(
                    Invariant($"the pieces of {what} are out of order: 'until' {until} follows {pieces[i - 1].Until}."));
            }
            pieces[i] = new(until, ReadFormula(piece.Required("rate"), what));
            descriptions.Add(piece.Description);
        }
        return new(pieces, what, written.Location);
    }

    private Expression ReadFormula(Element element, string what)
    {
        Expression formula = element.Value switch
        {
            double number => new Number(number),
            string text => ExpressionParser.ParseRate(text, context.Values.Keys, what, element.Location),
            _ => throw element.Not(what, "a number, an expression in quotes or a list of pieces"),
        };
        context.NoteUse(formula, what, ParameterRole.Rate);
        new Rate([new(double.PositiveInfinity, formula)], what, element.Location).Bind(context.Values);
        return formula;
    }
}
