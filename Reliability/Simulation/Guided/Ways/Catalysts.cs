using MssPinn.Engine.Sampling;
using MssPinn.Reliability.Simulation.Guided.Probing;

namespace MssPinn.Reliability.Simulation.Guided.Ways;

/// <summary>
/// Finds ways to fail that begin with something the failure does not need, but which makes it far likelier: a storm that hastens
/// faults, a strike that stops repairs, an empty shelf. No minimal way has such a step, and if it is rare no history does either.
/// </summary>
internal sealed class Catalysts(Probe probe)
{
    // Below this gain, whatever is likely enough to matter is met by ordinary histories.
    private const double LeastGain = 30, LeastShare = 1e-5;
    private const int MostDepth = 24, MostOutcomes = 8, MostCompany = 5;
    private const int TrialsOfUnseen = 40_000, TrialsOfSeen = 10_000;

    private readonly List<Edge> edges = [];
    private readonly List<Step> made = [];
    private readonly HashSet<int> sources = [];
    private readonly HashSet<Level> met = [];
    private readonly List<Step[]> openings = [];

    /// <summary>The ways, and after them those that a catalyst opens.</summary>
    public List<Way> AddedTo(List<Way> ways)
    {
        List<Way> all = [.. ways];
        Way[] ranked = [.. ways.OrderByDescending(way => way.Likelihood)];
        double least = LeastShare * ways.Sum(way => way.Likelihood);
        double[] alone = Array.ConvertAll(ranked, way => LogChance(way.Steps));
        HashSet<int> seen = [.. ways.SelectMany(way => way.Needs, (_, need) => need.Feature)];
        ListOpenings();

        // What is in no way at all is the likeliest to be a catalyst, and so is tried with the most ways.
        var priced = openings.Select(steps => (Steps: steps, Log: LogChance(steps), Faults: Faults())).ToList();
        foreach (var kind in priced.GroupBy(each => Array.TrueForAll(each.Faults, fault => seen.Contains(fault.Feature))))
        {
            int tried = Math.Min(ranked.Length, 1 + ((kind.Key ? TrialsOfSeen : TrialsOfUnseen) / kind.Count()));
            foreach ((Step[] opening, double logOpening, Level[] faults) in kind)
            {
                probe.Mission.Cancellation.ThrowIfCancellationRequested();
                for (int i = 0; i < tried; i++)
                {
                    if (Catalyse(ranked[i], alone[i], opening, logOpening, faults) is Way way && way.Likelihood >= least)
                        all.Add(way);
                }
            }
        }
        return all;
    }

    private Way? Catalyse(Way way, double alone, Step[] opening, double logOpening, Level[] faults)
    {
        bool hasOwnStart = way.Steps[0].Ranks.AsSpan().ContainsAnyExcept(0);
        if (way.Needs.Length == 0 || (hasOwnStart && opening[0].Ranks is not null)
            || Array.Exists(way.Needs, need => Array.Exists(faults, fault => fault.Feature == need.Feature)))
            return null;
        Step[] steps = [hasOwnStart ? way.Steps[0] : opening[0], .. opening[1..], .. way.Steps[1..]];
        double gain = LogChance(steps) - logOpening - alone;
        if (!(gain >= Math.Log(LeastGain) && double.IsFinite(gain)) || probe.Mission.Threat(probe.Space.Performance) < way.Threat)
            return null;

        double kept = Math.Max(0, 1 - (gain / way.Needs.Sum(need => need.Amount * need.Cost)));
        Need[] needs =
        [
            .. faults.Select(fault => new Need(fault.Feature, fault.Amount, -logOpening / faults.Sum(each => each.Amount))),
            .. way.Needs.Select(need => need with { Cost = kept * need.Cost }),
        ];
        return new([.. made], needs, SeededRandom.Hash(way.Key, faults[0].Feature), way.Threat);
    }

    /// <summary>Makes the steps. Each counts by its rate, over that at which the parts that have moved then move on.</summary>
    private double LogChance(Step[] steps)
    {
        probe.Load(probe.Mission.Features.Usual);
        made.Clear();
        sources.Clear();
        double log = 0;
        foreach (Step step in steps)
        {
            probe.Script.Replay(null);
            if (WayFinder.TryFollow(probe, step, edges) is not Step taken)
                return double.NegativeInfinity;
            made.Add(taken);
            log += Math.Log(probe.Script.Probability);
            if (taken.Edge.Part == Edge.OfStart)
                continue;
            sources.Add(probe.SourceOf(taken.Edge));
            edges.Clear();
            foreach (int source in sources)
                probe.ListEdges(source, edges);
            log = Math.Min(0, log + Math.Log(taken.Edge.Rate / (edges.Sum(edge => edge.Rate) + (1 / probe.Mission.Horizon))));
        }
        return log;
    }

    private Level[] Faults() => Array.FindAll(probe.Levels().ToArray(), level => level.Amount > 0);

    /// <summary>A short path to each fault: one unlikely answer at the start, or a few moves of one part.</summary>
    private void ListOpenings()
    {
        Step usual = new(Edge.Start, null);
        probe.Follow(Edge.Start, null);
        for (int branch = 0, branches = probe.Script.Ranks?.Length ?? 0; branch < branches; branch++)
        {
            for (int rank = 1; rank < MostOutcomes && Offer([new(Edge.Start, [.. new int[branch], rank])]);)
                rank++;
        }
        for (int source = 0; source < probe.SourceCount; source++)
            Extend([usual], source);
    }

    private void Extend(Step[] path, int source)
    {
        LogChance(path);
        List<Edge> own = [];
        probe.ListEdges(source, own);
        foreach (Edge edge in own.Where(edge => edge.Rate > 0))
        {
            int[]? ranks = [];
            for (int outcome = 0; outcome < MostOutcomes && ranks is not null; outcome++)
            {
                Step[] longer = [.. path, new(edge, ranks)];
                bool isNew = Offer(longer);
                ranks = probe.Script.Next();
                if (isNew && longer.Length <= MostDepth)
                    Extend(longer, source);
            }
        }
    }

    /// <returns>Whether the path leaves the system up, with a fault that none had before.</returns>
    private bool Offer(Step[] path)
    {
        if (!double.IsFinite(LogChance(path)) || probe.Mission.Threat(probe.Space.Performance) == 1)
            return false;
        int known = met.Count;
        Level[] faults = Faults();

        // A fault counts as new in other company too, as an order for a spare does once its unit is repaired.
        int company = Math.Min(faults.Length, MostCompany - 1);
        met.UnionWith(faults.Select(fault => fault with { Amount = (MostCompany * fault.Amount) + company }));
        if (met.Count > known)
            openings.Add(path);
        return met.Count > known;
    }
}
