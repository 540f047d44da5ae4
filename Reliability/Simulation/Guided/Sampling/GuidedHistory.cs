using MssPinn.Engine.Sampling;
using MssPinn.Reliability.Simulation.Guided.Guiding;
using MssPinn.Reliability.Simulation.Guided.Probing;
using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Simulation.Guided.Sampling;

/// <summary>
/// One independent sample: a plain history, and the guided episodes that branch from it. Every moment of a mission lies in just
/// one episode, so the sum over the marks of what an episode is expected to bring is what the mission is expected to. The plain
/// history only says where episodes begin, which costs far less than to guide all its jumps.
/// </summary>
internal sealed class GuidedHistory
{
    private const double MostAtOneLook = 8;
    private const int WorkOfJump = 2;

    private readonly Atlas atlas;
    private readonly Mission mission;
    private readonly SeededRandom random = new(0);
    private readonly PlainHistory plain;
    private readonly Episode episode;
    private double quota;

    public GuidedHistory(Atlas atlas)
    {
        this.atlas = atlas;
        mission = atlas.Probe.Mission;
        plain = new(mission);
        episode = new(atlas, random);
    }

    /// <summary>Counts steps and not seconds, and is the same whatever the atlas has kept.</summary>
    public long Work => episode.Work + (WorkOfJump * plain.Jumps);

    public long Episodes { get; private set; }

    /// <inheritdoc cref="Episode.HasAbandoned"/>
    public bool HasAbandoned => episode.HasAbandoned;

    /// <param name="series">Tells apart the samples of different guides.</param>
    /// <param name="history">Its number in the series.</param>
    /// <param name="departures">When episodes branch off.</param>
    /// <param name="outages">Receives their outages.</param>
    public void Follow(int series, int history, Departures departures, List<Outage> outages)
    {
        long stream = ((series + 1L) << 32) + history;
        random.Reset(mission.Seed, ~stream);
        episode.History = history;
        episode.Outages = outages;
        (episode.Demand, double weight) = DrawDemand();
        quota = random.NextDouble();
        for (int count = Draw(departures.FromStart); count > 0; count--)
            episode.FromStart(weight / departures.FromStart);
        if (departures.Looks == 0)
            return;

        plain.Start(stream, episode.Demand);
        Site? site = null;
        for (int look = 0; look < departures.Looks; look++)
        {
            (double share, double density) = departures.At((look + random.NextDouble()) / departures.Looks);
            double time = share * mission.Horizon;
            long jumps = plain.Jumps;
            plain.RunUntil(time);
            if (plain.HasBeenDown && !mission.FollowsOutages)
                return;
            if (site is null || plain.Jumps > jumps)
            {
                atlas.Probe.Load(plain.Walker.Space.Values);
                site = atlas.Here();
            }

            // The marks that this look stands for, were the looks even.
            double marks = atlas.MarkRate(site) * mission.Horizon / departures.Looks;
            double worth = Math.Exp(Math.Max(atlas.LogWorth(site), site.Outlook.LogPayoff));
            double expected = Math.Min(MostAtOneLook, marks * worth / departures.Importance);
            for (int count = Draw(expected); count > 0; count--)
                episode.From(plain.Walker, time, weight * marks / (density * expected), plain.NextEvent, plain.HasBeenDown);
        }
    }

    // Systematic sampling: a whole number with the given mean, which leaves less to chance than a fresh draw would.
    private int Draw(double expected)
    {
        int count = (int)(quota += expected);
        quota -= count;
        Episodes += count;
        return count;
    }

    // An unlikely level may bring most of the failures, so half the histories pick among the levels evenly.
    private (Demand Demand, double Weight) DrawDemand()
    {
        (Demand[] levels, double[] chances) = mission.Demands;
        if (levels.Length == 1 || mission.Profile is not null)
            return (levels[0], 1);
        int level = random.Next(2) == 0
            ? random.Next(levels.Length)
            : Array.IndexOf(levels, mission.Demands.Pick(random.NextDouble()));
        return (levels[level], 2 * chances[level] / (chances[level] + (1.0 / levels.Length)));
    }
}
