using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Joint;

namespace MssPinn.Reliability.Measures.Plants;

/// <summary>The measures that follow from the state probabilities of independent units, however those are known.</summary>
internal abstract class UnitsHistory(Plant plant, PlantOutage? outage) : History
{
    private readonly Lazy<Combinations> combinations = new(() => new(plant));

    public override IReadOnlyList<string> StateNames =>
        Plant.Model.Structure is null ? Plant.Model.Components[0].StateNames : combinations.Value.Names;

    protected Plant Plant => plant;

    protected PlantOutage Outage => outage!;

    /// <summary>The state probabilities of one copy of every unit, in a row.</summary>
    public abstract double[] Slots(Instant time);

    public override double[] States(Instant time)
    {
        double[] slots = Slots(time);
        return combinations.Value.Probabilities(unit => Of(unit, slots));
    }

    public override double[] ComponentStates(int component, Instant time) =>
        Of(plant.Units[plant.UnitOf[component]], Slots(time));

    public override ComponentImportance[] Importance(Instant time) => OutageAt(time).Importance(Slots(time));

    protected PlantOutage OutageAt(Instant time) => Outage.Under(plant.DemandAt(time));

    private static double[] Of(Unit unit, double[] slots) => slots[unit.FirstSlot..(unit.FirstSlot + unit.StateCount)];
}
