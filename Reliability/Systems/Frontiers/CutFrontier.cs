using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MssPinn.Reliability.Models.Links;

namespace MssPinn.Reliability.Systems.Frontiers;

/// <summary>
/// For each way to share out the frontier between the source's side and the sink's, the least cut of the links behind. A bit of
/// the index is 1 where that seat is on the sink's side. A free seat makes no difference to any entry.
/// </summary>
/// <remarks>An entry is lowered to the least that no links ahead could tell from it, which makes more states equal.</remarks>
/// <typeparam name="T">It holds twice the scale's <see cref="FlowScale.Full"/>.</typeparam>
internal sealed class CutFrontier<T> : Frontier
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly Link[] links;
    private readonly Seating seating;
    private readonly int length;
    private readonly Vector128<T> full;
    private readonly long leastCounted;

    // For the sink, the source and then each seat: all ones in the entries that have it on the sink's side.
    private readonly Vector128<T>[][] sides;

    // After each link: the cuts of those ahead at their least and most, and the most that may still leave and enter its ends.
    private readonly Vector128<T>[][] leastAhead, mostAhead;
    private readonly ((long Out, long In) From, (long Out, long In) To)[] room;

    public CutFrontier(Network network, Seating seating, FlowScale scale, long[] least, long[] most)
    {
        links = network.Links;
        this.seating = seating;
        length = Math.Max(1, (1 << seating.Count) / Vector128<T>.Count);
        full = Broadcast(scale.Full);
        leastCounted = scale.LeastCounted;
        sides = new Vector128<T>[seating.Count - Seating.Sink][];
        for (int seat = Seating.Sink; seat < seating.Count; seat++)
        {
            sides[seat - Seating.Sink] = new Vector128<T>[length];
            Span<T> entries = MemoryMarshal.Cast<Vector128<T>, T>(sides[seat - Seating.Sink].AsSpan());
            for (int i = 0; i < entries.Length; i++)
                entries[i] = (seat < 0 ? seat == Seating.Sink : (i >> seat & 1) != 0) ? T.AllBitsSet : T.Zero;
        }
        leastAhead = CutsAhead(least);
        mostAhead = CutsAhead(most);

        room = new ((long, long), (long, long))[links.Length];
        var ahead = new (long Out, long In)[network.NodeCount];
        for (int link = links.Length - 1; link >= 0; link--)
        {
            (int from, int to, bool isOneWay) = links[link];
            room[link] = (ahead[from], ahead[to]);
            long along = most[link], against = isOneWay ? 0 : along;
            ahead[from] = (Math.Min(scale.Full, ahead[from].Out + along), Math.Min(scale.Full, ahead[from].In + against));
            ahead[to] = (Math.Min(scale.Full, ahead[to].Out + against), Math.Min(scale.Full, ahead[to].In + along));
        }
    }

    public override int Words => 2 * length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override long Cross(int link, long capacity, Span<ulong> state)
    {
        Span<Vector128<T>> cuts = MemoryMarshal.Cast<ulong, Vector128<T>>(state);
        (LinkEnd from, LinkEnd to) = seating.Ends[link];
        AddLink(cuts, link, capacity, isFromKnown: to.Enters);
        if (from.Seat >= 0 && (from.Seat != to.Seat || from.Enters))
            Relax(cuts, from.Seat, room[link].From.Out, room[link].From.In);
        if (to.Seat >= 0 && (from.Seat != to.Seat || to.Enters))
            Relax(cuts, to.Seat, room[link].To.Out, room[link].To.In);

        Vector128<T>[] least = leastAhead[link], most = mostAhead[link];
        Vector128<T> lower = full, upper = full;
        for (int i = 0; i < cuts.Length; i++)
        {
            lower = Vector128.Min(lower, cuts[i] + least[i]);
            upper = Vector128.Min(upper, cuts[i] + most[i]);
        }
        upper = Smallest(upper);
        long greatestFlow = long.CreateTruncating(upper.ToScalar());
        if (greatestFlow < leastCounted)
            return 0;
        if (Vector128.GreaterThanOrEqualAll(lower, upper))
            return greatestFlow;
        foreach (ref Vector128<T> entries in cuts)
            entries = Vector128.Min(entries, upper);
        return Open;
    }

    private static Vector128<T> Broadcast(long units) => Vector128.Create(T.CreateTruncating(units));

    /// <summary>Exchanges the entries whose indices differ by a power of two, within a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<T> Swap(Vector128<T> entries, int distance) => Vector128.ShuffleNative(
        entries.AsByte(), Vector128<byte>.Indices ^ Vector128.Create((byte)(distance * Unsafe.SizeOf<T>()))).As<byte, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<T> Smallest(Vector128<T> entries)
    {
        for (int distance = 1; distance < Vector128<T>.Count; distance *= 2)
            entries = Vector128.Min(entries, Swap(entries, distance));
        return entries;
    }

    private Vector128<T>[][] CutsAhead(long[] capacities)
    {
        var ahead = new Vector128<T>[links.Length][];
        var cuts = new Vector128<T>[length];
        for (int link = links.Length - 1; link >= 0; link--)
        {
            ahead[link] = [.. cuts];
            (LinkEnd from, LinkEnd to) = seating.Ends[link];
            AddLink(cuts, link, capacities[link], isFromKnown: from.Enters);
            if (from.Enters && from.Seat != to.Seat)
                Relax(cuts, from.Seat, 0, 0);
            if (to.Enters && from.Seat != to.Seat)
                Relax(cuts, to.Seat, 0, 0);
        }
        return ahead;
    }

    // Where both ends have one seat, the cuts know one of them before and the other after.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLink(Span<Vector128<T>> cuts, int link, long capacity, bool isFromKnown)
    {
        (LinkEnd from, LinkEnd to) = seating.Ends[link];
        long back = links[link].IsOneWay ? 0 : capacity;
        if (from.Seat == to.Seat)
        {
            Relax(cuts, from.Seat, isFromKnown ? capacity : back, isFromKnown ? back : capacity);
            return;
        }
        Vector128<T>[] tails = sides[from.Seat - Seating.Sink], heads = sides[to.Seat - Seating.Sink];
        Vector128<T> along = Broadcast(capacity), against = Broadcast(back);
        for (int i = 0; i < cuts.Length; i++)
        {
            Vector128<T> added = (tails[i] ^ heads[i]) & Vector128.ConditionalSelect(heads[i], along, against);
            cuts[i] = Vector128.Min(full, cuts[i] + added);
        }
    }

    /// <summary>Lets each cut have a seat on the other side instead, at the price of what may flow out of it or in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relax(Span<Vector128<T>> cuts, int seat, long outward, long inward)
    {
        Vector128<T>[] side = sides[seat - Seating.Sink];
        Vector128<T> onSinkSide = Broadcast(outward), onSourceSide = Broadcast(inward);
        int between = (1 << seat) / Vector128<T>.Count, within = (1 << seat) % Vector128<T>.Count;
        for (int i = 0; i < cuts.Length; i++)
        {
            Vector128<T> other = Swap(cuts[i ^ between], within) + Vector128.ConditionalSelect(side[i], onSinkSide, onSourceSide);
            cuts[i] = Vector128.Min(cuts[i], other);
        }
    }
}
