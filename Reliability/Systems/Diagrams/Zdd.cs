using System.Runtime.CompilerServices;

namespace MssPinn.Reliability.Systems.Diagrams;

/// <summary>
/// Families of sets as a zero-suppressed decision diagram (Minato, 1993). A node is the sets of its low branch, and those of its
/// high branch with its variable added. Here a variable is a node of a <see cref="Diagram"/>.
/// </summary>
internal sealed class Zdd(Diagram diagram, DiagramBudget budget) : NodeTable(terminals: 2, budget)
{
    /// <summary>The family of no sets, and that of the empty set alone.</summary>
    public const int None = 0, EmptySet = 1;

    private readonly int[] ranks = diagram.Ranks;
    private readonly bool isMonotone = diagram.IsMonotone;

    /// <summary>For each edge that the root needs, the minimal sets of variables that make it hold (Rauzy, 1993).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] MinimalSets()
    {
        var isNeeded = new bool[diagram.EdgeCount];
        int first = 2 * diagram.FirstChoice;
        isNeeded[diagram.Root] = true;
        for (int edge = isNeeded.Length - 2; edge >= first; edge -= 2)
        {
            (int test, int low, int high) = diagram.Choices[(edge - first) >> 1];
            if (isNeeded[edge])
                isNeeded[test] = isNeeded[low] = isNeeded[high] = true;
        }

        // A negating edge holds while no variable does, so the empty set is its one minimal set.
        var sets = new int[isNeeded.Length];
        for (int edge = 0; edge < sets.Length; edge += 2)
        {
            sets[edge + 1] = EmptySet;
            if (edge < first || !isNeeded[edge])
                continue;
            (int test, int low, int high) = diagram.Choices[(edge - first) >> 1];
            sets[edge] = Make(test >> 1, sets[low], Without(sets[high], sets[low]));
        }
        return sets;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Make(int variable, int low, int high) => high == None ? low : Find(variable, low, high, Math.Max(low, high));

    /// <summary>The sets of one family that contain none of another. No set of either contains another of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Without(int f, int g)
    {
        if (f == None || g == EmptySet || f == g)
            return None;
        if (f == EmptySet)
            return f;
        Entry a = this[f];
        int rank = ranks[a.Level];
        while (g > EmptySet && ranks[this[g].Level] < rank)
            g = this[g].Low;
        if (g <= EmptySet || f == g)
            return g == None ? f : None;
        if (Recall(f, g) is >= 0 and int known)
            return known;

        // In a monotone function a minimal set can contain one of the other family only by being equal to it.
        Entry b = this[g];
        int low = a.Level == b.Level ? b.Low : g;
        int high = a.Level == b.Level ? Without(a.High, b.High) : a.High;
        return Remember(f, g, Make(a.Level, Without(a.Low, low), isMonotone ? high : Without(high, low)));
    }
}
