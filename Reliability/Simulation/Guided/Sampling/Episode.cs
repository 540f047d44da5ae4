using MssPinn.Engine.Sampling;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Simulation.Guided.Guiding;
using MssPinn.Reliability.Simulation.Guided.Probing;
using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Simulation.Guided.Sampling;

/// <summary>
/// Follows the system from a mark to the next one or to the horizon. It is guided until it fails, and from there it goes on under
/// the true rates with the weight that it has.
/// </summary>
internal sealed partial class Episode
{
    private readonly Atlas atlas;
    private readonly Probe probe;
    private readonly Mission mission;
    private readonly SeededRandom random;
    private readonly TiltedRace race;
    private Site site = null!;
    private Outage? outage;
    private double now, weight;
    private int due;
    private bool isGuided, hasFailed;

    public Episode(Atlas atlas, SeededRandom random)
    {
        this.atlas = atlas;
        this.random = random;
        probe = atlas.Probe;
        mission = probe.Mission;
        race = new(probe, random);
    }

    /// <summary>Receives the outages.</summary>
    public List<Outage> Outages = [];

    public int History;

    /// <summary>The history's demand, unless there is a profile.</summary>
    public Demand Demand;

    /// <summary>The edges that have raced, as a measure of work.</summary>
    public long Work { get; private set; }

    /// <summary>Follows the episode that begins with the mission.</summary>
    public void FromStart(double firstWeight)
    {
        Fan starts = atlas.Starts(out Site usual);
        Begin(0, firstWeight, starts.Worths[0], 0, false);
        weight *= atlas.Follow(usual, starts, 0, Edge.Start, random);
        race.Ages.Clear();
        Arrive(isStart: true);
        Run(isFailure: false);
    }

    /// <summary>Follows one that begins in the present state of a plain history.</summary>
    /// <param name="walker">The history.</param>
    /// <param name="time">That of the mark.</param>
    /// <param name="firstWeight">What the episode stands for.</param>
    /// <param name="nextEvent">The place in the schedule of the first event to come.</param>
    /// <param name="wasDown">Whether the history has been down.</param>
    public void From(Walker walker, double time, double firstWeight, int nextEvent, bool wasDown)
    {
        probe.Load(walker.Space.Values);
        race.Ages.Clear();
        walker.ListAges(time, race.Ages);
        Arrive();
        Begin(time, firstWeight, Math.Exp(Math.Max(atlas.LogWorth(site), site.Outlook.LogPayoff)), nextEvent, wasDown);
        Run(isFailure: false);
    }

    private void Begin(double time, double firstWeight, double worth, int nextEvent, bool wasDown)
    {
        now = departure = time;
        weight = firstWeight;
        due = nextEvent;
        hasFailed = failedBefore = wasDown;
        isGuided = true;
        firstImportance = firstWeight * worth;
        splitsLeft = MostSplits;
        workLimit = Work + MostWork;
    }

    private void Run(bool isFailure)
    {
        for (bool goesOn = Judge(DemandAfter(now), isFailure); goesOn || Resume(); goesOn = false)
        {
            while (Step())
                mission.Cancellation.ThrowIfCancellationRequested();
            Close();
        }
    }

    /// <returns>Whether the episode goes on.</returns>
    private bool Step()
    {
        Edge[] edges = site.Edges!;
        if ((Work += edges.Length + WorkOfStep) > workLimit)
            return Abandon();
        double nextEvent = due < mission.Schedule.Length ? mission.Schedule[due].Time : mission.Horizon;
        if (!TimeMesh.Precedes(now, nextEvent))
            return due < mission.Schedule.Length && ApplyEvents(edges);
        if (mission.Profile is not null && !Judge(DemandAfter(now)))
            return false;
        if (isGuided && !KeepInWindow())
            return false;

        // While it is guided, a mark only lowers its weight. Afterwards one really comes.
        double markRate = atlas.MarkRate(site), until = Math.Min(nextEvent, NextChangeOfDemand());
        bool meetsMarks = !isGuided || (atlas.Guide.IsBalanced && now > departure);
        double mark = meetsMarks ? -Math.Log(random.NextDouble()) / markRate : double.PositiveInfinity;
        Fan? fan = isGuided ? atlas.FanOf(site) : null;
        Stay stay = race.Run(
            site, fan?.Worths, atlas.Guide.Discount + (meetsMarks ? 0 : markRate), now, Math.Min(until - now, mark));
        double unmarked = meetsMarks ? 1 : Math.Exp(-markRate * stay.Duration);

        // Where nothing can be tilted, to lower the weight would only drag the episode on.
        weight *= Math.Exp(stay.LogWeight) * (stay.IsTilted ? unmarked : random.NextDouble() < unmarked ? 1 : 0);
        Expose(stay.Duration);
        now = stay.Duration == until - now ? until : now + stay.Duration;
        if (stay.Duration == mark || !(weight > 0))
            return false;
        if (stay.Winner >= 0)
            return Take(fan, stay.Winner) && Judge(DemandAfter(now));
        if (race.Due.Count == 0 || !TimeMesh.Precedes(now, mission.Horizon))
            return isIdle = true;
        return (race.Due is [int only] ? Take(fan, only) : TakeTogether(edges)) && Judge(DemandBefore(now));
    }

    private bool ApplyEvents(Edge[] edges)
    {
        int epoch = mission.Schedule[due].Epoch, first = edges.Length - mission.Epochs.Length;
        now = Math.Max(now, mission.Schedule[due++].Time);
        int place = Array.FindIndex(mission.Epochs, each => each.Epoch == epoch);
        return Take(isGuided ? atlas.FanOf(site) : null, first + place) && Judge(DemandAfter(now));
    }

    private bool Take(Fan? fan, int index)
    {
        Edge edge = site.Edges![index];
        probe.Space.Commit();
        race.Finish(edge);
        if (fan is not null)
        {
            weight *= atlas.Follow(site, fan, index, edge, random);
        }
        else
        {
            probe.Script.Draw(random, 0);
            probe.Follow(edge);
        }
        race.Restart();
        Arrive();
        return weight > 0;
    }

    // Fixed delays that end at one instant go together, so the system is judged after them all.
    private bool TakeTogether(Edge[] edges)
    {
        probe.Space.Commit();
        probe.Script.Draw(random, isGuided ? Script.Evenness[random.Next(Script.Evenness.Length)] : 0);
        int taken = -1;
        foreach (int index in race.Due)
        {
            if (edges[index].Part == taken || probe.Space.Restarted.Contains(edges[index].Part))
                continue;
            race.Finish(edges[index]);
            probe.Space.Take(taken = edges[index].Part, edges[index].Move.Id, probe.Script);
        }
        probe.Space.Settle(probe.Script);
        weight *= isGuided ? probe.Script.MixtureWeight : 1;
        race.Restart();
        Arrive();
        return true;
    }

    private void Arrive(bool isStart = false)
    {
        site = atlas.Here();
        race.Enter(atlas.EdgesOf(site), isStart);
        isIdle = false;
    }

    private Demand DemandAfter(double time) => mission.Profile is { } profile ? profile[profile.StepAfter(time)] : Demand;

    private Demand DemandBefore(double time) => mission.Profile is { } profile ? profile[profile.StepBefore(time)] : Demand;

    private double NextChangeOfDemand() => mission.Profile is { } profile && !mission.Highest.IsMetBy(site.Performance)
        ? profile.StartOf(profile.StepAfter(now) + 1)
        : double.PositiveInfinity;
}
