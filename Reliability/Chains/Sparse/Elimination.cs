using MssPinn.Reliability.Chains.Matrices;

namespace MssPinn.Reliability.Chains.Sparse;

/// <summary>
/// An order in which to eliminate states that creates few new transitions, and the pattern of the factors in that order.
/// Classes are eliminated apart, so transitions between them create none.
/// </summary>
internal sealed class Elimination
{
    private const int MaxEntries = 30_000_000;

    // Enough for a few small, dense classes in a chain that has no others.
    private const int GrowthAllowance = 300;

    private Elimination(int[] states, int[] classStarts, Graph graph, RateMatrix rates, StrongComponents classes)
    {
        States = states;
        ClassStarts = classStarts;
        Position = new int[states.Length];
        for (int i = 0; i < states.Length; i++)
            Position[states[i]] = i;

        RowStarts = new int[states.Length + 1];
        UpperStarts = new int[states.Length];
        Columns = new int[graph.EdgeCount];
        for (int i = 0; i < states.Length; i++)
        {
            int end = UpperStarts[i] = RowStarts[i];
            foreach (int target in graph.Targets[states[i]] ?? [])
            {
                Columns[end++] = Position[target];
                UpperStarts[i] += Position[target] < i ? 1 : 0;
            }
            Array.Sort(Columns, RowStarts[i], end - RowStarts[i]);
            RowStarts[i + 1] = end;
        }

        (Transitions, TransitionStarts) = (new (int, int)[rates.EntryCount], new int[states.Length + 1]);
        LeavingStarts = new int[states.Length];
        for (int i = 0; i < states.Length; i++)
        {
            int first = rates.RowStarts[states[i]], end = rates.RowStarts[states[i] + 1];
            int inner = TransitionStarts[i], outer = TransitionStarts[i + 1] = inner + end - first;
            for (int k = end - 1; k >= first; k--)
            {
                int target = rates.Columns[k];
                Transitions[classes.Of[target] == classes.Of[states[i]] ? inner++ : --outer] = (k, Position[target]);
            }
            LeavingStarts[i] = outer;
        }
    }

    /// <summary>The states in the order of elimination.</summary>
    public readonly int[] States;

    /// <summary>Each state's place in that order. The rows and columns below are such places.</summary>
    public readonly int[] Position;

    public readonly int[] ClassStarts;

    public readonly int[] RowStarts;

    /// <summary>Where each row passes the diagonal, which is not stored.</summary>
    public readonly int[] UpperStarts;

    public readonly int[] Columns;

    /// <summary>The chain's own transitions, row by row: where each is stored, and the place that it leads to.</summary>
    public readonly (int Entry, int Target)[] Transitions;

    public readonly int[] TransitionStarts;

    /// <summary>Where a row's transitions within its class end, and those to later classes start.</summary>
    public readonly int[] LeavingStarts;

    /// <summary>Markowitz's rule: always take the state with the least product of transitions in and out.</summary>
    /// <param name="rates">The chain.</param>
    /// <param name="classes">Its strong components.</param>
    /// <param name="budget">The most multiplications that one factorisation may take.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <param name="mayGrow">Whether the states that are left may have more transitions than all had at first.</param>
    /// <returns>Null if it would pass either limit.</returns>
    public static Elimination? TryPlan(
        RateMatrix rates, StrongComponents classes, long budget, CancellationToken cancellation, bool mayGrow = true)
    {
        int size = rates.StateCount, done = 0;
        var graph = new Graph(size);
        for (int from = 0; from < size; from++)
        {
            for (int k = rates.RowStarts[from]; k < rates.RowStarts[from + 1]; k++)
            {
                if (classes.Of[from] == classes.Of[rates.Columns[k]])
                    graph.Connect(from, rates.Columns[k]);
            }
        }

        int mostLeft = mayGrow ? int.MaxValue : graph.EdgesLeft + GrowthAllowance;
        var order = new int[size];
        var candidates = new CheapestFirst(size);
        for (int state = 0; state < size; state++)
            candidates.Set(state, graph.Cost(state));
        while (candidates.TryTake(out int state))
        {
            long cost = graph.Cost(state);

            // The rest costs at least what it would if it were dense, a third of this step for each state.
            if (cost * (size - done) / 3 > budget || graph.EdgeCount > MaxEntries || graph.EdgesLeft > mostLeft)
                return null;
            cancellation.ThrowIfCancellationRequested();
            budget -= cost;
            order[done++] = state;
            foreach (int neighbour in graph.Eliminate(state))
                candidates.Set(neighbour, graph.Cost(neighbour));
        }

        (int[] states, int[] starts) = classes.Group(order);
        return new(states, starts, graph, rates, classes);
    }

    /// <summary>Edges are never removed, so at the end each state's targets are its row of the factors.</summary>
    private sealed class Graph(int size)
    {
        private readonly List<int>?[] sources = new List<int>[size];
        private readonly int[] inDegree = new int[size], outDegree = new int[size];
        private readonly bool[] isGone = new bool[size];
        private readonly EdgeSet edges = new(size);
        private readonly List<int> neighbours = [];

        public List<int>?[] Targets => edges.Targets;

        public int EdgeCount => edges.Count;

        /// <summary>Those between states that are not yet eliminated.</summary>
        public int EdgesLeft { get; private set; }

        public long Cost(int state) => (long)inDegree[state] * outDegree[state];

        public void Connect(int from, int to)
        {
            if (from == to || !edges.Add(from, to))
                return;
            (sources[to] ??= []).Add(from);
            outDegree[from]++;
            inDegree[to]++;
            EdgesLeft++;
        }

        /// <returns>The states whose cost has changed.</returns>
        public List<int> Eliminate(int state)
        {
            isGone[state] = true;
            neighbours.Clear();
            Detach(sources[state], outDegree);
            int sourceCount = neighbours.Count;
            Detach(Targets[state], inDegree);
            EdgesLeft -= neighbours.Count;
            for (int i = 0; i < sourceCount; i++)
            {
                for (int j = sourceCount; j < neighbours.Count; j++)
                    Connect(neighbours[i], neighbours[j]);
            }
            return neighbours;
        }

        private void Detach(List<int>? states, int[] degree)
        {
            if (states is null)
                return;
            foreach (int state in states)
            {
                if (isGone[state])
                    continue;
                degree[state]--;
                neighbours.Add(state);
            }
        }
    }
}
