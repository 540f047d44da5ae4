using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Simulation.Guided.Probing;
using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Simulation.Guided.Sampling;

/// <summary>A history under the true rates, which is stopped at given times to see where it is.</summary>
internal sealed class PlainHistory(Mission mission)
{
    private const long MostJumps = 50_000_000;

    private double now;
    private long firstJump;

    public readonly Walker Walker = mission.NewWalker();

    /// <summary>The place in the schedule of the first event to come.</summary>
    public int NextEvent { get; private set; }

    public bool HasBeenDown { get; private set; }

    /// <summary>Over all histories, with a start counted as a jump of each part.</summary>
    public long Jumps { get; private set; }

    /// <param name="stream">With the seed, it settles the history.</param>
    /// <param name="demand">Its demand, unless there is a profile.</param>
    public void Start(long stream, Demand demand)
    {
        Walker.Start(mission.Seed, stream);
        Walker.Demand = mission.Profile?[0] ?? demand;
        now = NextEvent = 0;
        firstJump = Jumps += Walker.Space.PartCount / 4;
        HasBeenDown = !Walker.IsUp;
    }

    /// <exception cref="ModelException">That takes too many jumps.</exception>
    public void RunUntil(double time)
    {
        (double Time, int Epoch)[] schedule = mission.Schedule;
        while (true)
        {
            mission.Cancellation.ThrowIfCancellationRequested();
            bool isEvent = NextEvent < schedule.Length && Walker.JumpsAfter(schedule[NextEvent].Time);
            double change = isEvent ? schedule[NextEvent].Time : Walker.NextJump.Time;
            MeetProfile(Math.Min(change, time));
            if (!TimeMesh.Precedes(change, time))
                return;
            if (++Jumps - firstJump > MostJumps)
                throw new ModelException("one history of this model has too many transitions to simulate; use an exact method.");
            if (mission.Profile is { } profile)
                Walker.Demand = profile[isEvent ? profile.StepAfter(now) : profile.StepBefore(now)];
            if (isEvent)
                Walker.Apply(schedule[NextEvent++].Epoch, now);
            else
                Walker.Jump();
            HasBeenDown |= !Walker.IsUp;
        }
    }

    private void MeetProfile(double until)
    {
        if (mission.Profile is { } profile && !mission.Highest.IsMetBy(Walker.Performance))
        {
            for (int step = profile.StepAfter(now); step <= profile.StepBefore(until) && !HasBeenDown; step++)
                HasBeenDown = !profile[step].IsMetBy(Walker.Performance);
        }
        now = until;
    }
}
