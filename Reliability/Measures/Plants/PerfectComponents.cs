using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Measures.Plants;

/// <summary>What a plant would gain if a component, with all its copies, were held at its highest performance.</summary>
internal sealed class PerfectComponents
{
    private readonly Plant plant;

    // Where a unit holds the copies of several components, some of its copies cannot be changed alone. Here each has its own.
    private readonly (Plant Plant, PlantOutage Outage)? apart;

    private PerfectComponents(Plant plant, (Plant, PlantOutage)? apart) => (this.plant, this.apart) = (plant, apart);

    /// <returns>Null if importance is not wanted, or if the shares are too much work, which a note then says.</returns>
    public static PerfectComponents? For(SolveContext context, Plant plant, PlantOutage? outage)
    {
        if (!context.Measures.Wants(MeasurePart.Share))
            return null;
        if (!context.Policy.IntegratesShares(plant.Model, outage!.Work))
            return LeaveOut(context, Policy.SlowIntegrals);
        if (!Enumerable.Range(0, plant.Model.Components.Count).Any(c => SharesItsUnit(plant, c)))
            return new(plant, null);
        var separate = new Plant(plant.Model, mergesComponents: false);
        return PlantOutage.TryCompile(separate, tracesWorth: false, context.Cancellation) is PlantOutage compiled
            ? new(plant, (separate, compiled))
            : LeaveOut(context, Policy.TooManyLevelsIn(plant.Model));
    }

    /// <summary>For each component, the unavailability that would go.</summary>
    /// <param name="outage">The plant's, under the demand.</param>
    /// <param name="demand">As for <see cref="PlantOutage.Under"/>.</param>
    /// <param name="slots">The state probabilities.</param>
    /// <param name="down">The unavailability that they give.</param>
    /// <param name="risks">And the risks.</param>
    public double[] Avoidable(PlantOutage outage, DemandMix? demand, double[] slots, double down, double[] risks)
    {
        PlantOutage? separate = apart?.Outage.Under(demand);
        var avoidable = new double[plant.UnitOf.Length];
        for (int c = 0; c < avoidable.Length; c++)
        {
            Unit unit = plant.Units[plant.UnitOf[c]];
            avoidable[c] = plant.Model.Components[c].Count == 1 ? PlantOutage.AvoidableByOneCopy(unit, slots, risks)
                : SharesItsUnit(plant, c) ? down - DownWithPerfect(separate!, apart!.Value.Plant.Units[c], Apart(slots))
                : down - DownWithPerfect(outage, unit, [.. slots]);
        }
        return avoidable;
    }

    private static PerfectComponents? LeaveOut(SolveContext context, string reason)
    {
        context.Measures.LeaveOut(reason, MeasurePart.Share);
        return null;
    }

    private static bool SharesItsUnit(Plant plant, int component) =>
        plant.Model.Components[component].Count is > 1 and int copies && copies < plant.Units[plant.UnitOf[component]].Count;

    private static double DownWithPerfect(PlantOutage outage, Unit unit, double[] slots)
    {
        Array.Clear(slots, unit.FirstSlot, unit.StateCount);
        slots[unit.FirstSlot + Array.IndexOf(unit.Performance, unit.Range.High)] = 1;
        return outage.Availability(slots).Down;
    }

    private double[] Apart(double[] slots)
    {
        Plant separate = apart!.Value.Plant;
        var spread = new double[separate.SlotCount];
        foreach ((int c, Unit own) in separate.Units.Index())
            Array.Copy(slots, plant.Units[plant.UnitOf[c]].FirstSlot, spread, own.FirstSlot, own.StateCount);
        return spread;
    }
}
