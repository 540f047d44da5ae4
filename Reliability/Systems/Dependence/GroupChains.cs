using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Expressions;
using static System.FormattableString;

namespace MssPinn.Reliability.Systems.Dependence;

/// <summary>Gives each of a plant's groups its own chain, or finds out quickly that one of them can have none.</summary>
internal static class GroupChains
{
    // Time and memory go with the transitions, with the counts that are kept for each state, and with the phases to solve. These
    // are what each state of the limit allows.
    private const double Transitions = 2.5, Counts = 50, EntriesOverPhases = 100;

    // A group of this size costs no more than a few independent components do, however many there are.
    private const int FreeStates = 200;

    /// <param name="rules">The plant.</param>
    /// <param name="horizon">The mission time.</param>
    /// <param name="maxStates">The most states for all groups together, besides a few for each.</param>
    /// <param name="obstacle">Where it gives null, the reason, as the end of a sentence.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="countsCopies">False gives each copy a variable of its own, for the same results from more states.</param>
    /// <exception cref="ModelException">
    /// In a state that can be reached, a rate is not valid or delays of zero never end.
    /// </exception>
    public static List<ComponentGroup>? TryBuild(
        PlantRules rules, double horizon, int maxStates, out string? obstacle, CancellationToken cancellation,
        bool countsCopies = true)
    {
        List<int[]> sets = rules.Groups();
        obstacle = sets.Select(set => Memory(rules, set)).FirstOrDefault(reason => reason is not null);
        var groups = new List<ComponentGroup>();
        for (double left = maxStates; obstacle is null && groups.Count < sets.Count;)
        {
            var layout = new PlantLayout(rules, sets[groups.Count], countsCopies);
            if (EventSchedule.Endless(layout, horizon) is not EventSchedule schedule)
            {
                obstacle = $"the events of {Describe(layout)} fall together, but into no common cycle";
                break;
            }
            var explorer = new GroupExplorer(new(layout, schedule.Epochs), new(layout.Variables), schedule, cancellation)
            {
                MaxStates = (int)Math.Min(left + FreeStates, Counts * maxStates / layout.SlotCount),
                MaxTransitions = (long)(Transitions * (left + FreeStates)),
                EpochCount = schedule.Epochs.Count,
            };
            if (!explorer.Run())
            {
                obstacle = $"the chain of {Describe(layout)} is too large";
                break;
            }
            groups.Add(explorer.ToGroup(NameOf(layout)));
            double size = Math.Max(explorer.StateCount, explorer.TransitionCount / Transitions);
            if (size > FreeStates)
                left -= Math.Max(size, EntriesOf(groups[^1].Chain, horizon) / EntriesOverPhases) - FreeStates;
            if (left < 0)
                obstacle = $"the chain of {Describe(layout)} is too large for so many events and changes of its rates";
        }
        return obstacle is null ? groups : null;
    }

    /// <summary>Why a group's future depends on more than its state, or null if it does not.</summary>
    private static string? Memory(PlantRules rules, int[] group)
    {
        foreach (Rule rule in group.SelectMany(component => rules.Components[component].Rules))
        {
            if (rule.Law is not null)
                return $"{rule.Description} is not exponential, and that component is not independent";
            if (rule.Spare >= 0 && rules.Model.Spares[rule.Spare] is { LeadTime.Limit: > 0 } spare
                && ComponentRules.RateOf(spare.LeadTime) is null)
                return $"the lead time of {Names.Quote(spare.Name)} is not exponential";
        }
        return null;
    }

    private static double EntriesOf(Chain chain, double horizon) => chain.IsHomogeneous ? 0
        : (chain.StateCount + chain.Terms.Sum(term => (double)term.Weights.EntryCount))
            * chain.Phases(horizon).Sum(phase => phase.Generator.IsConstant ? 1 : phase.CellEnds.Length);

    private static string NameOf(PlantLayout layout) =>
        layout.Members[0].Rules.Component.Name
            + (layout.Members.Length > 1 ? Invariant($" and {layout.Members.Length - 1} more") : "");

    private static string Describe(PlantLayout layout) => Names.Quote(layout.Members[0].Rules.Component.Name)
        + (layout.Members.Length > 1 ? Invariant($" and the {layout.Members.Length - 1:N0} more in its group") : "");
}
