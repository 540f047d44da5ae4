using MssPinn.Reliability.Models.Trees;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Trees;

/// <summary>
/// The like branches of a module's votes: those of one shape, which nothing else reads or triggers, and which share the same
/// elements with the rest. Exchanging their states changes nothing, so a state keeps them sorted.
/// </summary>
internal sealed class Symmetry
{
    // For each set of like branches, from the bottom up, the variables of each, in matching order.
    private readonly List<int[][]> sets = [];

    public Symmetry(TreeLayout layout)
    {
        // Gates that claim in one step do so in order, which tells them apart.
        TreeGraph tree = layout.Tree;
        if (tree.MayClaimTogether())
            return;
        bool[] isOutput = tree.Marks(layout.Outputs);
        var shapes = new int[tree.Count];
        var children = new int[tree.Count][];
        var lists = new Dictionary<int[], int>(new SameItems<int>());
        var known = new Dictionary<(TreeElement, int), int>();
        for (int e = 0; e < layout.FirstDependency; e++)
        {
            bool isVote = tree[e].Kind == ElementKind.Vote;
            children[e] = isVote ? [.. tree[e].Children.OrderBy(child => shapes[child])] : tree[e].Children;
            int below = NumberOf(lists, Array.ConvertAll(children[e], child => shapes[child]));
            shapes[e] = IsPrivate(e) ? NumberOf(known, (tree[e] with { Name = "", Children = [], Dependents = [] }, below)) : ~e;
            if (isVote)
                sets.AddRange(children[e].GroupBy(c => shapes[c]).Where(like => like.Count() > 1)
                    .Select(like => like.Select(Branch).ToArray()));
        }

        bool IsPrivate(int e) => tree.Parents[e].Length == 1 && tree.Dependencies[e].Length == 0 && !isOutput[e];

        int[] Branch(int root) =>
        [
            .. tree.Reach([root], e => children[e].Where(IsPrivate))
                .SelectMany(e => (int[])[e, layout.Detail[e], layout.Flag[e]]).Where(variable => variable != TreeLayout.None),
        ];
    }

    public void Sort(StateSpace space)
    {
        int[] values = space.Values;
        foreach (int[][] branches in sets)
        {
            for (int next = 1; next < branches.Length; next++)
            {
                for (int place = next; place > 0 && Compare(values, branches[place - 1], branches[place]) > 0; place--)
                    Exchange(space, branches[place - 1], branches[place]);
            }
        }
    }

    /// <summary>
    /// For each event of a sorted state, how many it moves for. Of branches in the same state, the last moves for all.
    /// </summary>
    public void Count(int[] values, int[] multiplicity)
    {
        Array.Fill(multiplicity, 1);
        foreach (int[][] branches in sets)
        {
            for (int place = 0, run = 1; place < branches.Length; place++)
            {
                bool isLast = place == branches.Length - 1 || Compare(values, branches[place], branches[place + 1]) != 0;
                foreach (int variable in branches[place])
                {
                    if (variable < multiplicity.Length)
                        multiplicity[variable] *= isLast ? run : 0;
                }
                run = isLast ? 1 : run + 1;
            }
        }
    }

    private static int NumberOf<T>(Dictionary<T, int> numbers, T key)
        where T : notnull => numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key];

    private static int Compare(int[] values, int[] one, int[] other)
    {
        for (int k = 0; k < one.Length; k++)
        {
            if (values[one[k]] != values[other[k]])
                return values[one[k]] - values[other[k]];
        }
        return 0;
    }

    private static void Exchange(StateSpace space, int[] one, int[] other)
    {
        for (int k = 0; k < one.Length; k++)
        {
            int held = space.Values[one[k]];
            space.Set(one[k], space.Values[other[k]]);
            space.Set(other[k], held);
        }
    }
}
