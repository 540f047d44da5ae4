using System.Runtime.CompilerServices;

namespace MssPinn.Reliability.Models.Links;

/// <summary>
/// A maximum flow, kept up to date as capacities change one at a time. It keeps a minimum cut too, so most changes need no
/// search: a gain off the cut, or a loss that a link's flow fits in. To take back the last change needs none either.
/// </summary>
/// <remarks>
/// Flows are whole numbers of a tiny unit. They never drift, and the value depends on the capacities alone, not on their past.
/// </remarks>
internal sealed class Flow
{
    // The bound is 2^57 units or more. A flow of fewer than 2^50 has lost digits that a demand could tell.
    private const int BoundBits = 57;
    private const long Unlimited = 1L << (BoundBits + 2), Precise = 1L << 50;
    private const double LeastBound = 1e-250;

    private readonly Network network;
    private readonly int[] heads;
    private readonly int[][] arcsFrom;
    private readonly double unit;
    private readonly double[] capacities;
    private readonly long[] residuals;
    private readonly int[] queue, arcInto;

    // What the last change overwrote.
    private readonly List<(int Arc, long Residual)> journal = [];
    private (int Link, double Capacity, long Total) last = (-1, 0, 0);
    private bool hasMovedCut;

    // Flow that no longer gets through an arc. It is sent back only if the change is to stay.
    private (int Arc, long Amount) stranded;

    private NodeSet seen, cut, formerCut;
    private long total, searches;
    private int roundedLinks;

    /// <param name="network">The network.</param>
    /// <param name="initial">The capacity of each link. One below zero carries nothing.</param>
    /// <param name="bound">No flow whose value is read will be greater.</param>
    public Flow(Network network, ReadOnlySpan<double> initial, double bound)
    {
        this.network = network;
        heads = network.Heads;
        arcsFrom = network.ArcsFrom;
        unit = Math.ScaleB(1, Math.ILogB(double.IsFinite(bound) ? Math.Max(bound, LeastBound) : double.MaxValue) - BoundBits);
        capacities = initial.ToArray();
        residuals = new long[heads.Length];
        queue = new int[network.NodeCount];
        arcInto = new int[network.NodeCount];
        seen = new(network.NodeCount);
        cut = new(network.NodeCount);
        formerCut = new(network.NodeCount);
        for (int link = 0; link < capacities.Length; link++)
        {
            Widen(link, Units(capacities[link]));
            roundedLinks += Rounds(capacities[link]);
        }
        Augment();
        journal.Clear();
    }

    public double Value => roundedLinks > 0 && total is > 0 and < Precise && total * unit > LeastBound
        ? new Flow(network, capacities, total * unit).Value
        : total * unit;

    /// <summary>The value of the maximum flow, from scratch.</summary>
    public static double Maximum(Network network, ReadOnlySpan<double> capacities)
    {
        double supply = 0;
        foreach (int arc in network.ArcsFrom[Network.Source])
            supply += Math.Max(0, capacities[arc / 2]);
        return new Flow(network, capacities, supply).Value;
    }

    public void Set(int link, double capacity)
    {
        double before = capacities[link];
        if (capacity == before)
            return;
        capacities[link] = capacity;
        roundedLinks += Rounds(capacity) - Rounds(before);
        if (link == last.Link && capacity == last.Capacity)
        {
            Undo();
            return;
        }

        if (stranded.Amount > 0)
            ReturnStranded();
        journal.Clear();
        hasMovedCut = false;
        last = (link, before, total);
        Widen(link, Units(capacity) - Units(before));
        bool wasUnlimited = last.Total == Unlimited;
        for (int arc = 2 * link; arc <= (2 * link) + 1; arc++)
        {
            if (residuals[arc] < 0)
                Reroute(arc);
            else if (residuals[arc] > 0 && !wasUnlimited && cut.Has(heads[arc ^ 1]) && !cut.Has(heads[arc]))
                Augment();
        }
    }

    // Rounded up, so that the flow meets every demand that the true one does.
    private long Units(double capacity) => capacity > 0 ? (long)Math.Clamp(Math.Ceiling(capacity / unit), 1, Unlimited) : 0;

    private int Rounds(double capacity) => capacity > 0 && Units(capacity) * unit > capacity ? 1 : 0;

    private void Widen(int link, long amount)
    {
        Add(2 * link, amount);
        if (!network.Links[link].IsOneWay)
            Add((2 * link) + 1, amount);
    }

    private void Add(int arc, long amount)
    {
        journal.Add((arc, residuals[arc]));
        residuals[arc] += amount;
    }

    private void Undo()
    {
        for (int i = journal.Count - 1; i >= 0; i--)
            residuals[journal[i].Arc] = journal[i].Residual;
        if (hasMovedCut)
            (cut, formerCut) = (formerCut, cut);
        total = last.Total;
        last.Link = -1;
        stranded = default;
    }

    // The limit keeps sums from overflowing while capacities pass through values beyond the bound. Such a flow has no cut.
    private void Augment()
    {
        total += Send(Network.Source, Network.Sink, Unlimited - total);
        if (total < Unlimited)
            KeepCut();
    }

    private void Reroute(int arc)
    {
        long excess = -residuals[arc];
        Add(arc, excess);
        Add(arc ^ 1, -excess);
        excess -= Send(heads[arc ^ 1], heads[arc], excess);
        if (excess == 0)
            return;

        // The search that failed went back along the flow to the source, and could not reach the sink.
        KeepCut();
        total -= excess;
        stranded = (arc, excess);
    }

    private void ReturnStranded()
    {
        Send(heads[stranded.Arc ^ 1], Network.Source, stranded.Amount);
        Send(Network.Sink, heads[stranded.Arc], stranded.Amount);
        stranded = default;
    }

    private void KeepCut()
    {
        (formerCut, cut, seen) = (cut, seen, formerCut);
        hasMovedCut = true;
    }

    /// <summary>Sends as much as it can, up to some amount, along shortest paths (Edmonds and Karp).</summary>
    private long Send(int from, int to, long amount)
    {
        long sent = from == to ? amount : 0;
        while (sent < amount && FindPath(from, to))
        {
            long narrowest = amount - sent;
            for (int node = to; node != from; node = heads[arcInto[node] ^ 1])
                narrowest = Math.Min(narrowest, residuals[arcInto[node]]);
            for (int node = to; node != from; node = heads[arcInto[node] ^ 1])
            {
                Add(arcInto[node], -narrowest);
                Add(arcInto[node] ^ 1, narrowest);
            }
            sent += narrowest;
        }
        return sent;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FindPath(int from, int to)
    {
        long[] marks = seen.Marks;
        long mark = seen.Mark = ++searches;
        marks[from] = mark;
        queue[0] = from;
        for (int next = 0, count = 1; next < count; next++)
        {
            foreach (int arc in arcsFrom[queue[next]])
            {
                int head = heads[arc];
                if (residuals[arc] <= 0 || marks[head] == mark)
                    continue;
                marks[head] = mark;
                arcInto[head] = arc;
                if (head == to)
                    return true;
                queue[count++] = head;
            }
        }
        return false;
    }

    /// <summary>The nodes that one search reached. A new mark empties it.</summary>
    private sealed class NodeSet(int nodeCount)
    {
        public readonly long[] Marks = new long[nodeCount];

        public long Mark;

        public bool Has(int node) => Marks[node] == Mark;
    }
}
