using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Sparse;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Written;

namespace MssPinn.Reliability.Formats.Doubts;

/// <summary>Finds a Weibull rate on a part that is repaired, whose author may expect the age to start afresh.</summary>
internal static class RepairedAgeing
{
    public static void Note(Model model, List<string> notes)
    {
        var found = new List<string>();
        Dictionary<string, double>? values = null;
        bool isOneLine = false;
        foreach (Component chain in model.Components)
        {
            if (!chain.WrittenTransitions.Any(transition => HasWeibull(transition.Rate))
                || Repeated(chain, values ??= model.ParameterValues()) is not var (from, to))
                continue;
            isOneLine |= found.Count == 0 && chain.OneLine is not null;
            found.Add($"from {Names.Quote(chain.StateNames[from])} to {Names.Quote(chain.StateNames[to])}"
                + (model.IsPlant ? $" in {Names.Quote(chain.Name)}" : ""));
        }
        if (found.Count == 0)
            return;
        string others = found.Count > 1 ? $", like those of {found.Count - 1} more of the components," : "";
        string keys = isOneLine ? "'life' in place of 'failureRate'" : "'after' in place of 'rate'";
        notes.Add($"The weibull rate {found[0]}{others} runs on mission time, so a repair leaves the part as old as it was. "
            + $"If it should be as good as new, write {keys}, which counts from entering the state.");
    }

    /// <summary>The first transition with a Weibull rate that lies on a cycle of transitions and moves.</summary>
    private static (int From, int To)? Repeated(Component chain, Dictionary<string, double> values)
    {
        var steps = new RateMatrixBuilder();
        var ageing = new List<(int From, int To)>();
        foreach (WrittenTransition transition in chain.WrittenTransitions)
        {
            // With the values in place, a shape of 1 is a constant, and a repair may turn out to have a rate of 0.
            Rate rate = transition.Rate.Bind(values);
            if (rate.Pieces.All(piece => piece.Formula is Number { Value: 0 }))
                continue;
            foreach (Branch branch in transition.Branches.Where(each => each.Probability > 0 && each.State != transition.From))
            {
                steps.Add(transition.From, branch.State, 1);
                if (HasWeibull(rate))
                    ageing.Add((transition.From, branch.State));
            }
        }
        foreach (Delay delay in chain.Delays)
            Array.ForEach(delay.Branches, branch => steps.Add(delay.From, branch.To, branch.Share));
        foreach (WrittenMove move in chain.WrittenEvents.SelectMany(happening => happening.Moves))
            steps.Add(move.From, move.To, move.Probability);

        int[] cycleOf = new StrongComponents(steps.Build(chain.StateCount)).Of;
        int first = ageing.FindIndex(step => cycleOf[step.From] == cycleOf[step.To]);
        return first < 0 ? null : ageing[first];
    }

    private static bool HasWeibull(Rate rate) => !rate.IsConstant && rate.Pieces.Any(piece => HasWeibull(piece.Formula));

    private static bool HasWeibull(Expression? formula) => formula switch
    {
        Operation(var op, var left, var right) => op == Operator.Weibull || HasWeibull(left) || HasWeibull(right),
        Conditional(_, var then, var otherwise) => HasWeibull(then) || HasWeibull(otherwise),
        _ => false,
    };
}
