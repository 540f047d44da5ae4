using MssPinn.Reliability.Models.Structures;

namespace MssPinn.Reliability.Systems.Structure;

/// <summary>Makes nodes in their simplest form, and one of each form, so that like parts are the same node.</summary>
internal sealed class Simplifier : IEqualityComparer<Node>
{
    // Without a limit, a long chain of gates that each collapse would copy its operands at every link.
    private const int MostSpread = 1024;

    private readonly HashSet<Node> known;

    /// <param name="graph">One that a simplifier made, whose nodes are to be used again.</param>
    public Simplifier(StructureGraph? graph = null)
    {
        known = new(this);
        for (int node = 0; node < graph?.Count; node++)
            known.Add(graph[node]);
    }

    public Node Constant(double value) => Known(Node.Constant(value));

    public Node Of(Gate gate, Node[] operands)
    {
        Node node = gate.Simplify(operands);
        for (int i = 0; i < node.Operands.Length; i++)
        {
            if (node.Operands[i].IsConstant)
                node.Operands[i] = Known(node.Operands[i]);
        }
        return Known(node);
    }

    /// <summary>The node of the same form that it has made before, or else this one.</summary>
    public Node Known(Node node) => known.Add(node) || !known.TryGetValue(node, out Node? same) ? node : same;

    /// <summary>A structure with the values of some inputs or shared gates known.</summary>
    public Node Given(StructureGraph graph, Func<Node, double?> valueOf) => Rewrite(graph, input => input, null, valueOf);

    /// <summary>A structure with other nodes in place of its inputs.</summary>
    /// <param name="graph">The structure.</param>
    /// <param name="ofInput">What takes the place of an input.</param>
    /// <param name="ofGate">What takes the place of a gate, given its new operands.</param>
    /// <param name="valueOf">The value of a node, where it is known.</param>
    public Node Rewrite(
        StructureGraph graph, Func<Node, Node> ofInput, Func<Gate, Node[], Gate>? ofGate = null,
        Func<Node, double?>? valueOf = null)
    {
        int[]?[] flat = graph.Flattened();
        var rewritten = new Node[graph.Count];
        var operands = new List<Node>();
        for (int node = 0; node < graph.Count; node++)
        {
            if (valueOf?.Invoke(graph[node]) is double value)
            {
                rewritten[node] = Constant(value);
            }
            else if (graph[node].Gate is not Gate gate)
            {
                rewritten[node] = Known(graph[node].IsConstant ? graph[node] : ofInput(graph[node]));
            }
            else if (flat[node] is int[] own)
            {
                operands.Clear();
                foreach (int operand in own)
                {
                    Node part = rewritten[operand];
                    bool spreads = gate is Fold && gate == part.Gate && !graph.IsShared(operand);
                    operands.AddRange(spreads && part.Operands.Length <= MostSpread ? part.Operands : [part]);
                }
                Node[] parts = [.. operands];
                rewritten[node] = Of(ofGate?.Invoke(gate, parts) ?? gate, parts);
            }
        }
        return rewritten[^1];
    }

    bool IEqualityComparer<Node>.Equals(Node? x, Node? y) => x!.Input == y!.Input && x.Gate == y.Gate && x.Range.Equals(y.Range)
        && x.Operands.AsSpan().SequenceEqual(y.Operands);

    int IEqualityComparer<Node>.GetHashCode(Node node)
    {
        int hash = HashCode.Combine(node.Input, node.Gate?.GetHashCode() ?? node.Range.Low.GetHashCode());
        foreach (Node operand in node.Operands)
            hash = HashCode.Combine(hash, operand.GetHashCode());
        return hash;
    }
}
