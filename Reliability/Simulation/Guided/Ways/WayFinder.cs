using MssPinn.Engine.Sampling;
using MssPinn.Reliability.Simulation.Guided.Probing;
using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Simulation.Guided.Ways;

/// <summary>
/// Looks for one way to fail at a time. It makes harmful moves at random, however unlikely, until the system is down, and then
/// leaves out all that it can.
/// </summary>
internal sealed class WayFinder(Probe probe)
{
    // Some failures need a repair first, so a move that undoes a fault is not always passed over.
    private const double ShareOfAnyMove = 0.03;

    private const int DrawsPerSource = 4, LeastDraws = 16, WorkPerSource = 100, LeastWork = 30_000;

    private readonly SeededRandom random = new(0);
    private readonly List<Edge> edges = [];
    private readonly List<Step> made = [];
    private Demand demand;
    private long limit;

    /// <summary>The moves that have been listed or tried.</summary>
    public long Work { get; private set; }

    /// <param name="attempt">Settles the random choices.</param>
    /// <param name="known">If given, the search starts from a part of this way, and so finds one that is like it.</param>
    /// <returns>Null if the system did not go down.</returns>
    public Step[]? Find(int attempt, Way? known)
    {
        Mission mission = probe.Mission;
        mission.Cancellation.ThrowIfCancellationRequested();
        random.Reset(~mission.Seed, attempt);
        demand = mission.Demands.Demands[^(1 + (attempt % 2 == 0 ? 0 : random.Next(mission.Demands.Demands.Length)))];
        limit = Work + LeastWork + (WorkPerSource * probe.SourceCount);
        probe.Load(mission.Features.Usual);

        List<Step> path = known is null ? [DrawStart()] : [.. known.Steps];
        Edge? barred = null;
        if (path.Count > 1)
        {
            int dropped = 1 + random.Next(path.Count - 1);
            barred = path[dropped].Edge;
            path.RemoveAt(dropped);
        }
        bool isDown = Replay(path, 0, 0);
        int inherited = made.Count;
        if (!isDown && !Extend(barred))
            return null;
        path = [.. made];
        limit = Work + LeastWork + (WorkPerSource * probe.SourceCount);
        Prune(path, inherited);
        SimplifyBranches(path);
        return Replay(path, 0, 0) ? [.. made] : null;
    }

    private Step DrawStart()
    {
        probe.Script.Draw(random, Script.Evenness[random.Next(Script.Evenness.Length)]);
        probe.Follow(Edge.Start);
        return new(Edge.Start, probe.Script.Ranks);
    }

    private bool Extend(Edge? barred)
    {
        // The quickest of several draws favours the likely ways, and a single draw gives the unlikely ones their turn.
        int rivals = 1 << Math.Max(0, random.Next(5) - 1);
        while (Work < limit && Choose(rivals, barred) is Step step)
        {
            probe.Follow(step.Edge, step.Ranks);
            made.Add(step);
            if (!demand.IsMetBy(probe.Space.Performance))
                return true;
        }
        return false;
    }

    private Step? Choose(int rivals, Edge? barred)
    {
        Step? harmful = null, other = null;
        int kept = probe.Space.ChangeCount;
        int draws = probe.SourceCount == 0 ? 0 : LeastDraws + (DrawsPerSource * probe.SourceCount);
        bool takesAny = random.NextDouble() < ShareOfAnyMove;
        for (; draws > 0 && rivals > 0; draws--, Work++)
        {
            edges.Clear();
            probe.ListEdges(random.Next(probe.SourceCount), edges);
            if (edges.Count == 0 || edges[random.Next(edges.Count)] is not { Rate: > 0 } edge || barred?.IsSameAs(edge) == true)
                continue;
            probe.Script.Draw(random, Script.Evenness[random.Next(Script.Evenness.Length)]);
            probe.Follow(edge);
            bool changes = probe.Space.ChangeCount > kept, harms = takesAny;
            foreach (Level level in probe.LevelsAdded(kept))
                harms |= level.Amount > 0 && IsNew(level.Feature, kept);
            probe.Space.Undo(kept);
            if (changes && harms && (rivals-- > 0) && !(harmful?.Edge.Rate >= edge.Rate))
                harmful = new(edge, probe.Script.Ranks);
            else if (changes && !harms)
                other = new(edge, probe.Script.Ranks);
        }
        return harmful ?? other;
    }

    // A copy that goes back on standby raises a feature too, but only towards its usual level.
    private bool IsNew(int feature, int firstChange)
    {
        foreach ((int variable, _) in probe.Space.Changes[firstChange..])
        {
            if (probe.Mission.Features.IsExcess(variable, probe.Space.Values[variable], feature))
                return true;
        }
        return false;
    }

    /// <summary>Leaves out ever shorter runs of steps, the latest first, so that what was inherited stays if it can.</summary>
    private void Prune(List<Step> path, int inherited)
    {
        for (int run = Math.Max(1, (path.Count - inherited) / 2); Work < limit; run = (run + 1) / 2)
        {
            for (int end = path.Count - 1; end > 1 && Work < limit; end = Math.Min(end - run, path.Count - 1))
            {
                if (!Replay(path, Math.Max(1, end - run), end))
                    continue;
                path.Clear();
                path.AddRange(made);
            }
            if (run == 1)
                return;
        }
    }

    private void SimplifyBranches(List<Step> path)
    {
        for (int i = 0; i < path.Count; i++)
        {
            int[] ranks = [.. path[i].Ranks ?? []];
            path[i] = path[i] with { Ranks = ranks };
            for (int branch = 0; branch < ranks.Length && Work < limit; branch++)
            {
                int rank = ranks[branch];
                ranks[branch] = 0;
                ranks[branch] = rank == 0 || Replay(path, 0, 0) ? 0 : rank;
            }
        }
    }

    /// <summary>Makes those of the steps that can be made, but for a run of them.</summary>
    /// <returns>Whether the system ends down.</returns>
    private bool Replay(List<Step> path, int skipFrom, int skipTo)
    {
        probe.Space.Undo();
        made.Clear();
        for (int i = 0; i < path.Count; i++, Work++)
        {
            if ((i < skipFrom || i >= skipTo) && TryFollow(probe, path[i], edges) is Step step)
                made.Add(step);
        }
        return !demand.IsMetBy(probe.Space.Performance);
    }

    /// <summary>Makes a step if the present state has it, and gives it with its present rate.</summary>
    public static Step? TryFollow(Probe probe, Step step, List<Edge> scratch)
    {
        if (step.Edge.Part == Edge.OfStart)
        {
            // The usual state is that of the likeliest start.
            if (step.Ranks.AsSpan().ContainsAnyExcept(0))
                probe.Follow(step.Edge, step.Ranks);
            return step;
        }
        scratch.Clear();
        probe.ListEdges(probe.SourceOf(step.Edge), scratch);
        foreach (Edge edge in scratch)
        {
            if (!edge.IsSameAs(step.Edge) || !(edge.Rate > 0))
                continue;
            probe.Follow(edge, step.Ranks);
            return step with { Edge = edge };
        }
        return null;
    }
}
