using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MssPinn.Reliability.Models.Links;

namespace MssPinn.Reliability.Systems.Frontiers;

/// <summary>A decision diagram of a network's flow, with a layer for each variable and one node in the first.</summary>
/// <param name="Layers">For each node of a layer and then each level of its variable, the node of the next layer.</param>
/// <param name="Flows">That of each node below the last layer.</param>
internal sealed record FlowDiagram(int[][] Layers, double[] Flows)
{
    // One solve asks the same question several times, and so do all those of a study. A failure is worth remembering too.
    private const int MostKept = 4;

    private static readonly ConditionalWeakTable<Network, List<(FlowQuestion Question, FlowDiagram? Answer)>> Known = [];

    /// <returns>Null if the network is too wide.</returns>
    public static FlowDiagram? For(FlowQuestion question, SweepBudget budget)
    {
        var known = Known.GetValue(question.Network, _ => []);
        lock (known)
        {
            if (known.FindIndex(entry => entry.Question.IsLike(question)) is >= 0 and int index)
                return known[index].Answer is FlowDiagram answer && budget.TrySpend(answer.Effort) ? answer : null;
            long before = budget.Spent;
            FlowDiagram? diagram = Sweep.TryRun(question, budget)?.Reduced(question.Levels) is FlowDiagram found
                ? found with { Effort = budget.Spent - before }
                : null;
            if (known.Count == MostKept)
                known.RemoveAt(0);
            if (diagram is not null || before == 0)
                known.Add((question, diagram));
            return diagram;
        }
    }

    // It is charged each time, so that what a solve can do never depends on those before it.
    private long Effort { get; init; }

    /// <summary>Merges the nodes that lead to the same flows, from the bottom up.</summary>
    private FlowDiagram Reduced(int[] levels)
    {
        int[] below = [.. Enumerable.Range(0, Flows.Length)];
        for (int variable = Layers.Length - 1; variable >= 0; variable--)
            below = Merge(ref Layers[variable], levels[variable], below);
        return this;
    }

    /// <returns>The new number of each of the layer's nodes.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Merge(ref int[] layer, int levels, int[] below)
    {
        var row = new ulong[(levels + 1) / 2];
        Span<int> targets = MemoryMarshal.Cast<ulong, int>(row.AsSpan())[..levels];
        var distinct = new RowTable(row.Length);
        var numbers = new int[layer.Length / levels];
        for (int node = 0; node < numbers.Length; node++)
        {
            for (int level = 0; level < levels; level++)
                targets[level] = below[layer[(node * levels) + level]];
            numbers[node] = distinct.Number(row);
            targets.CopyTo(layer.AsSpan(numbers[node] * levels));
        }
        Array.Resize(ref layer, distinct.Count * levels);
        return numbers;
    }
}
