namespace MssPinn.Reliability.Systems.Diagrams;

/// <summary>Which of a gate's operands a walk takes first. No rule is best for every tree.</summary>
internal enum OrderRule
{
    MostReadFirst,
    SmallGatesFirst,
    LargestFirst,

    /// <summary>No walk decides, but the numbers of the events.</summary>
    AsNumbered,
}

/// <summary>Puts a module's variables in the order in which a depth-first walk meets them.</summary>
internal sealed class VariableOrder
{
    private readonly Outline outline;

    // The variables below each gate, counted once for each way to them.
    private readonly double[] sizes;
    private readonly int[] metIn, firstEvents;
    private int walks;

    public VariableOrder(Outline outline)
    {
        this.outline = outline;
        sizes = new double[outline.Graph.Count];
        metIn = new int[outline.Graph.Count];
        firstEvents = new int[outline.Graph.Count];
        foreach (int node in outline.Nodes)
        {
            firstEvents[node] = outline.Graph.KindOf(node) == LogicKind.Event ? outline.Graph.EventOf(node) : int.MaxValue;
            foreach (int operand in outline.Graph.OperandsOf(node))
                firstEvents[node] = Math.Min(firstEvents[node], firstEvents[operand >> 1]);
            sizes[node] = outline.IsIndependent(node) ? 1 : 0;
            foreach (int operand in outline.IsIndependent(node) ? [] : outline.Graph.OperandsOf(node))
                sizes[node] += sizes[operand >> 1];
        }
    }

    /// <returns>Its variables from the top down, and its gates, each after its operands.</returns>
    public (List<int> Variables, List<int> Gates) Of(int module, OrderRule rule)
    {
        // The complement of a gate waits below its operands.
        List<int> variables = [], gates = [], pending = [];
        walks++;
        Enter(module);
        while (pending.Count > 0)
        {
            int node = pending[^1];
            pending.RemoveAt(pending.Count - 1);
            if (node < 0)
                gates.Add(~node);
            if (node < 0 || metIn[node] == walks)
                continue;
            metIn[node] = walks;
            if (outline.IsIndependent(node))
                variables.Add(node);
            else
                Enter(node);
        }
        if (rule == OrderRule.AsNumbered)
            variables.Sort((a, b) => firstEvents[a].CompareTo(firstEvents[b]));
        return (variables, gates);

        void Enter(int gate)
        {
            int[] operands = outline.Graph.OperandsOf(gate);
            var places = new long[operands.Length];
            bool isSorted = outline.Graph.KindOf(gate) == LogicKind.And;
            for (int i = 0; i < places.Length; i++)
                places[i] = ((isSorted ? Rank(operands[i] >> 1, rule) : 0) << 32) + i;
            Array.Sort(places);
            pending.Add(~gate);
            for (int i = places.Length - 1; i >= 0; i--)
                pending.Add(operands[(int)places[i]] >> 1);
        }
    }

    // A positive float's bits are in the order of its value.
    private long Rank(int node, OrderRule rule) => rule switch
    {
        OrderRule.MostReadFirst => -outline.Readers[node],
        OrderRule.SmallGatesFirst when outline.IsIndependent(node) => int.MaxValue - outline.Readers[node],
        OrderRule.SmallGatesFirst => BitConverter.SingleToInt32Bits((float)sizes[node]),
        _ => -BitConverter.SingleToInt32Bits((float)sizes[node]),
    };
}
