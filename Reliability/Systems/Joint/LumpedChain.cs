using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Joint;

/// <summary>
/// Builds a plant's chain until its first failure. A state says how many copies of each unit are in each of its states,
/// and only those that the plant can reach without failing are ever made.
/// </summary>
internal static class LumpedChain
{
    // Time and memory go with the transitions, of which a state has more the more units there are.
    private const int TransitionsPerState = 8, FewestTransitions = 1_000_000;

    /// <returns>Null as soon as it turns out to have more up states than the limit, or too many transitions.</returns>
    public static Chain? TryBuild(Plant plant, double horizon, int maxStates, CancellationToken cancellation) =>
        TryBuildWithLevels(plant, horizon, maxStates, cancellation)?.Chain;

    /// <summary>The same under the lowest of several demands, with the performance in each state but the last.</summary>
    public static (Chain Chain, double[] Performance)? TryBuildWithLevels(
        Plant plant, double horizon, int maxStates, CancellationToken cancellation)
    {
        if (plant.HasAges)
            return null;
        List<EventEpoch> epochs = EventEpoch.Of(plant.Chains, horizon);
        var space = new LumpedSpace(plant, epochs);
        var explorer = new Explorer(space, new StateTable(space.Variables), cancellation)
        {
            MaxStates = maxStates,
            MaxTransitions = Math.Max((long)TransitionsPerState * maxStates, FewestTransitions),
            EpochCount = epochs.Count,
            KeepsPerformance = true,
            IsUp = plant.Demand.IsMetBy,
        };
        if (!explorer.Run())
            return null;
        RateTerm[] terms =
            [.. Enumerable.Range(0, space.Rates.Count).Where(t => t == 0 || explorer.HasTransitions(t)).Select(explorer.Term)];
        ChainEvent[] events = [.. epochs.Select((epoch, index) => new ChainEvent(null, epoch.Times, explorer.EventMoves(index)))];
        return (new Chain(explorer.Initial(), terms, events), explorer.Performance());
    }
}
