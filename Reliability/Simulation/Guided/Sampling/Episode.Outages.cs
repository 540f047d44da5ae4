using MssPinn.Reliability.Simulation.Guided.Probing;
using MssPinn.Reliability.Simulation.Guided.Ways;
using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Simulation.Guided.Sampling;

// Noting when the system is down, and why.
internal sealed partial class Episode
{
    /// <summary>The causes of failure are named in so many histories, which is plenty to rank them.</summary>
    public const int NamedHistories = 50_000;

    private double shortfall;

    /// <returns>Whether anything that is wanted can still come of the episode.</returns>
    private bool Judge(Demand demand, bool isFailure = true)
    {
        shortfall = demand.Shortfall(site.Performance);
        if (demand.IsMetBy(site.Performance))
        {
            Close();
            return true;
        }
        outage ??= new(History, now, weight)
        {
            IsFirst = !hasFailed,
            IsFailure = isFailure,
            Departure = (float)departure,
            Cause = hasFailed || History >= NamedHistories ? null
                : mission.Demands.Demands.Length == 1 ? site.Cause ??= CauseOfFailure(demand)
                : CauseOfFailure(demand),
        };
        hasFailed = true;
        isGuided = false;
        return mission.FollowsOutages;
    }

    private void Expose(double duration)
    {
        if (outage is Outage open)
            outage = open with { Duration = open.Duration + duration, Deficiency = open.Deficiency + (shortfall * duration) };
    }

    private void Close()
    {
        if (outage is Outage open)
            Outages.Add(open);
        outage = null;
    }

    /// <summary>Puts back each variable without which the system is still down, and names the faults that are left.</summary>
    private string CauseOfFailure(Demand demand)
    {
        Features features = mission.Features;
        if (features.HasDerived)
        {
            // The likeliest known way that is complete, or else all the faults.
            Level[] faults = Array.FindAll(site.Levels, level => features.IsFault(level.Feature));
            Way? way = Array.Find(atlas.Encoding.Ways, way => Array.TrueForAll(
                way.Needs, need => faults.Contains(new(need.Feature, need.Amount))));
            return Named(way?.Needs.Select(need => new Level(need.Feature, need.Amount)) ?? faults);
        }
        probe.Space.Commit();
        foreach (int variable in features.Variables)
        {
            int kept = probe.Space.ChangeCount;
            probe.Space.Set(variable, features.Usual[variable]);
            if (probe.Space.ChangeCount > kept && demand.IsMetBy(probe.Space.Performance))
                probe.Space.Undo(kept);
        }
        string cause = Named(probe.Levels().ToArray());
        probe.Space.Undo();
        return cause;
    }

    private string Named(IEnumerable<Level> levels) =>
        string.Join(Features.Separator, levels.Where(level => level.Amount > 0).Select(mission.Features.NameOf));
}
