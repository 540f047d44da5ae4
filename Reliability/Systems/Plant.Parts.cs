using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.Systems.Structure;

namespace MssPinn.Reliability.Systems;

internal sealed partial class Plant
{
    // A plant of only the units that a part of another's structure reads. It has no map from components to units.
    private Plant(Plant whole, Node part)
    {
        Model = whole.Model;
        Demand = whole.Demand;
        DemandMix = whole.DemandMix;
        Profile = whole.Profile;
        UnitOf = [];
        var graph = new StructureGraph(part);
        Unit[] own =
            [.. graph.Inputs.Select(input => whole.signals[input.Input].Unit).Distinct().Order().Select(u => whole.units[u])];
        var chains = new Dictionary<int, int>();
        var renumbered = new Dictionary<int, Signal>();
        foreach (Unit unit in own)
        {
            if (chains.TryAdd(unit.Chain, Chains.Count))
                Chains.Add(whole.Chains[unit.Chain]);
            units.Add(new(unit.Name, chains[unit.Chain], unit.Performance, unit.Count, units.Count == 0 ? 0 : SlotCount)
            {
                Group = unit.Group,
            });
            Copy(unit.Signals[0], units.Count - 1);
        }
        foreach ((int u, Unit unit) in own.Index())
            unit.Signals[1..].ForEach(signal => Copy(signal, u));
        SetStructure(new Simplifier().Rewrite(graph, input => InputOf(renumbered[input.Input])));
        IsMonotone = signals.TrueForAll(GoesWithPerformance);

        void Copy(Signal signal, int unit) =>
            (renumbered[signal.Input] = AddSignal(unit, signal.Component, signal.State, signal.PerState)).Trend = signal.Trend;
    }

    /// <summary>The sets of components that depend on each other.</summary>
    public IReadOnlyList<ComponentGroup> Groups => [.. units.Select(unit => unit.Group).OfType<ComponentGroup>()];

    /// <summary>
    /// The modules in series: plants that share no unit, and the least of whose performances is this one's. So it is up until the
    /// first of them fails. There may be only one.
    /// </summary>
    public List<Plant> SeriesModules() =>
        Series.Split(Structure, input => signals[input.Input].Unit).ConvertAll(part => new Plant(this, part));
}
