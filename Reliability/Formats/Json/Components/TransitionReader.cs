using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Expressions.Parsing;
using MssPinn.Reliability.Formats.Common;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Json.Values;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Uncertainty;
using MssPinn.Reliability.Models.Written;

namespace MssPinn.Reliability.Formats.Json.Components;

/// <summary>Reads a chain's transitions, and gathers them into the terms of Q.</summary>
internal sealed class TransitionReader(StateReader states, ReadContext context)
{
    private readonly Dictionary<(string Key, int State), string> needs = [];
    private int count;

    public static string[] Keys => ["from", "to", "rate", "after", "when", "crew", "spare", "cost", "description"];

    /// <summary>Those that have a rate.</summary>
    public readonly List<WrittenTransition> Transitions = [];

    /// <summary>Those that have a delay.</summary>
    public readonly List<WrittenDelay> Delays = [];

    /// <summary>Leaves out those that read the plant, which have no rate of their own.</summary>
    public static List<RateTerm> ToTerms(
        IEnumerable<WrittenTransition> transitions, int stateCount, ReadContext context, SourceLocation location)
    {
        var terms = new TermCollector();
        foreach (WrittenTransition transition in transitions.Where(each => each.When is null && !each.Rate.ReadsPlant))
        {
            foreach (Branch branch in transition.Branches.Where(to => to.State != transition.From))
            {
                if (branch.Formula is Number)
                    terms.Add(transition.From, branch.State, transition.Rate, branch.Probability);
                else
                    terms.Add(transition.From, branch.State, transition.Rate.Times(branch.Formula));
            }
        }
        return terms.Build(stateCount, context.Options, location);
    }

    public void Read(Element element)
    {
        Fields transition = element.Fields("a transition", Keys);
        int from = states.Find(transition, "from");
        Branch[] branches = states.ReadBranches(transition.Required("to"), "'to'", "branch", ParameterRole.Branch);
        string route = $"from {states.Quote(from)} to {string.Join(" or ", branches.Select(to => states.Quote(to.State)))}";
        List<string?> descriptions = [transition.Description];
        WrittenStep step;
        if (transition["after"] is Element after)
        {
            transition.Forbid($"beside 'after'. For a rate and a delay {route} that race, write two transitions", "rate");
            step = new DelayReader(after, $"the delay {route}{context.Owner}", context).Read(from, branches);
        }
        else
        {
            Element written = transition["rate"]
                ?? throw element.Location.Error("a transition needs the key 'rate', or 'after' for a delay.");
            Rate rate = RateReader.Read(written, $"the rate {route}{context.Owner}", context, descriptions);
            step = new WrittenTransition(from, branches, rate, element.Location);
            if (branches is [var only] && only.State == from && transition["cost"] is null && transition["crew"] is null)
                context.Notes.Add($"The transition from {states.Quote(from)} to itself{context.Owner} has no effect.");
        }

        CheckOneNeed(transition, "crew", from);
        CheckOneNeed(transition, "spare", from);
        step = context.Resources.Assign(step, transition, context) with
        {
            Order = count++,
            Cost = context.Cost(transition),
            Description = PartDescriptions.Join(descriptions),
        };
        WrittenStep? kept = transition["when"] is Element when ? Under(when, step, $"'when' {route}{context.Owner}") : step;
        if (kept is WrittenDelay delay)
            Delays.Add(delay);
        else if (kept is WrittenTransition withRate)
            Transitions.Add(withRate);
    }

    // A copy in a state is one job, and orders one spare.
    private void CheckOneNeed(Fields transition, string key, int from)
    {
        if (transition[key] is not Element element || element.Text($"'{key}'") is not string name)
            return;
        if (!needs.TryAdd((key, from), name) && needs[(key, from)] != name)
        {
            throw element.Location.Error($"the transitions from {states.Quote(from)}{context.Owner} name two {key}s, "
                + $"{Names.List([needs[(key, from)], name])}. A copy in one state can wait for only one; add a state.");
        }
    }

    /// <returns>The step with its condition, or null if it can never happen.</returns>
    private WrittenStep? Under(Element when, WrittenStep step, string what)
    {
        var scope = new FormulaScope(context.Values.Keys, context.Readings) { PrefersPlant = true };
        Expression condition = when.Value is string text
            ? ExpressionParser.Parse(text, scope, what, when.Location)
            : throw when.Not("'when'", "a condition in quotes");
        context.NoteUse(condition, what, ParameterRole.Frame);
        if (condition.DependsOnTime)
        {
            if (step is not WrittenTransition { Crew: WrittenStep.None } transition)
            {
                throw when.Location.Error($"{what} cannot depend on time beside 'after' or 'crew'. "
                    + "Let an event move another component at that time, and read its state.");
            }
            Rate gated = transition.Rate.Select(formula => Conditional.Of(condition, formula, new Number(0)));
            return transition with { Rate = Jumps.CutInTime(gated, context.Values) };
        }
        return condition.Bind(context.Values) switch
        {
            Number { Value: double.NaN } => throw when.Location.Error($"{what} is not a number; look for 0/0."),
            Number { Value: not 0 } => step,
            Number when step is { Crew: WrittenStep.None, Spare: WrittenStep.None } => null,
            _ => step with { When = condition },
        };
    }
}
