namespace MssPinn.Reliability.Models.Links;

/// <summary>
/// An order of links that keeps the frontier narrow: the nodes with links both behind and ahead, other than source and sink.
/// It takes the nodes one at a time, each with its links to those before, and keeps the best of many greedy tries.
/// </summary>
internal sealed class LinkOrder
{
    // Links times tries: some milliseconds.
    private const int Effort = 20_000;

    // The neighbours of a hub would otherwise all be weighed at every step.
    private const int MostWeighed = 64;

    // About the factor by which one more node on the frontier multiplies the states of a sweep.
    private const double Growth = 3;

    private readonly Network network;
    private readonly List<int> order = [], candidates = [];
    private readonly bool[] isTaken, isCandidate;
    private readonly int[] linksLeft, linksBetween;
    private int width;
    private double cost;

    private LinkOrder(Network network, int start, Rule rule)
    {
        this.network = network;
        isTaken = new bool[network.NodeCount];
        isCandidate = new bool[network.NodeCount];
        linksBetween = new int[network.NodeCount];
        linksLeft = Array.ConvertAll(network.ArcsFrom, arcs => arcs.Length);
        isTaken[Network.Source] = true;
        Take(Network.Sink);
        candidates.Clear();
        Array.Clear(isCandidate);
        Offer(start);
        for (int unseen = Network.Terminals; unseen < network.NodeCount;)
        {
            if (isTaken[unseen])
                unseen++;
            else
                Take(candidates.Count == 0 ? unseen : Next(rule));
        }
    }

    private enum Rule
    {
        NarrowestThenOldest,
        NarrowestThenNewest,
        Oldest,
    }

    /// <summary>The indices of the links, in the order found.</summary>
    public static int[] Of(Network network)
    {
        Rule[] rules = [Rule.NarrowestThenOldest, Rule.NarrowestThenNewest, Rule.Oldest];
        int inner = network.NodeCount - Network.Terminals;
        int starts = Math.Min(inner, Effort / rules.Length / (network.Links.Length + 1));
        LinkOrder? best = null;
        for (int i = -Network.Terminals; i < starts; i++)
        {
            foreach (Rule rule in rules)
            {
                var tried = new LinkOrder(network, Network.Terminals + (i < 0 ? i : i * inner / starts), rule);
                best = best is null || tried.cost < best.cost ? tried : best;
            }
        }
        return [.. best!.order];
    }

    private void Offer(int start)
    {
        if (start >= Network.Terminals)
            AddCandidate(start);
        else
            Array.ForEach(network.ArcsFrom[start], arc => AddCandidate(network.Heads[arc]));
    }

    private void AddCandidate(int node)
    {
        if (!isTaken[node] && !isCandidate[node])
            candidates.Add(node);
        isCandidate[node] = true;
    }

    private int Next(Rule rule)
    {
        int best = 0;
        (int, int) least = (int.MaxValue, 0);
        for (int i = 0; rule != Rule.Oldest && i < Math.Min(candidates.Count, MostWeighed); i++)
        {
            (int, int) effect = EffectOf(candidates[i]);
            if (effect.CompareTo(least) < (rule == Rule.NarrowestThenNewest ? 1 : 0))
            {
                best = i;
                least = effect;
            }
        }
        int node = candidates[best];
        candidates.RemoveAt(best);
        return node;
    }

    /// <summary>How the frontier's width would change, and the number of links that leave it.</summary>
    private (int Width, int Links) EffectOf(int node)
    {
        int closed = 0, joined = 0, ahead = 0;
        foreach (int arc in network.ArcsFrom[node])
        {
            int other = network.Heads[arc];
            if (!isTaken[other])
            {
                ahead++;
            }
            else if (other >= Network.Terminals)
            {
                joined++;
                closed += ++linksBetween[other] == linksLeft[other] ? 1 : 0;
            }
        }
        foreach (int arc in network.ArcsFrom[node])
            linksBetween[network.Heads[arc]] = 0;
        return (Math.Min(ahead, 1) - closed, ahead - joined);
    }

    private void Take(int node)
    {
        isTaken[node] = true;
        int first = order.Count;
        foreach (int arc in network.ArcsFrom[node])
        {
            int other = network.Heads[arc];
            AddCandidate(other);
            if (!isTaken[other])
                continue;

            // A link that is the other node's last comes first, so that this node can have its place.
            linksLeft[node]--;
            bool closes = --linksLeft[other] == 0 && other >= Network.Terminals;
            order.Insert(closes ? first : order.Count, arc / 2);
            width -= closes ? 1 : 0;
        }
        width += node >= Network.Terminals && linksLeft[node] > 0 ? 1 : 0;

        // A sweep that has met both terminals must tell more states apart.
        cost += (order.Count - first) * Math.Pow(Growth, width + (HasMet(Network.Source) && HasMet(Network.Sink) ? 0.5 : 0));
    }

    private bool HasMet(int terminal) => linksLeft[terminal] < network.ArcsFrom[terminal].Length;
}
