namespace MssPinn.Reliability.Expressions;

/// <summary>Orders definitions so that each comes after those that it names.</summary>
internal static class DependencyOrder
{
    /// <param name="sources">For each definition, those that it names.</param>
    /// <param name="cycle">Makes the error for the members of a cycle.</param>
    /// <remarks>A depth-first search with a stack of its own, since a file can make a derivation as long as it likes.</remarks>
    public static List<int> Of(List<int>[] sources, Func<List<int>, ModelException> cycle)
    {
        var order = new List<int>(sources.Length);
        var path = new List<int>();
        var sourcesSeen = new int[sources.Length];
        var isEntered = new bool[sources.Length];
        var isDone = new bool[sources.Length];
        for (int first = 0; first < sources.Length; first++)
        {
            Enter(first);
            while (path.Count > 0)
            {
                int last = path[^1];
                if (sourcesSeen[last] < sources[last].Count)
                {
                    Enter(sources[last][sourcesSeen[last]++]);
                    continue;
                }
                isDone[last] = true;
                order.Add(last);
                path.RemoveAt(path.Count - 1);
            }
        }
        return order;

        void Enter(int definition)
        {
            if (isDone[definition])
                return;
            if (isEntered[definition])
                throw cycle(path[path.IndexOf(definition)..]);
            isEntered[definition] = true;
            path.Add(definition);
        }
    }
}
