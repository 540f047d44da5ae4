using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MssPinn.Reliability.Models.Links;

namespace MssPinn.Reliability.Systems.Frontiers;

/// <summary>Which nodes on the frontier lead to which. That is enough where one path carries all that counts.</summary>
/// <remarks>
/// Its rows are sets of seats: those that the source reaches, those that reach the sink, and then those that each seat reaches.
/// A seat of the first two kinds is as good as that terminal, and is in no other row.
/// </remarks>
internal sealed class ReachFrontier(Network network, Seating seating) : Frontier
{
    public const int MostSeats = 32;

    private const int Fed = 0, Drained = 1, FirstRow = 2;

    private readonly int lastOfSource = network.ArcsFrom[Network.Source][^1] / 2;
    private readonly int lastOfSink = network.ArcsFrom[Network.Sink][^1] / 2;

    public override int Words => (FirstRow + seating.Count + 1) / 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Cross(int link, long capacity, Span<ulong> state)
    {
        Span<uint> rows = MemoryMarshal.Cast<ulong, uint>(state);
        (LinkEnd from, LinkEnd to) = seating.Ends[link];
        bool along = capacity > 0, against = along && !network.Links[link].IsOneWay;
        if (from.Seat == to.Seat)
        {
            LinkEnd heir = to.Enters ? to : from;
            bool isEntered = to.Enters ? along : against, isLeft = to.Enters ? against : along;
            Cut(rows, heir.Seat, inward: heir.Leaves || !isEntered, outward: heir.Leaves || !isLeft);
        }
        else
        {
            if ((along && Joins(rows, from.Seat, to.Seat)) || (against && Joins(rows, to.Seat, from.Seat)))
                return 1;
            if (from.Leaves)
                Cut(rows, from.Seat, inward: true, outward: true);
            if (to.Leaves)
                Cut(rows, to.Seat, inward: true, outward: true);
        }
        return (rows[Fed] == 0 && link >= lastOfSource) || (rows[Drained] == 0 && link >= lastOfSink) ? 0 : Open;
    }

    private static bool IsFed(Span<uint> rows, int seat) => seat < 0 ? seat == Seating.Source : (rows[Fed] >> seat & 1) != 0;

    private static bool IsDrained(Span<uint> rows, int seat) =>
        seat < 0 ? seat == Seating.Sink : (rows[Drained] >> seat & 1) != 0;

    /// <summary>Adds an arc, and tells whether the source then reaches the sink.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Joins(Span<uint> rows, int tail, int head)
    {
        bool isFed = IsFed(rows, tail), isDrained = IsDrained(rows, head);
        if ((isFed && isDrained) || IsDrained(rows, tail) || IsFed(rows, head))
            return isFed && isDrained;

        Span<uint> reach = rows[FirstRow..];
        uint before = isFed ? 0 : 1u << tail, after = isDrained ? 0 : reach[head] | (1u << head);
        for (int seat = 0; !isFed && seat < reach.Length; seat++)
            before |= (reach[seat] >> tail & 1) << seat;
        if (isFed || isDrained)
        {
            uint merged = before | after;
            rows[isFed ? Fed : Drained] |= merged;
            for (int seat = 0; seat < reach.Length; seat++)
                reach[seat] = (merged >> seat & 1) != 0 ? 0 : reach[seat] & ~merged;
            return false;
        }
        for (; before != 0; before &= before - 1)
        {
            int seat = BitOperations.TrailingZeroCount(before);
            reach[seat] |= after & ~(1u << seat);
        }
        return false;
    }

    /// <summary>Forgets what leads to a seat, what it leads to, or both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Cut(Span<uint> rows, int seat, bool inward, bool outward)
    {
        uint others = ~(1u << seat);
        if (inward)
        {
            rows[Fed] &= others;
            foreach (ref uint row in rows[FirstRow..])
                row &= others;
        }
        if (outward)
        {
            rows[Drained] &= others;
            rows[FirstRow + seat] = 0;
        }
    }
}
