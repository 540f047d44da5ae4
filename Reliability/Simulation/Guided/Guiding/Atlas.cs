using System.Runtime.InteropServices;
using MssPinn.Engine.Backends.Simd;
using MssPinn.Engine.Sampling;
using MssPinn.Reliability.Simulation.Guided.Probing;
using MssPinn.Reliability.Simulation.Guided.Ways;

namespace MssPinn.Reliability.Simulation.Guided.Guiding;

/// <summary>
/// One thread's view of the states that it meets. It keeps those that it meets twice, which saves work and changes no result.
/// </summary>
/// <remarks>This part describes states. Whatever fills in a site needs the probe to be in that state.</remarks>
internal sealed partial class Atlas(Probe probe, Encoding encoding)
{
    // About 160 MB over all threads.
    private const int MostKeptEdges = 1_500_000, EdgesPerSite = 8;

    private const int SeenSlots = 1 << 16;

    /// <summary>An edge with more outcomes has about so many drawn.</summary>
    private const int MostOutcomes = 40;

    private readonly Dictionary<(ulong, ulong), Site> sites = [];
    private readonly ulong[] seen = new ulong[SeenSlots];
    private readonly WaySum? guess = encoding.Guesses ? encoding.NewWaySum() : null;
    private readonly SeededRandom sampler = new(0);
    private readonly List<Edge> edges = [];
    private readonly List<Successor> successors = [];
    private readonly List<SparseInput> inputs = [];
    private readonly List<int> inputEnds = [], sampledEdges = [];
    private readonly bool hasRaces = Enumerable.Range(0, probe.Space.Laws.Count).Any(encoding.Recoveries.IsRaced);
    private long keptEdges;

    public Probe Probe => probe;

    public Encoding Encoding => encoding;

    /// <summary>The site of the probe's present state, which it commits.</summary>
    public Site Here()
    {
        probe.Space.Commit();
        (ulong, ulong) key = KeyOfState();
        if (sites.TryGetValue(key, out Site? site))
            return site;
        site = Describe();
        site.IsInRace = hasRaces && Array.Exists(
            EdgesOf(site), edge => edge is { Move.IsDelay: true, Rate: > 0 } && encoding.Recoveries.IsRaced(edge.Move.Delay));
        ref ulong slot = ref seen[key.Item1 % SeenSlots];
        if (slot == key.Item2)
            Keep(key, site);
        slot = key.Item2;
        return site;
    }

    public Edge[] EdgesOf(Site site)
    {
        if (site.Edges is not null)
            return site.Edges;
        edges.Clear();
        for (int source = 0; source < probe.SourceCount; source++)
            probe.ListEdges(source, edges);
        foreach (ref readonly Edge edge in CollectionsMarshal.AsSpan(edges))
        {
            site.Rate += edge.Rate;
            site.IsTimed |= edge.IsTimed;
        }
        keptEdges += site.IsKept ? edges.Count : 0;
        return site.Edges = [.. edges];
    }

    // Two sums of 64 bits, so that no two states that are met will ever share a key.
    private (ulong, ulong) KeyOfState()
    {
        ReadOnlySpan<int> values = probe.Space.Values, usual = probe.Mission.Features.Usual;
        ulong first = 1, second = 2;
        for (int at = 0; (at += values[at..].CommonPrefixLength(usual[at..])) < values.Length; at++)
        {
            long item = ((long)at << 32) | (uint)values[at];
            first = SeededRandom.Hash(first, item);
            second = SeededRandom.Hash(second, ~item);
        }
        return (first, second);
    }

    private void Keep((ulong, ulong) key, Site site)
    {
        if ((keptEdges += EdgesPerSite + (site.Edges?.Length ?? 0)) > MostKeptEdges / probe.Mission.Threads)
        {
            sites.Clear();
            keptEdges = 0;
        }
        site.IsKept = true;
        sites[key] = site;
    }

    private Site Describe()
    {
        Level[] levels = [.. probe.Levels()];
        double performance = probe.Space.Performance, logGuess = LogGuessWith(levels);
        inputs.Clear();
        encoding.AddInputs(levels, encoding.Lost(performance), logGuess - encoding.LogUsualGuess, inputs);
        return new(levels, [.. inputs], OutlookOf(performance, logGuess, encoding.RecoveryOf(levels)), performance);
    }

    private Outlook OutlookOf(double performance, double logGuess, double recovery) =>
        new((float)logGuess, encoding.LogPayoff(performance, recovery), !probe.Mission.Lowest.IsMetBy(performance));

    private double LogGuessWith(ReadOnlySpan<Level> added)
    {
        if (guess is null)
            return encoding.LogUsualGuess;
        var mark = guess.Mark;
        foreach ((int feature, int amount) in added)
            guess.Shift(feature, amount);
        double log = Math.Min(guess.Log, encoding.LogMostPayoff);
        guess.GoBackTo(mark);
        return log;
    }

    /// <param name="site">The present state.</param>
    /// <param name="from">Some of its edges.</param>
    /// <param name="random">Draws the outcomes that cannot be listed. If null, the same are drawn each time.</param>
    private Fan Spread(Site site, ReadOnlySpan<Edge> from, SeededRandom? random)
    {
        bool assumes = guess is not null && from.Length >= LeastEdgesToAssume;
        if (assumes)
            usualEffects ??= FindUsualEffects();
        successors.Clear();
        inputs.Clear();
        inputEnds.Clear();
        sampledEdges.Clear();
        sampler.Reset(0, 0);
        var mark = guess?.Mark ?? default;
        foreach ((int feature, int amount) in site.Levels)
            guess?.Shift(feature, amount);
        var origin = new Origin(encoding.Lost(site.Performance), site.Outlook.LogGuess, encoding.RecoveryOf(site.Levels));
        var ends = new int[from.Length];
        for (int i = 0; i < from.Length; ends[i++] = successors.Count)
        {
            if (!(from[i].Rate > 0) || (assumes && TryAssume(from[i], site, origin)) || ListOutcomes(from[i], origin))
                continue;
            sampledEdges.Add(i);
            SampleOutcomes(from[i], origin, random ?? sampler);
        }
        guess?.GoBackTo(mark);
        probe.Space.Commit();
        return new([.. successors], ends, [.. inputs], [.. inputEnds], [.. sampledEdges]);
    }

    /// <returns>False, with none added, if there are too many.</returns>
    private bool ListOutcomes(in Edge edge, in Origin origin)
    {
        int first = successors.Count, firstInput = inputs.Count;
        for (int[]? ranks = []; ranks is not null; ranks = probe.Script.Next())
        {
            probe.Follow(edge, ranks);
            AddSuccessor(origin, probe.Script.Probability);
            if (successors.Count - first <= MostOutcomes && probe.Script.Outcomes <= MostOutcomes)
                continue;
            CollectionsMarshal.SetCount(successors, first);
            CollectionsMarshal.SetCount(inputEnds, first);
            CollectionsMarshal.SetCount(inputs, firstInput);
            return false;
        }
        return true;
    }

    // Multiple importance sampling, with the balance heuristic.
    private void SampleOutcomes(in Edge edge, in Origin origin, SeededRandom random)
    {
        int draws = MostOutcomes / Script.Evenness.Length * Script.Evenness.Length;
        for (int draw = 0; draw < draws; draw++)
        {
            probe.Script.Draw(random, Script.Evenness[draw % Script.Evenness.Length]);
            probe.Follow(edge);
            AddSuccessor(origin, probe.Script.MixtureWeight / draws);
        }
    }

    private void AddSuccessor(in Origin origin, double chance)
    {
        ReadOnlySpan<Level> added = probe.LevelsAdded();
        double performance = probe.Space.Performance, logGuess = LogGuessWith(added);
        encoding.AddInputs(
            added, encoding.Lost(performance) - origin.Lost, guess is null ? 0 : logGuess - origin.LogGuess, inputs);
        inputEnds.Add(inputs.Count);
        successors.Add(
            new(OutlookOf(performance, logGuess, origin.Recovery + encoding.RecoveryOf(added)), chance, probe.Script.Ranks));
        probe.Space.Undo();
    }

    private readonly struct Origin(double lost, double logGuess, double recovery)
    {
        public readonly double Lost = lost;
        public readonly double LogGuess = logGuess;
        public readonly double Recovery = recovery;
    }
}
