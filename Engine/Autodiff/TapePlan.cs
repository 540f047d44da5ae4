namespace MssPinn.Engine.Autodiff;

/// <summary>A snapshot of a tape, with the analysis that lets any backend skip work that is structurally zero.</summary>
internal sealed class TapePlan
{
    private readonly bool[] hasTangent;

    public TapePlan(Tape tape)
    {
        if (tape.Tasks.Count == 0)
            throw new ArgumentException("The tape has no task to train. Call AddTask first.", nameof(tape));

        Shape = tape.Shape;
        Nodes = [.. tape.Nodes];
        Batches = [.. tape.Batches];
        Tasks = [.. tape.Tasks];
        hasTangent = FindTangents(Nodes);
    }

    public readonly Mlp Shape;

    public readonly Node[] Nodes;

    public readonly Batch[] Batches;

    public readonly LossTask[] Tasks;

    /// <summary>
    /// Whether the node's tangent is computed: it is not zero, and some derivative needs it. An operand without one counts
    /// as having a zero tangent. A dense or tanh node has one exactly when its operand has.
    /// </summary>
    public bool HasTangent(Node node) => hasTangent[node.Index];

    /// <summary>The nodes of a batch, in the order of the forward pass.</summary>
    public Node[] Forward(Batch batch) => Array.FindAll(Nodes, node => node.Batch == batch);

    /// <summary>The nodes through which a task's adjoint flows, in the order of the reverse pass.</summary>
    public Node[] Reverse(LossTask task)
    {
        bool[] reached = new bool[Nodes.Length];
        reached[task.Residual.Index] = true;
        var path = new List<Node>();
        for (int i = task.Residual.Index; i >= 0; i--)
        {
            if (!reached[i] || !Nodes[i].IsTrainable)
                continue;
            path.Add(Nodes[i]);
            MarkOperands(Nodes[i], reached);
        }

        return [.. path];
    }

    private static bool[] FindTangents(Node[] nodes)
    {
        bool[] needed = new bool[nodes.Length];
        for (int i = nodes.Length - 1; i >= 0; i--)
        {
            if (needed[i] || nodes[i].Operation == Opcode.Derivative)
                MarkOperands(nodes[i], needed);
        }

        bool[] carried = new bool[nodes.Length];
        foreach (Node node in nodes)
        {
            carried[node.Index] = node.Operation is Opcode.Dense or Opcode.Tanh
                ? carried[node.Left!.Index]
                : needed[node.Index] && node.Slope == Slope.Known;
        }

        return carried;
    }

    private static void MarkOperands(Node node, bool[] marks)
    {
        if (node.Left is { } left)
            marks[left.Index] = true;
        if (node.Right is { } right)
            marks[right.Index] = true;
    }
}
