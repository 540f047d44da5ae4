using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.StateSpaces;
using static System.FormattableString;

namespace MssPinn.Reliability.Systems.Dependence;

/// <summary>Gives each of a plant's groups its own chain, or finds out quickly that one of them can have none.</summary>
internal static class GroupChains
{
    // Time and memory go with the transitions, and with the counts that are kept for each state.
    private const int TransitionsPerState = 20, CountsPerState = 100;

    /// <param name="rules">The plant.</param>
    /// <param name="horizon">The mission time.</param>
    /// <param name="maxStates">The most states for all groups together, besides a few for each.</param>
    /// <param name="obstacle">Where it gives null, the reason, as the end of a sentence.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="countsCopies">False gives each copy a variable of its own, for the same results from more states.</param>
    /// <exception cref="ModelException">In a state that can be reached, a rate is not valid or delays of zero never end.</exception>
    public static List<ComponentGroup>? TryBuild(
        PlantRules rules, double horizon, int maxStates, out string? obstacle, CancellationToken cancellation,
        bool countsCopies = true)
    {
        // So many small groups cost no more than so many components do.
        const int FreeStates = 50;
        List<int[]> sets = rules.Groups();
        obstacle = sets.Select(set => Memory(rules, set)).FirstOrDefault(reason => reason is not null);
        var groups = new List<ComponentGroup>();
        for (int left = maxStates; obstacle is null && groups.Count < sets.Count;)
        {
            var layout = new PlantLayout(rules, sets[groups.Count], countsCopies);
            if (EventSchedule.Endless(layout, horizon) is not EventSchedule schedule)
            {
                obstacle = $"the events of {Describe(layout)} fall together, but into no common cycle";
                break;
            }
            var explorer = new GroupExplorer(new(layout, schedule.Epochs), new(layout.Variables), schedule, cancellation)
            {
                MaxStates = (int)Math.Min(left + FreeStates, (long)maxStates * CountsPerState / layout.SlotCount),
                MaxTransitions = (long)TransitionsPerState * (left + FreeStates),
                EpochCount = schedule.Epochs.Count,
            };
            if (!explorer.Run())
            {
                obstacle = $"the chain of {Describe(layout)} is too large";
                break;
            }
            groups.Add(explorer.ToGroup(NameOf(layout)));
            left -= Math.Max(0, explorer.StateCount - FreeStates);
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

    private static string NameOf(PlantLayout layout) =>
        layout.Members[0].Rules.Component.Name + (layout.Members.Length > 1 ? Invariant($" and {layout.Members.Length - 1} more") : "");

    private static string Describe(PlantLayout layout) => Names.Quote(layout.Members[0].Rules.Component.Name)
        + (layout.Members.Length > 1 ? Invariant($" and the {layout.Members.Length - 1:N0} more in its group") : "");
}
