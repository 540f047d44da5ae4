using MssPinn.Reliability.Chains.Matrices;

namespace MssPinn.Reliability.Chains.Sparse;

/// <summary>The classes of states that can reach each other, numbered so that no transition leads to an earlier one.</summary>
internal sealed class StrongComponents
{
    /// <summary>Tarjan's algorithm, with its own stack because a chain may be a million states deep.</summary>
    public StrongComponents(RateMatrix rates)
    {
        int size = rates.StateCount, visited = 0, open = 0, depth = 0;
        int[] order = new int[size], lowest = new int[size], unassigned = new int[size], path = new int[size];
        int[] nextEdge = rates.RowStarts[..^1];
        Of = new int[size];
        Array.Fill(Of, -1);
        for (int root = 0; root < size; root++)
        {
            if (order[root] == 0)
                Enter(root);
            while (depth > 0)
            {
                int state = path[depth - 1];
                if (nextEdge[state] < rates.RowStarts[state + 1])
                {
                    int target = rates.Columns[nextEdge[state]++];
                    if (order[target] == 0)
                        Enter(target);
                    else if (Of[target] < 0)
                        lowest[state] = Math.Min(lowest[state], order[target]);
                    continue;
                }

                if (--depth > 0)
                    lowest[path[depth - 1]] = Math.Min(lowest[path[depth - 1]], lowest[state]);
                if (lowest[state] != order[state])
                    continue;
                while (Of[state] < 0)
                    Of[unassigned[--open]] = Count;
                Count++;
            }
        }

        // They were found sinks first.
        for (int state = 0; state < size; state++)
            Of[state] = Count - 1 - Of[state];

        void Enter(int state)
        {
            order[state] = lowest[state] = ++visited;
            path[depth++] = unassigned[open++] = state;
        }
    }

    public int Count { get; }

    /// <summary>Each state's class.</summary>
    public readonly int[] Of;

    /// <summary>Sorts states by class, keeping their order within each.</summary>
    /// <returns>The states, and where each class starts among them.</returns>
    public (int[] States, int[] Starts) Group(ReadOnlySpan<int> states)
    {
        var starts = new int[Count + 1];
        foreach (int state in states)
            starts[Of[state] + 1]++;
        for (int i = 0; i < Count; i++)
            starts[i + 1] += starts[i];
        int[] next = starts[..^1], grouped = new int[states.Length];
        foreach (int state in states)
            grouped[next[Of[state]]++] = state;
        return (grouped, starts);
    }
}
