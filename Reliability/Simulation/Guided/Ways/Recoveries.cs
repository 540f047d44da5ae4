using MssPinn.Reliability.Simulation.Guided.Probing;

namespace MssPinn.Reliability.Simulation.Guided.Ways;

/// <summary>How quickly each feature comes and goes, from the first state that is found to have it.</summary>
internal sealed class Recoveries
{
    /// <summary>A fault that lasts more than this share of the mission counts as lasting.</summary>
    private const double LastingShare = 0.25;

    private const int MostDepth = 64, MostOutcomes = 8;

    private readonly Probe probe;
    private readonly double[] arrivals, departures;
    private readonly Queue<(Step[] Path, int[] Sources, int[] Fresh)> waiting = [];

    /// <summary>Looks at every state one move from the usual one, and goes on wherever that brings a new feature.</summary>
    public Recoveries(Probe probe)
    {
        this.probe = probe;
        arrivals = new double[probe.Mission.Features.Count];
        departures = new double[arrivals.Length];
        waiting.Enqueue(([], [.. Enumerable.Range(0, probe.SourceCount)], []));
        Survey();
    }

    /// <summary>The longest that any feature takes to forget how it began.</summary>
    public double SettlingTime => Seen.Select(f => 1 / (arrivals[f] + departures[f])).DefaultIfEmpty().Max();

    /// <summary>The rate at which the faults that do not last go, with the frequent ones counting most. Zero if all last.</summary>
    public double UsualRate => Seen.Where(f => !Lasts(f)).ToArray() is [_, ..] passing
        ? passing.Sum(f => arrivals[f]) / passing.Sum(f => arrivals[f] / departures[f])
        : 0;

    private IEnumerable<int> Seen => Enumerable.Range(0, arrivals.Length).Where(f => arrivals[f] > 0);

    /// <summary>The rate at which one unit of a feature goes.</summary>
    public double RateOf(int feature) => departures[feature];

    public bool Lasts(int feature) => departures[feature] * probe.Mission.Horizon * LastingShare < 1;

    /// <summary>Takes in the features that a way has and the survey did not reach.</summary>
    public void Survey(Step[] steps)
    {
        probe.Load(probe.Mission.Features.Usual);
        for (int i = 0; i < steps.Length; i++)
        {
            probe.Space.Commit();
            probe.Follow(steps[i].Edge, steps[i].Ranks);
            if (Discover(i == 0 ? 1 / probe.Mission.Horizon : steps[i].Edge.Rate) is [_, ..] fresh)
                waiting.Enqueue((steps[..(i + 1)], SourcesAffected(), fresh));
        }
        Survey();
    }

    // Breadth first, so that a fault is seen while no other keeps its crew busy.
    private void Survey()
    {
        List<Edge> edges = [];
        while (waiting.TryDequeue(out (Step[] Path, int[] Sources, int[] Fresh) visit))
        {
            probe.Mission.Cancellation.ThrowIfCancellationRequested();
            probe.Load(probe.Mission.Features.Usual);
            foreach (Step step in visit.Path)
                probe.Follow(step.Edge, step.Ranks);
            edges.Clear();
            foreach (int source in visit.Sources)
                probe.ListEdges(source, edges);
            foreach (Edge edge in edges.Where(edge => edge.Rate > 0))
                Try(edge, visit.Path, visit.Fresh);
        }
    }

    private void Try(Edge edge, Step[] path, int[] fresh)
    {
        int[]? ranks = [];
        for (int outcome = 0; outcome < MostOutcomes && ranks is not null; outcome++)
        {
            probe.Space.Commit();
            probe.Follow(edge, ranks);
            double rate = edge.Rate * probe.Script.Probability;
            foreach ((int feature, int amount) in probe.LevelsAdded())
                departures[feature] += amount < 0 && fresh.Contains(feature) ? rate : 0;
            if (path.Length < MostDepth && Discover(rate) is [_, ..] found)
                waiting.Enqueue(([.. path, new(edge, ranks)], SourcesAffected(), found));
            ranks = probe.Script.Next();
            probe.Space.Undo();
        }
    }

    /// <summary>The features that the last step was the first to raise.</summary>
    private int[] Discover(double rate)
    {
        int[] fresh = [];
        foreach ((int feature, int amount) in probe.LevelsAdded())
        {
            if (amount <= 0 || arrivals[feature] > 0 || !(rate > 0))
                continue;
            arrivals[feature] = rate;
            fresh = [.. fresh, feature];
        }
        return fresh;
    }

    private int[] SourcesAffected()
    {
        // Listing a part's moves has the space catch up on which parts are stale.
        int parts = probe.Space.PartCount;
        if (parts > 0)
            probe.Space.ListMoves(0, []);
        int[] stale = [.. probe.Space.Stale.Items];
        return [.. stale.Order(), .. Enumerable.Range(parts, probe.SourceCount - parts)];
    }
}
