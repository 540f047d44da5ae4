using System.Numerics;
using System.Runtime.CompilerServices;

namespace MssPinn.Reliability.Systems.Frontiers;

/// <summary>Numbers rows of words, all of one length, in the order in which they are first met.</summary>
internal sealed class RowTable(int words)
{
    // Rows lie in pages of about this many words, so that growth copies nothing.
    private const int PageWords = 8192, FewBuckets = 64;

    private readonly int pageBits = BitOperations.Log2((uint)Math.Max(1, PageWords / words));
    private readonly List<ulong[]> pages = [];

    // Open addressing, at most half full. A Number of zero means empty.
    private (uint Hash, int Number)[] buckets = new (uint, int)[FewBuckets];

    public int Count { get; private set; }

    public Span<ulong> this[int number] => pages[number >> pageBits].AsSpan((number & ((1 << pageBits) - 1)) * words, words);

    /// <summary>Forgets the rows, and keeps the memory.</summary>
    public void Clear()
    {
        if (buckets.Length > FewBuckets * (Count + 1L))
            buckets = new (uint, int)[FewBuckets];
        Array.Clear(buckets);
        Count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Number(ReadOnlySpan<ulong> row)
    {
        const ulong Odd = 0x9E3779B97F4A7C15;
        ulong mixed = 0;
        foreach (ulong word in row)
            mixed = BitOperations.RotateLeft((mixed ^ word) * Odd, 29);
        uint hash = (uint)(mixed * Odd >> 32);
        int mask = buckets.Length - 1, place = (int)hash & mask;
        for (; buckets[place].Number != 0; place = (place + 1) & mask)
        {
            if (buckets[place].Hash == hash && row.SequenceEqual(this[buckets[place].Number - 1]))
                return buckets[place].Number - 1;
        }

        if (Count >> pageBits == pages.Count)
            pages.Add(new ulong[words << pageBits]);
        row.CopyTo(this[Count]);
        buckets[place] = (hash, ++Count);
        if (2 * Count > mask)
            Grow();
        return Count - 1;
    }

    private void Grow()
    {
        (uint Hash, int Number)[] old = buckets;
        buckets = new (uint, int)[2 * old.Length];
        foreach ((uint Hash, int Number) entry in old)
        {
            int place = (int)entry.Hash & (buckets.Length - 1);
            while (entry.Number != 0 && buckets[place].Number != 0)
                place = (place + 1) & (buckets.Length - 1);
            if (entry.Number != 0)
                buckets[place] = entry;
        }
    }
}
