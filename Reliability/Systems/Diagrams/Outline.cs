namespace MssPinn.Reliability.Systems.Diagrams;

/// <summary>What lies below one literal of a <see cref="LogicGraph"/>: who reads each node, and which stand alone.</summary>
internal sealed class Outline
{
    private readonly bool[] isIndependent;

    public Outline(LogicGraph graph, int root)
    {
        Graph = graph;
        Root = root;
        Readers = new int[graph.Count];
        isIndependent = new bool[graph.Count];
        int[] starts = new int[graph.Count], lasts = new int[graph.Count], firsts = new int[graph.Count];
        var visited = new int[graph.Count];
        List<int> path = [root >> 1];
        while (path.Count > 0)
        {
            int node = path[^1];
            int[] operands = graph.OperandsOf(node);
            if (visited[node] == operands.Length)
            {
                firsts[node] = Nodes.Count;
                foreach (int operand in operands)
                    lasts[operand >> 1] = Nodes.Count;
                Nodes.Add(node);
                path.RemoveAt(path.Count - 1);
            }
            else if (operands[visited[node]++] >> 1 is var operand && Readers[operand]++ == 0)
            {
                starts[operand] = Nodes.Count;
                path.Add(operand);
            }
        }
        FindModules(starts, firsts, lasts);
    }

    public readonly LogicGraph Graph;

    public readonly int Root;

    /// <summary>Whether the events' numbers are known to be a good order for a diagram, as a network's are.</summary>
    public bool IsNumberedInOrder { get; init; }

    /// <summary>Depth first, each after its operands.</summary>
    public readonly List<int> Nodes = [];

    /// <summary>How often each node is an operand.</summary>
    public readonly int[] Readers;

    /// <summary>Whether a node is an event or a module: a gate through which alone all that lies below it is read.</summary>
    public bool IsIndependent(int node) => isIndependent[node];

    /// <summary>Whether the root can only come to hold as events do.</summary>
    public bool IsMonotone()
    {
        const int Plain = 1, Negated = 2;
        var signs = new int[Graph.Count];
        signs[Root >> 1] = Plain << (Root & 1);
        for (int i = Nodes.Count - 1; i >= 0; i--)
        {
            int sign = signs[Nodes[i]], opposite = (sign >> 1) | ((sign & Plain) << 1);
            if (Graph.KindOf(Nodes[i]) == LogicKind.Event && (sign & Negated) != 0)
                return false;
            foreach (int operand in Graph.OperandsOf(Nodes[i]))
                signs[operand >> 1] |= (operand & 1) == 0 ? sign : opposite;
        }
        return true;
    }

    /// <summary>The same for two functions of the same form in the same events.</summary>
    public int[] Signature()
    {
        List<int> numbers = [Root];
        foreach (int node in Nodes)
        {
            int[] operands = Graph.KindOf(node) == LogicKind.Event ? [Graph.EventOf(node)] : Graph.OperandsOf(node);
            numbers.AddRange(node, (int)Graph.KindOf(node), operands.Length);
            numbers.AddRange(operands);
        }
        return [.. numbers];
    }

    // What lies below a module was first met within it, and is last read by it or before it (Dutuit and Rauzy, 1996).
    private void FindModules(int[] starts, int[] firsts, int[] lasts)
    {
        for (int place = 0; place < Nodes.Count; place++)
        {
            int node = Nodes[place], last = place;
            foreach (int operand in Graph.OperandsOf(node))
            {
                firsts[node] = Math.Min(firsts[node], firsts[operand >> 1]);
                last = Math.Max(last, lasts[operand >> 1]);
            }
            isIndependent[node] = firsts[node] >= starts[node] && last <= place;
            lasts[node] = Math.Max(lasts[node], last);
        }
    }
}
