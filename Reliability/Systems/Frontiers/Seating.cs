using MssPinn.Reliability.Models.Links;

namespace MssPinn.Reliability.Systems.Frontiers;

/// <summary>One end of a link, as a sweep meets it.</summary>
/// <param name="seat">Its node's place on the frontier, or that of a terminal.</param>
/// <param name="enters">Whether this is the node's first link.</param>
/// <param name="leaves">Whether it is its last.</param>
internal readonly struct LinkEnd(int seat, bool enters, bool leaves)
{
    public int Seat { get; init; } = seat;
    public bool Enters { get; init; } = enters;
    public bool Leaves { get; init; } = leaves;
}

/// <summary>Gives each node a seat on the frontier from its first link to its last. Source and sink need none.</summary>
/// <remarks>Where a link is the last of one node and the first of the other, both have the same seat.</remarks>
internal sealed class Seating
{
    public const int Source = -1, Sink = -2;

    public Seating(Network network)
    {
        var seats = new int[network.NodeCount];
        seats[Network.Source] = Source;
        seats[Network.Sink] = Sink;
        var free = new Stack<int>();
        Ends = new (LinkEnd, LinkEnd)[network.Links.Length];
        Widths = new int[Ends.Length];
        for (int link = 0; link < Ends.Length; link++)
        {
            (int from, int to, _) = network.Links[link];
            LinkEnd a = EndOf(from, link), b = EndOf(to, link);
            bool aPasses = a is { Enters: false, Leaves: true } && b.Enters;
            bool bPasses = b is { Enters: false, Leaves: true } && a.Enters;
            if (a.Enters)
                seats[from] = bPasses ? seats[to] : NewSeat();
            if (b.Enters)
                seats[to] = aPasses ? seats[from] : NewSeat();
            if (a.Leaves && !aPasses)
                free.Push(seats[from]);
            if (b.Leaves && !bPasses)
                free.Push(seats[to]);
            Ends[link] = (a with { Seat = seats[from] }, b with { Seat = seats[to] });
            Widths[link] = Count - free.Count;
        }

        int NewSeat() => free.TryPop(out int seat) ? seat : Count++;

        LinkEnd EndOf(int node, int link) => node < Network.Terminals
            ? default
            : new(0, network.ArcsFrom[node][0] / 2 == link, network.ArcsFrom[node][^1] / 2 == link);
    }

    /// <summary>The number of seats.</summary>
    public int Count { get; private set; }

    public readonly (LinkEnd From, LinkEnd To)[] Ends;

    /// <summary>How many seats are taken after each link.</summary>
    public readonly int[] Widths;
}
