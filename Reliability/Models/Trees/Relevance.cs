namespace MssPinn.Reliability.Models.Trees;

/// <summary>Finds which of a tree's elements bear on its top event, and which of those have a history that matters.</summary>
internal static class Relevance
{
    /// <summary>
    /// All below the top, and then the triggers of any such event, and the restrictions and spare gates above it, which may
    /// forbid its failure, wake it or take it.
    /// </summary>
    public static bool[] Needed(TreeGraph tree, int top)
    {
        var isClimbed = new bool[tree.Count];
        return tree.Marks(tree.Reach([top], e => [.. tree[e].Children, .. tree.Dependencies[e], .. Overseers(e)]));

        IEnumerable<int> Overseers(int start)
        {
            for (var pending = new Stack<int>([start]); pending.TryPop(out int e);)
            {
                if (isClimbed[e])
                    continue;
                isClimbed[e] = true;
                if (tree[e].IsRestriction || tree[e].Kind == ElementKind.Spare)
                    yield return e;
                Array.ForEach(tree.Parents[e], pending.Push);
            }
        }
    }

    /// <summary>
    /// The dynamic gates, with all that decides when their children fail. A dependency elsewhere is no more than an or gate,
    /// unless it lies on a cycle.
    /// </summary>
    public static bool[] Dynamic(TreeGraph tree)
    {
        IEnumerable<int> gates = tree.Where(e => e.Kind is not (ElementKind.Event or ElementKind.Vote or ElementKind.Dependency));
        return tree.Marks(tree.Reach(gates.Concat(OnCycles(tree)), e => [.. Sources(tree, e), .. DrawnTogether(tree[e])]));
    }

    /// <summary>Those that an element's failure follows from.</summary>
    public static int[] Sources(TreeGraph tree, int element) =>
        tree[element].Kind == ElementKind.Event ? tree.Dependencies[element] : tree[element].Children;

    private static int[] DrawnTogether(TreeElement element) => element.Probability is null ? [] : element.Dependents;

    // What is left once all that reads nothing has been taken away, again and again, and likewise all that nothing reads.
    private static IEnumerable<int> OnCycles(TreeGraph tree)
    {
        int[][] sources = [.. Enumerable.Range(0, tree.Count).Select(e => Sources(tree, e))];
        int[][] readers = [.. Enumerable.Range(0, tree.Count).Select(e => (int[])[.. tree.Parents[e], .. tree[e].Dependents])];
        bool[] isBelow = Peeled(sources, readers), isAbove = Peeled(readers, sources);
        return Enumerable.Range(0, tree.Count).Where(e => !isBelow[e] && !isAbove[e]);

        bool[] Peeled(int[][] before, int[][] after)
        {
            int[] left = Array.ConvertAll(before, links => links.Length);
            int[] free = [.. Enumerable.Range(0, tree.Count).Where(e => left[e] == 0)];
            return tree.Marks(tree.Reach(free, e => Array.FindAll(after[e], next => --left[next] == 0)));
        }
    }
}
