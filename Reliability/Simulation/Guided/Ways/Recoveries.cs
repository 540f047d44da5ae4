using MssPinn.Reliability.Simulation.Guided.Probing;

namespace MssPinn.Reliability.Simulation.Guided.Ways;

/// <summary>How quickly each feature comes and goes, from the first state that is found to have it.</summary>
internal sealed class Recoveries
{
    /// <summary>A fault that lasts more than this share of the mission counts as lasting.</summary>
    private const double LastingShare = 0.25;

    /// <summary>The least share of the time that a state is taken to have.</summary>
    private const double Unlikely = 1e-100;

    private const double QuickShare = 0.1;
    private const int MostDepth = 64, MostOutcomes = 8;

    private readonly Probe probe;
    private readonly double[] arrivals, departures;

    // The rate of each feature's arrivals over all time, and not just in the state that leads to it.
    private readonly double[] flows;
    private readonly bool[] isMet, isRaced;
    private readonly List<Edge> newDelays = [];
    private readonly Queue<(Step[] Path, int[] Sources, int[] Fresh)> waiting = [];

    /// <summary>Looks at every state one move from the usual one, and goes on wherever that brings a new feature.</summary>
    public Recoveries(Probe probe)
    {
        this.probe = probe;
        arrivals = new double[probe.Mission.Features.Count];
        departures = new double[arrivals.Length];
        flows = new double[arrivals.Length];
        Rivals = new double[probe.Space.Laws.Count];
        isMet = new bool[Rivals.Length];
        waiting.Enqueue(([], [.. Enumerable.Range(0, probe.SourceCount)], []));
        Survey();
        double quick = QuickShare * UsualRate;
        isRaced = [.. Rivals.Select((rate, law) => rate > quick && rate > probe.CurveOf(law).MeanRate)];
    }

    /// <summary>For each law, the rate of the moves that set its clock back, in that clock's own time.</summary>
    public readonly double[] Rivals;

    /// <summary>The longest that any feature takes to forget how it began.</summary>
    public double SettlingTime => Seen.Select(f => 1 / (arrivals[f] + departures[f])).DefaultIfEmpty().Max();

    /// <summary>
    /// The rate at which the faults that do not last go, with the frequent ones counting most. Zero if all last.
    /// </summary>
    public double UsualRate => Seen.Where(f => !Lasts(f)).ToArray() is [_, ..] passing
        ? passing.Sum(f => flows[f]) / passing.Sum(f => flows[f] / departures[f])
        : 0;

    private IEnumerable<int> Seen => Enumerable.Range(0, arrivals.Length).Where(f => arrivals[f] > 0);

    /// <summary>The rate at which one unit of a feature goes.</summary>
    public double RateOf(int feature) => departures[feature];

    /// <summary>Whether a law's clock is set back about as quickly as faults are repaired, and mostly before it ends.</summary>
    public bool IsRaced(int law) => isRaced[law];

    public bool Lasts(int feature) => departures[feature] * probe.Mission.Horizon * LastingShare < 1;

    /// <summary>Takes in the features that a way has and the survey did not reach.</summary>
    public void Survey(Step[] steps)
    {
        probe.Load(probe.Mission.Features.Usual);
        for (int i = 0; i < steps.Length; i++)
        {
            probe.Space.Commit();
            probe.Follow(steps[i].Edge, steps[i].Ranks);
            if (Discover(i == 0 ? 1 / probe.Mission.Horizon : steps[i].Edge.Rate, Unlikely) is [_, ..] fresh)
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
            newDelays.Clear();
            foreach (Edge edge in edges.Where(edge => edge is { Move.IsDelay: true, Rate: > 0 } && !isMet[edge.Move.Delay]))
            {
                isMet[edge.Move.Delay] = true;
                newDelays.Add(edge);
            }
            double leaving = edges.Sum(edge => edge.Rate);
            double share = visit.Fresh.Select(f => flows[f] / (flows[f] + leaving)).DefaultIfEmpty(1).Min();
            foreach (Edge edge in edges.Where(edge => edge.Rate > 0))
                Try(edge, visit.Path, visit.Fresh, share);
        }
    }

    private void Try(Edge edge, Step[] path, int[] fresh, double share)
    {
        int[]? ranks = [];
        for (int outcome = 0; outcome < MostOutcomes && ranks is not null; outcome++)
        {
            probe.Space.Commit();
            probe.Follow(edge, ranks);
            double rate = edge.Rate * probe.Script.Probability;
            foreach ((int feature, int amount) in probe.LevelsAdded())
                departures[feature] += amount < 0 && fresh.Contains(feature) ? rate : 0;
            foreach (Edge delay in newDelays)
            {
                if (!delay.IsSameAs(edge) && probe.Space.Restarted.Contains(delay.Part))
                    Rivals[delay.Move.Delay] += rate / delay.Move.Weight;
            }
            if (path.Length < MostDepth && Discover(rate, share) is [_, ..] found)
                waiting.Enqueue(([.. path, new(edge, ranks)], SourcesAffected(), found));
            ranks = probe.Script.Next();
            probe.Space.Undo();
        }
    }

    /// <summary>The features that the last step was the first to raise.</summary>
    /// <param name="rate">That of the step.</param>
    /// <param name="share">About the share of the time for which it can be made.</param>
    private int[] Discover(double rate, double share)
    {
        int[] fresh = [];
        foreach ((int feature, int amount) in probe.LevelsAdded())
        {
            if (amount <= 0 || arrivals[feature] > 0 || !(rate > 0))
                continue;
            arrivals[feature] = rate;
            flows[feature] = rate * Math.Max(share, Unlikely);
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
