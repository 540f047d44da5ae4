using MssPinn.Engine.Sampling;
using MssPinn.Engine.Threading;
using MssPinn.Reliability.Simulation.Guided.Probing;

namespace MssPinn.Reliability.Simulation.Guided.Ways;

/// <summary>
/// Collects ways to fail until no likely one is new. A guide that learned from its own histories alone would never hear of a way
/// that it did not already take.
/// </summary>
internal sealed class WaySearch
{
    private const int Batch = 32, LeastAttempts = 256, AttemptsPerSource = 2, MostAttemptsPerSource = 24, MostKept = 8192;
    private const long LeastBudget = 1_000_000, BudgetPerSource = 15_000, BudgetInVain = 4_000_000;

    // The share of the likelihood that came in the later half of the search: to end it, and to count the list as whole.
    private const double NothingNew = 1e-3, LittleNew = 0.1;

    private readonly Probe probe;
    private readonly List<Way> ways = [];
    private readonly HashSet<ulong> keys = [];

    // The sum of the likelihoods after each batch.
    private readonly List<double> sums = [0];

    /// <param name="probes">One for each thread.</param>
    /// <param name="report">Told the share of the budget that is spent.</param>
    public WaySearch(Probe[] probes, Action<double> report)
    {
        probe = probes[0];
        Recoveries = new(probe);
        if (Recoveries.Rivals is var rivals && Array.Exists(rivals, rate => rate > 0))
        {
            Array.ForEach(probes, each => each.SetRivals(rivals));
            Recoveries = new(probe);
        }
        WayFinder[] finders = Array.ConvertAll(probes, each => new WayFinder(each));
        var random = new SeededRandom(probe.Mission.Seed, -1);
        int sources = probe.SourceCount, least = LeastAttempts + (AttemptsPerSource * sources);
        double spent = 0;
        for (int done = 0; spent < 1 && (done < least || ways.Count == 0 || NewShare > NothingNew); done += Batch)
        {
            Way?[] known = [.. Enumerable.Range(0, Batch).Select(i => i % 4 < 2 ? null : PickKnown(random))];
            var found = new Step[]?[Batch];
            Workers.For(Batch, finders.Length, (i, thread) => found[i] = finders[thread].Find(done + i, known[i]));
            foreach (Step[] steps in found.OfType<Step[]>())
                Add(steps);
            sums.Add(ways.Sum(way => way.Likelihood));
            double work = finders.Sum(finder => finder.Work);
            spent = ways.Count == 0
                ? Math.Max(work / BudgetInVain, done / (double)(MostAttemptsPerSource * least))
                : Math.Max(
                    work / (LeastBudget + (BudgetPerSource * sources)), done / (4.0 * least + (MostAttemptsPerSource * sources)));
            report(Math.Min(1, spent));
        }
        Ways = [.. new Catalysts(probe).AddedTo(ways).OrderByDescending(way => way.Likelihood).Take(MostKept)];
    }

    /// <summary>The likeliest first.</summary>
    public readonly Way[] Ways;

    public readonly Recoveries Recoveries;

    /// <summary>
    /// Whether the ways seem to hold nearly all the probability. Those of 20 out of 60 are far too many for that.
    /// </summary>
    public bool IsWhole => NewShare <= LittleNew;

    private double NewShare => 1 - (sums[sums.Count / 2] / sums[^1]);

    // The likeliest of three.
    private Way? PickKnown(SeededRandom random) =>
        ways.Count == 0 ? null : Enumerable.Range(0, 3).Select(_ => ways[random.Next(ways.Count)]).MaxBy(way => way.Likelihood);

    private void Add(Step[] steps)
    {
        Way way = Price(steps);
        if (!keys.Add(way.Key))
            return;
        Recoveries.Survey(steps);
        ways.Add(Price(steps));
    }

    /// <summary>
    /// Each step costs the odds that it comes before its own recovery, and the features that it raises share that.
    /// </summary>
    private Way Price(Step[] steps)
    {
        Mission mission = probe.Mission;
        probe.Load(mission.Features.Usual);
        var costs = new Dictionary<int, double>();
        ulong key = 0;
        foreach (Step step in steps)
        {
            probe.Space.Commit();
            probe.Follow(step.Edge, step.Ranks);
            double chance = probe.Script.Probability;
            Level[] added = [.. probe.LevelsAdded().ToArray().Where(level => mission.Features.IsFault(level.Feature))];
            int[] raised = [.. added.Where(level => level.Amount > 0).Select(level => level.Feature)];
            if (raised.Length == 0)
                continue;
            double against = raised.Max(Recoveries.RateOf) + (1 / mission.Horizon);
            double cost = -Math.Log(Math.Max(chance, double.Epsilon))
                + (step.Edge.Part == Edge.OfStart ? 0 : Math.Log(1 + (against / step.Edge.Rate)));

            // A fault that grows out of another takes over its cost.
            foreach (Level lowered in added.Where(level => level.Amount < 0))
                cost += costs.Remove(lowered.Feature, out double earlier) ? earlier : 0;
            foreach (int feature in raised)
                costs[feature] = costs.GetValueOrDefault(feature) + (cost / raised.Length);
            key += raised.Aggregate(0UL, (hash, feature) => SeededRandom.Hash(hash, feature));
        }
        Need[] needs =
        [
            .. probe.Levels().ToArray().Where(level => level.Amount > 0 && costs.ContainsKey(level.Feature))
                .Select(level => new Need(level.Feature, level.Amount, costs[level.Feature] / level.Amount)),
        ];
        return new(steps, needs, key, mission.Threat(probe.Space.Performance));
    }
}
