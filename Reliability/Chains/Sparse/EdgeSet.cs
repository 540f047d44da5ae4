using System.Numerics;
using System.Runtime.InteropServices;

namespace MssPinn.Reliability.Chains.Sparse;

/// <summary>
/// Pairs of states. Each long row has an open-addressed table of its own, which stays in the cache while the row is filled in.
/// </summary>
internal sealed class EdgeSet(int size)
{
    // Fibonacci hashing: 2^32 over the golden ratio.
    private const uint Multiplier = 0x9E3779B9;
    private const int LongestSearchedRow = 16;

    // A slot holds one more than its target, so that zero marks a free one.
    private readonly int[]?[] tables = new int[size][];

    /// <summary>For each state, its targets as they were added.</summary>
    public readonly List<int>?[] Targets = new List<int>[size];

    public int Count { get; private set; }

    /// <returns>Whether it is new.</returns>
    public bool Add(int from, int to)
    {
        List<int> row = Targets[from] ??= [];
        int[]? table = tables[from];
        if (table is null ? row.Contains(to) : !Insert(table, to))
            return false;
        row.Add(to);
        Count++;
        if (row.Count > (table?.Length / 2 ?? LongestSearchedRow))
            tables[from] = TableOf(CollectionsMarshal.AsSpan(row));
        return true;
    }

    private static int[] TableOf(ReadOnlySpan<int> row)
    {
        var table = new int[BitOperations.RoundUpToPowerOf2(2 * (uint)row.Length)];
        foreach (int target in row)
            Insert(table, target);
        return table;
    }

    private static bool Insert(int[] table, int target)
    {
        int slot = (int)(unchecked((uint)target * Multiplier) >> (32 - BitOperations.Log2((uint)table.Length)));
        for (; table[slot] != 0; slot = (slot + 1) & (table.Length - 1))
        {
            if (table[slot] == target + 1)
                return false;
        }
        table[slot] = target + 1;
        return true;
    }
}
