using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MssPinn.Reliability.Models.Links;

namespace MssPinn.Reliability.Systems.Frontiers;

/// <summary>Goes along a network's links, and numbers the states that its frontier can be in after each variable.</summary>
/// <remarks>
/// A state is a row of words: the flow plus one if it is settled; the levels of the variables that later links read too; and
/// the <see cref="Frontier"/>. The rest of a settled state is zero.
/// </remarks>
internal sealed class Sweep
{
    // A frontier of cuts has two to this power entries.
    private const int MostCutSeats = 16;

    // Layers at least as wide seldom have fewer states. They would have to have this many times fewer for a sweep to be lost.
    private const int Hope = 4;

    private readonly FlowQuestion question;
    private readonly Seating seating;
    private readonly Frontier frontier;
    private readonly long[][] tables;

    // The links that can be crossed once a variable is known start at its entry, and end at the next.
    private readonly int[] firstLinks;

    // For each variable: its place among the levels in a state, and the variables that are not read after its layer.
    private readonly int[] places;
    private readonly List<int>[] forgotten;
    private readonly int frontierStart;

    private Sweep(FlowQuestion question, Seating seating, Frontier frontier, long[][] tables)
    {
        this.question = question;
        this.seating = seating;
        this.frontier = frontier;
        this.tables = tables;
        int count = question.Levels.Length;
        firstLinks = new int[count + 1];
        firstLinks[count] = tables.Length;
        var lastLayers = new int[count];
        for (int link = 0, known = 0; link < tables.Length; link++)
        {
            int[] variables = question.Capacities[link].Variables;
            for (int needed = variables.Length == 0 ? 0 : variables.Max() + 1; known < needed; known++)
                firstLinks[known] = link;
            foreach (int variable in variables)
                lastLayers[variable] = known - 1;
        }

        places = new int[count];
        forgotten = Array.ConvertAll(places, _ => new List<int>());
        var free = new Stack<int>();
        int placeCount = 0;
        for (int variable = 0; variable < count; variable++)
        {
            places[variable] = free.TryPop(out int place) ? place : placeCount++;
            forgotten[lastLayers[variable]].Add(places[variable]);
            forgotten[variable].ForEach(free.Push);
        }
        frontierStart = 1 + ((placeCount + 1) / 2);
    }

    private int Words => frontierStart + frontier.Words;

    /// <returns>A diagram that has not been reduced, or null if the network is too wide.</returns>
    public static FlowDiagram? TryRun(FlowQuestion question, SweepBudget budget)
    {
        (Network network, _, Capacity[] capacities, double low, double high) = question;
        double floor = Flow.Maximum(network, Array.ConvertAll(capacities, capacity => capacity.Table.Min()));
        double ceiling = Math.Min(high, Flow.Maximum(network, Array.ConvertAll(capacities, capacity => capacity.Table.Max())));
        if (ceiling <= floor || ceiling < low)
            return new(Array.ConvertAll(question.Levels, levels => new int[levels]), [floor]);
        if (FlowScale.For(capacities.SelectMany(capacity => capacity.Table), low, ceiling, floor) is not FlowScale scale)
            return null;
        long[][] tables = Array.ConvertAll(capacities, capacity => Array.ConvertAll(capacity.Table, scale.Units));
        var seating = new Seating(network);
        return FrontierFor(network, seating, scale, tables) is Frontier frontier
            ? new Sweep(question, seating, frontier, tables).TryRun(scale, budget)
            : null;
    }

    private static Frontier? FrontierFor(Network network, Seating seating, FlowScale scale, long[][] tables)
    {
        if (scale.Full == 1)
            return seating.Count <= ReachFrontier.MostSeats ? new ReachFrontier(network, seating) : null;
        int bytes = scale.Full <= sbyte.MaxValue ? sizeof(byte) : scale.Full <= short.MaxValue ? sizeof(ushort) : sizeof(long);
        if (seating.Count > MostCutSeats || (2L * tables.Length * bytes << seating.Count) > sizeof(ulong) * SweepBudget.MostWords)
            return null;
        long[] least = Array.ConvertAll(tables, table => table.Min()), most = Array.ConvertAll(tables, table => table.Max());
        return bytes switch
        {
            sizeof(byte) => new CutFrontier<byte>(network, seating, scale, least, most),
            sizeof(ushort) => new CutFrontier<ushort>(network, seating, scale, least, most),
            _ => new CutFrontier<long>(network, seating, scale, least, most),
        };
    }

    private FlowDiagram? TryRun(FlowScale scale, SweepBudget budget)
    {
        RowTable states = new(Words), next = new(Words);
        var state = new ulong[Words];
        Cross(0, firstLinks[0], state);
        states.Number(state);
        var layers = new int[question.Levels.Length][];
        for (int variable = 0; variable < layers.Length; variable++)
        {
            double effort = (double)states.Count * EffortOf(variable);
            if (IsHopeless(variable, states.Count, budget) || !budget.TrySpend(effort))
                return null;
            if (TryBranch(variable, states, next, state) is not int[] layer)
                return null;
            layers[variable] = layer;
            (states, next) = (next, states);
            next.Clear();
        }
        var flows = new double[states.Count];
        for (int leaf = 0; leaf < flows.Length; leaf++)
            flows[leaf] = scale.FlowOf((long)states[leaf][0] - 1);
        return new(layers, flows);
    }

    private double EffortOf(int variable) => (double)question.Levels[variable]
        * Math.Max(1, firstLinks[variable + 1] - firstLinks[variable]) * (SweepBudget.PerCrossing + Words);

    // Gives up on a long, wide network at once, rather than when the budget is spent.
    private bool IsHopeless(int variable, int states, SweepBudget budget)
    {
        bool holdsLevels = frontierStart > 2;
        if (variable == 0 || holdsLevels || budget.Allows(states * EffortOf(variable) * (places.Length - variable) / Hope))
            return false;
        double effort = 0;
        for (int later = variable; later < places.Length; later++)
            effort += seating.Widths[firstLinks[later]] >= seating.Widths[firstLinks[variable]] ? states * EffortOf(later) : 0;
        return !budget.Allows(effort / Hope);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[]? TryBranch(int variable, RowTable states, RowTable next, Span<ulong> state)
    {
        int count = question.Levels[variable], mostStates = (int)(SweepBudget.MostWords / Words);
        var layer = new int[states.Count * count];
        Span<int> levels = MemoryMarshal.Cast<ulong, int>(state[1..]);
        ReadOnlySpan<int> dropped = CollectionsMarshal.AsSpan(forgotten[variable]);
        for (int from = 0, edge = 0; from < states.Count; from++)
        {
            for (int level = 0; level < count; level++)
            {
                states[from].CopyTo(state);
                if (state[0] == 0)
                {
                    levels[places[variable]] = level;
                    Cross(firstLinks[variable], firstLinks[variable + 1], state);
                    foreach (int place in dropped)
                        levels[place] = 0;
                }
                layer[edge++] = next.Number(state);
                if (next.Count > mostStates)
                    return null;
            }
        }
        return layer;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cross(int first, int end, Span<ulong> state)
    {
        Span<int> levels = MemoryMarshal.Cast<ulong, int>(state[1..]);
        for (int link = first; link < end; link++)
        {
            int[] variables = question.Capacities[link].Variables;
            int entry = 0;
            for (int i = variables.Length - 1; i >= 0; i--)
                entry = (entry * question.Levels[variables[i]]) + levels[places[variables[i]]];
            long flow = frontier.Cross(link, tables[link][entry], state[frontierStart..]);
            if (flow == Frontier.Open)
                continue;
            state.Clear();
            state[0] = (ulong)flow + 1;
            return;
        }
    }
}
