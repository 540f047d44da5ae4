using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace MssPinn.Reliability.Systems.Diagrams;

/// <summary>A diagram has outgrown its limit.</summary>
internal sealed class DiagramTooLargeException : Exception;

/// <summary>The nodes of a decision diagram, one of each form, and the latest results of its one operation.</summary>
/// <param name="terminals">How many of the first nodes are constants.</param>
/// <param name="budget">What it may spend.</param>
internal abstract class NodeTable(int terminals, DiagramBudget budget)
{
    /// <summary>The level of a constant, below every variable.</summary>
    public const int Bottom = int.MaxValue;

    private const int FirstSize = 16, MostRemembered = 1 << 21, InNoBucket = -1;

    private readonly int terminals = terminals;
    private Entry[] nodes = NewNodes();

    // Most nodes are the first to have their later child, and are found through it. It was met just before, whereas a bucket
    // is a wait for memory.
    private int[] firstParents = new int[FirstSize];
    private int[] buckets = new int[FirstSize];
    private Result[] results = new Result[FirstSize];

    public int Count { get; private set; } = terminals;

    public ref readonly Entry this[int node] => ref nodes[node];

    /// <summary>Forgets every node, and keeps the memory.</summary>
    public void Clear()
    {
        Array.Clear(firstParents, 0, Count);
        Array.Clear(buckets);
        Array.Clear(results);
        Count = terminals;
    }

    /// <param name="level">That of the node to find or make.</param>
    /// <param name="low">Its low branch.</param>
    /// <param name="high">Its high branch.</param>
    /// <param name="laterChild">The higher of the numbers of the two nodes to which they lead.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int Find(int level, int low, int high, int laterChild)
    {
        ref int first = ref firstParents[laterChild];
        if (first == 0)
            return Add(new(level, low, high, InNoBucket), ref first);
        if (nodes[first].Is(level, low, high))
            return first;
        ref int bucket = ref buckets[BucketOf(level, low, high)];
        for (int node = bucket; node != 0; node = nodes[node].Next)
        {
            if (nodes[node].Is(level, low, high))
                return node;
        }
        return Add(new(level, low, high, bucket), ref bucket);
    }

    /// <returns>The result for two operands, of which the first is not zero; −1 if it is not known.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int Recall(int a, int b)
    {
        ref Result known = ref results[Hash(a, b) & (results.Length - 1)];
        return known.A == a && known.B == b ? known.Value : -1;
    }

    /// <summary>Starts to fetch what <see cref="Recall"/> will read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected unsafe void Expect(int a, int b)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0(Unsafe.AsPointer(ref results[Hash(a, b) & (results.Length - 1)]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int Remember(int a, int b, int value)
    {
        results[Hash(a, b) & (results.Length - 1)] = new(a, b, value);
        budget.Step();
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Hash(int a, int b) => (int)((((ulong)(uint)a << 32) + (uint)b) * 0x9E3779B97F4A7C15 >> 37);

    private static Entry[] NewNodes()
    {
        var nodes = new Entry[FirstSize];
        nodes[0] = nodes[1] = new(Bottom, 0, 0, 0);
        return nodes;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BucketOf(int level, int low, int high) => Hash(low + (level << 20) - level, high) & (buckets.Length - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Add(Entry entry, ref int link)
    {
        nodes[Count] = entry;
        link = Count;
        if (++Count == nodes.Length)
            Grow();
        return Count - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Grow()
    {
        if (Count >= DiagramBudget.MostNodes)
            throw new DiagramTooLargeException();

        // Few large steps, since each one sorts every node into its bucket again.
        int size = Math.Min(4 * Count, DiagramBudget.MostNodes);
        Entry[] grown = GC.AllocateUninitializedArray<Entry>(size);
        buckets = new int[size / 2];
        Array.Resize(ref firstParents, size);
        results = results.Length < MostRemembered ? new Result[Math.Min(size, MostRemembered)] : results;
        Array.Copy(nodes, grown, Count);
        for (int node = terminals; node < Count; node++)
        {
            Entry entry = nodes[node];
            if (entry.Next == InNoBucket)
                continue;
            ref int bucket = ref buckets[BucketOf(entry.Level, entry.Low, entry.High)];
            grown[node] = entry with { Next = bucket };
            bucket = node;
        }
        nodes = grown;
    }

    /// <param name="level">The place of its variable in the order, from the top.</param>
    /// <param name="low">What follows if the variable does not hold.</param>
    /// <param name="high">What follows if it does.</param>
    /// <param name="next">The next node in the same bucket.</param>
    internal readonly struct Entry(int level, int low, int high, int next)
    {
        public int Level { get; init; } = level;
        public int Low { get; init; } = low;
        public int High { get; init; } = high;
        public int Next { get; init; } = next;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Is(int level, int low, int high) => Low == low && High == high && Level == level;

        public void Deconstruct(out int level, out int low, out int high, out int next) =>
            (level, low, high, next) = (Level, Low, High, Next);
    }

    private readonly struct Result(int a, int b, int value)
    {
        public readonly int A = a;
        public readonly int B = b;
        public readonly int Value = value;
    }
}
