using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Missions;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Demands;
using MssPinn.Reliability.Systems.Ugf;

namespace MssPinn.Reliability.Measures.Plants;

/// <summary>The expected number of times that events, and fixed delays that end with a point mass, take a plant down.</summary>
internal sealed class EventFailures(Plant plant, PlantOutage outage)
{
    private readonly PairedLevels paired = new(plant);

    /// <returns>Null if that is too much work.</returns>
    public double? Expect(SolveContext context, Trajectory[] trajectories, Func<Instant, double[]> slotsAt)
    {
        double? failures = 0;
        foreach ((EventEpoch epoch, IEnumerable<Moment> moments) in Steps(context.Horizon, trajectories, slotsAt))
        {
            var effects = plant.Units.Select(unit => Plant.Effect(epoch.Moves[unit.Chain], unit)).ToList();
            (bool raises, bool lowers) = (effects.Exists(effect => effect.Raises), effects.Exists(effect => effect.Lowers));
            foreach ((Demand before, Demand after, Func<double[]> slots) in lowers || plant.Profile is not null ? moments : [])
            {
                context.Cancellation.ThrowIfCancellationRequested();
                if (!lowers && after.Value <= before.Value)
                    continue;
                failures += raises || after.Value < before.Value
                    ? paired.Failing(epoch, slots(), before, after)
                    : Increase(epoch, slots(), before, after);
                if (failures is null)
                    return null;
            }
        }
        return failures;
    }

    /// <summary>Each set of moves, with every time that it happens.</summary>
    private IEnumerable<(EventEpoch, IEnumerable<Moment>)> Steps(
        double horizon, Trajectory[] trajectories, Func<Instant, double[]> slotsAt)
    {
        if (Array.TrueForAll(trajectories, trajectory => trajectory.Impulses.Count == 0))
        {
            foreach (EventEpoch epoch in EventEpoch.Of(plant.Chains, horizon))
                yield return (epoch, epoch.Times.Select(t => new Moment(Before(t), After(t), () => slotsAt(t))));
            yield break;
        }

        // The demand changes with the events: after the fixed delays that end then, and before any that the events set off.
        double? eventTime = null;
        foreach (Jump jump in Jump.All(plant.Chains, trajectories, plant.SlotCount, horizon))
        {
            Demand before = jump.Time == eventTime ? After(jump.Time) : Before(jump.Time);
            eventTime = jump.IsEvents ? jump.Time : eventTime;
            double[] Slots() => [.. plant.Units.SelectMany(unit => jump.Before[unit.Chain])];
            yield return (jump.EventEpoch, [new(before, jump.IsEvents ? After(jump.Time) : before, Slots)]);
        }
    }

    private Demand Before(double time) => plant.Profile?[plant.Profile.StepBefore(time)] ?? plant.Demand;

    private Demand After(double time) => plant.Profile?[plant.Profile.StepAfter(time)] ?? plant.Demand;

    private PlantOutage Under(Demand demand) => plant.Profile is null ? outage : outage.Under(DemandMix.Of(demand));

    // Where nothing improves, every failure adds to unavailability and nothing takes from it.
    private double Increase(EventEpoch epoch, double[] slots, Demand earlier, Demand later)
    {
        UpDown before = Under(earlier).Availability(slots);
        foreach (Unit unit in plant.Units)
        {
            if (epoch.Moves[unit.Chain] is RateMatrix moves)
                new ChainEvent(null, [], moves).Apply(slots.AsSpan(unit.FirstSlot, unit.StateCount));
        }
        UpDown after = Under(later).Availability(slots);
        return Math.Max(0, after.Down < before.Up ? after.Down - before.Down : before.Up - after.Up);
    }

    /// <summary>The demand on each side of some moves, and the slots just before them.</summary>
    private sealed class Moment(Demand before, Demand after, Func<double[]> slots)
    {
        public readonly Demand Before = before;
        public readonly Demand After = after;
        public readonly Func<double[]> Slots = slots;

        public void Deconstruct(out Demand before, out Demand after, out Func<double[]> slots) =>
            (before, after, slots) = (Before, After, Slots);
    }
}
