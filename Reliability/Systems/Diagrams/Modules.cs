namespace MssPinn.Reliability.Systems.Diagrams;

/// <summary>Rewrites a function so that more of it lies in modules, each of which is one variable to the rest.</summary>
internal static class Modules
{
    // Each round can make more for the next, and after a few there is little left to gain.
    private const int MostRounds = 4;

    public static Outline Bring(Outline outline)
    {
        for (int round = 0; round < MostRounds; round++)
        {
            outline = Coalesce(outline);
            if (Gather(outline) is not Outline gathered)
                break;
            outline = gathered;
        }
        return outline;
    }

    /// <summary>Spreads a conjunction out in the one other that reads it.</summary>
    private static Outline Coalesce(Outline outline)
    {
        LogicGraph old = outline.Graph, graph = new();
        var isSpread = new bool[old.Count];
        foreach (int node in outline.Nodes)
        {
            foreach (int operand in old.KindOf(node) == LogicKind.And ? old.OperandsOf(node) : [])
            {
                int inner = operand >> 1;
                isSpread[inner] = (operand & 1) == 0 && old.KindOf(inner) == LogicKind.And && outline.Readers[inner] == 1
                    && !outline.IsIndependent(inner);
            }
        }

        var literals = new int[old.Count];
        List<int> own = [], pending = [];
        foreach (int node in outline.Nodes)
        {
            own.Clear();
            for (pending.Add(2 * node); pending.Count > 0 && !isSpread[node];)
            {
                int literal = pending[^1];
                pending.RemoveAt(pending.Count - 1);
                int[] inner = old.OperandsOf(literal >> 1);
                if (literal != 2 * node && !isSpread[literal >> 1])
                    own.Add(literals[literal >> 1] ^ (literal & 1));
                for (int i = inner.Length - 1; i >= 0 && (literal == 2 * node || isSpread[literal >> 1]); i--)
                    pending.Add(inner[i]);
            }
            pending.Clear();
            literals[node] = isSpread[node] ? LogicGraph.False : graph.Like(old, node, [.. own]);
        }
        return new(graph, literals[outline.Root >> 1] ^ (outline.Root & 1));
    }

    /// <summary>Makes one module of independent parts that are read by just the same conjunctions, with the same signs.</summary>
    /// <returns>Null if there are none.</returns>
    private static Outline? Gather(Outline outline)
    {
        LogicGraph old = outline.Graph, graph = new();
        List<int>?[] kinOf = FindKin(outline);
        if (Array.TrueForAll(kinOf, kin => kin is null))
            return null;
        var literals = new int[old.Count];
        var modules = new int[old.Count];
        foreach (int node in outline.Nodes)
            literals[node] = graph.Like(old, node, Array.ConvertAll(old.OperandsOf(node), Gathered));
        return new(graph, Plain(outline.Root));

        int Plain(int literal) => literals[literal >> 1] ^ (literal & 1);

        int Gathered(int literal)
        {
            if (kinOf[literal >> 1] is not List<int> kin)
                return Plain(literal);
            ref int module = ref modules[kin[0] >> 1];
            return module != LogicGraph.False ? module : module = graph.And([.. kin.ConvertAll(Plain)]);
        }
    }

    /// <returns>For each node that is to be gathered, the literals of all that go with it.</returns>
    private static List<int>?[] FindKin(Outline outline)
    {
        LogicGraph graph = outline.Graph;
        var readers = new List<int>?[2 * graph.Count];
        foreach (int node in outline.Nodes)
        {
            foreach (int operand in graph.KindOf(node) == LogicKind.And ? graph.OperandsOf(node) : [])
                (readers[operand] ??= []).Add(node);
        }

        var byReaders = new Dictionary<int[], List<int>>(graph);
        for (int literal = 0; literal < readers.Length; literal++)
        {
            if (readers[literal] is not { } own || own.Count != outline.Readers[literal >> 1]
                || !outline.IsIndependent(literal >> 1))
                continue;
            if (!byReaders.TryGetValue([.. own], out List<int>? kin))
                byReaders[[.. own]] = kin = [];
            kin.Add(literal);
        }

        var kinOf = new List<int>?[graph.Count];
        foreach ((int[] gates, List<int> kin) in byReaders)
        {
            bool isModuleAlready = gates.Length == 1 && graph.OperandsOf(gates[0]).Length == kin.Count;
            foreach (int literal in kin.Count > 1 && !isModuleAlready ? kin : [])
                kinOf[literal >> 1] = kin;
        }
        return kinOf;
    }
}
