namespace MssPinn.Reliability.Models.Structures;

/// <summary>
/// The nodes of a structure, once each and numbered so that operands come before the gates that read them. Inputs come in the
/// order of their first mention.
/// </summary>
internal sealed class StructureGraph
{
    private readonly List<Node> nodes = [];
    private readonly List<int[]> operands = [];
    private readonly List<int> readers = [];

    // For each node, the number of the first that was met below it and not before.
    private readonly List<int> starts = [];

    public StructureGraph(Node root)
    {
        var numbers = new Dictionary<Node, int>();
        List<Node> path = [root];
        List<int> visited = [0], entered = [0];
        while (path.Count > 0)
        {
            Node node = path[^1];
            if (visited[^1] == node.Operands.Length)
            {
                numbers[node] = Add(node, numbers);
                starts.Add(entered[^1]);
                entered.RemoveAt(entered.Count - 1);
                path.RemoveAt(path.Count - 1);
                visited.RemoveAt(visited.Count - 1);
            }
            else if (node.Operands[visited[^1]++] is var operand && !numbers.ContainsKey(operand))
            {
                path.Add(operand);
                visited.Add(0);
                entered.Add(Count);
            }
        }
    }

    public int Count => nodes.Count;

    public Node Root => nodes[^1];

    /// <summary>The inputs that it reads.</summary>
    public List<Node> Inputs => nodes.FindAll(node => node.Input >= 0);

    public Node this[int node] => nodes[node];

    public int[] OperandsOf(int node) => operands[node];

    /// <summary>Whether a node is an operand more than once.</summary>
    public bool IsShared(int node) => readers[node] > 1;

    /// <summary>Works out something for each node from the same for its operands, and gives the root's.</summary>
    public T Reduce<T>(Func<Node, T[], T> ofNode)
    {
        var results = new T[Count];
        for (int node = 0; node < Count; node++)
            results[node] = ofNode(nodes[node], Array.ConvertAll(operands[node], operand => results[operand]));
        return results[^1];
    }

    /// <summary>For each node, whether there are several ways down to it from the root.</summary>
    public bool[] Repeated()
    {
        var isRepeated = new bool[Count];
        for (int node = Count - 1; node >= 0; node--)
        {
            foreach (int operand in operands[node])
                isRepeated[operand] = isRepeated[node] || IsShared(operand);
        }
        return isRepeated;
    }

    /// <summary>What the root may do as each node rises.</summary>
    public Trend[] Trends()
    {
        var trends = new Trend[Count];
        trends[^1] = Trend.Rises;
        for (int node = Count - 1; node >= 0; node--)
        {
            if (nodes[node].Gate is not Gate gate)
                continue;
            var own = new Trend[operands[node].Length];
            gate.FindTrends(nodes[node].Operands, own);
            for (int i = 0; i < own.Length; i++)
                trends[operands[node][i]] |= trends[node].After(own[i]);
        }
        return trends;
    }

    /// <summary>For each node, whether it is a gate through which alone all that lies below it is read.</summary>
    /// <param name="sourceOf">Inputs of the same source depend on each other, and count as one.</param>
    public bool[] Modules(Func<Node, int> sourceOf)
    {
        // What lies below a module was first met within it, and is last read by it or before it (Dutuit and Rauzy, 1996).
        var spans = new (int First, int Last)[Count];
        for (int node = 0; node < Count; node++)
        {
            spans[node] = (node, node);
            foreach (int operand in operands[node])
                spans[operand].Last = node;
        }
        var ofSources = new Dictionary<int, (int First, int Last)>();
        for (int node = 0; node < Count; node++)
        {
            if (nodes[node].Input >= 0 && sourceOf(nodes[node]) is int source)
                ofSources[source] = Hull(ofSources.GetValueOrDefault(source, spans[node]), spans[node]);
        }

        var isModule = new bool[Count];
        for (int node = 0; node < Count; node++)
        {
            (int First, int Last) below = nodes[node].Input >= 0 ? ofSources[sourceOf(nodes[node])] : (node, node);
            foreach (int operand in operands[node])
                below = nodes[operand].IsConstant ? below : Hull(below, spans[operand]);
            isModule[node] = nodes[node].Gate is not null && below.First >= starts[node] && below.Last <= node;
            spans[node] = Hull(spans[node], below);
        }
        return isModule;

        static (int, int) Hull((int First, int Last) a, (int First, int Last) b) =>
            (Math.Min(a.First, b.First), Math.Max(a.Last, b.Last));
    }

    /// <summary>
    /// The operands of each node, with a sum within a sum spread out, and the like. Such an inner gate then has null. One that is
    /// shared stays whole, since spreading it out could double the size at every level.
    /// </summary>
    public int[]?[] Flattened()
    {
        var flat = new int[]?[Count];
        var isSpread = new bool[Count];
        var pending = new Stack<int>();
        var own = new List<int>();
        for (int node = Count - 1; node >= 0; node--)
        {
            if (isSpread[node])
                continue;
            own.Clear();
            PushOperands(node);
            while (pending.TryPop(out int operand))
            {
                isSpread[operand] = nodes[node].Gate is Fold fold && fold == nodes[operand].Gate && !IsShared(operand);
                if (isSpread[operand])
                    PushOperands(operand);
                else
                    own.Add(operand);
            }
            flat[node] = [.. own];
        }
        return flat;

        void PushOperands(int node)
        {
            for (int i = operands[node].Length - 1; i >= 0; i--)
                pending.Push(operands[node][i]);
        }
    }

    private int Add(Node node, Dictionary<Node, int> numbers)
    {
        int[] own = Array.ConvertAll(node.Operands, operand => numbers[operand]);
        foreach (int operand in own)
            readers[operand]++;
        nodes.Add(node);
        operands.Add(own);
        readers.Add(0);
        return Count - 1;
    }
}
