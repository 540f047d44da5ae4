using MssPinn.Engine.Autodiff;
using MssPinn.Engine.Gpu.Kernels;

namespace MssPinn.Engine.Gpu.Scheduling;

/// <summary>
/// A tape lowered to the tables that the kernels run. It is the same for both precisions and holds nothing of a device.
/// </summary>
internal sealed class DevicePlan
{
    private readonly Tensor?[] nodes;
    private readonly bool[] isFused;

    /// <param name="tape">What to lower.</param>
    /// <param name="options">Give the aggregation and the tasks' weights.</param>
    /// <param name="slicePoints">How many points a work item sums over for a weight's gradient.</param>
    /// <param name="fuse">False keeps every node in memory.</param>
    /// <param name="tile">A group's part of a product, if products are tiled in shared memory.</param>
    /// <param name="groupGram">Whether one group finishes each sum of the Gram matrix.</param>
    public DevicePlan(
        TapePlan tape, TrainingOptions options, int slicePoints, bool fuse = true, GroupTile? tile = null, bool groupGram = false)
    {
        Tape = tape;
        Layout = new MemoryLayout(tape.Shape);

        // Slices no shorter than a layer is wide keep the partial gradients smaller than the activations.
        Dense = new DenseProducts(Layout, Schedule, Math.Max(slicePoints, tape.Shape.Layers.Max(layer => layer.Inputs)));
        nodes = new Tensor?[tape.Nodes.Length];
        isFused = fuse ? FindHiddenLayers(tape) : new bool[tape.Nodes.Length];
        foreach (Node node in tape.Nodes)
            nodes[node.Index] = Forward(node);

        double[] taskWeights = options.WeightsOfTasks(tape.Tasks.Length);
        Tasks = new TaskSlot[tape.Tasks.Length];
        for (int i = 0; i < Tasks.Length; i++)
        {
            Tasks[i] = new ReversePass(this, tape.Tasks[i]).Lower(LossCount, taskWeights[i]);
            LossCount += Tasks[i].Points;
        }

        // The root of a sum's length balances the two stages of its reduction.
        int longestSum = Math.Max(tape.Shape.WeightCount, Tasks.Max(task => task.Points));
        Shares = groupGram ? 1 : Block.Size * Block.Count((int)Math.Sqrt(longestSum));
        Launches = [.. Schedule.Pack(tile), .. OptimiserLaunches(options.Aggregation == Aggregation.PCGrad)];
    }

    public TapePlan Tape { get; }

    public MemoryLayout Layout { get; }

    public Schedule Schedule { get; } = new();

    public DenseProducts Dense { get; }

    public TaskSlot[] Tasks { get; }

    /// <summary>The number of points in all tasks together.</summary>
    public int LossCount { get; }

    /// <summary>How many parts of each inner product the Gram kernel leaves.</summary>
    public int Shares { get; }

    /// <summary>One iteration.</summary>
    public Launch[] Launches { get; }

    public List<int> TermStarts { get; } = [];

    public List<SparseTerm> Terms { get; } = [];

    /// <summary>Where a node lies. One column stands for every column.</summary>
    public Tensor this[Node node] => Broadcast(nodes[node.Index]!.Value, node);

    public static Tensor Broadcast(Tensor tensor, Node node) => node.Width == 1 ? tensor with { ColumnStride = 0 } : tensor;

    /// <summary>What to write, and where, to give a data node other values.</summary>
    public (int Offset, double[] Image) Replacement(Node data, ReadOnlySpan<double> values)
    {
        Tensor tensor = nodes[data.Index]!.Value;
        return (tensor.Offset, MemoryLayout.Image(tensor, data.Width, values, TangentsOf(data)));
    }

    /// <summary>Whether the node is a hidden layer's dense node or tanh. Only the tanh is in memory.</summary>
    public bool IsFused(Node node) => isFused[node.Index];

    /// <summary>Schedules a step, whose cost counts one operation for each number written.</summary>
    public void Add(Batch batch, PointwiseStep step)
    {
        double numbers = 2.0 * batch.Points * step.Width;
        int operands = (step.A == Layout.One ? 0 : 1) + (step.B == Layout.One ? 0 : 1);
        double terms = step.Rule == Rule.Sparse ? TermStarts[step.Argument + step.Width] - TermStarts[step.Argument] : 0;
        Schedule.Add(batch, step, new Cost(numbers + (5 * terms * batch.Points), numbers * (1 + operands + step.Accumulates)));
    }

    /// <summary>A step for a sparse product or its transpose. Each column gathers its terms, so nothing is scattered.</summary>
    public PointwiseStep Sparse(Node node, Tensor source, Tensor target, bool transpose)
    {
        static SparseEntry Transpose(SparseEntry entry) => entry with { Row = entry.Column, Column = entry.Row };
        SparseEntry[] entries = transpose ? [.. node.Entries.Select(Transpose).OrderBy(entry => entry.Column)] : node.Entries;
        int width = transpose ? node.Left!.Width : node.Width, index = TermStarts.Count;
        int constants = Layout.Constant(Array.ConvertAll(entries, entry => entry.Value));
        for (int column = 0, k = 0; column <= width; column++)
        {
            TermStarts.Add(Terms.Count);
            for (; k < entries.Length && entries[k].Column == column; k++)
                Terms.Add(new SparseTerm(entries[k].Row, entries[k].Term, constants + k));
        }

        return new PointwiseStep(Rule.Sparse, width, target, source, RightOf(node)) { Argument = index };
    }

    /// <summary>A step for one of <see cref="SteepFunctions"/> on a node's operands.</summary>
    public PointwiseStep Steep(Node node, Rule rule, Tensor target) =>
        new(rule, node.Width, target, this[node.Left!], RightOf(node)) { Argument = Tape.HasTangent(node) ? 1 : 0 };

    /// <summary>Marks each dense node and tanh that lead to another dense node and nowhere else.</summary>
    private static bool[] FindHiddenLayers(TapePlan tape)
    {
        int[] uses = new int[tape.Nodes.Length];
        IEnumerable<Node?> operands = tape.Nodes.SelectMany(node => new[] { node.Left, node.Right });
        foreach (Node used in operands.Concat(tape.Tasks.Select(task => task.Residual)).OfType<Node>())
            uses[used.Index]++;

        bool[] fused = new bool[tape.Nodes.Length];
        foreach (Node node in tape.Nodes)
        {
            if (node is { Operation: Opcode.Dense, Left: { Operation: Opcode.Tanh } tanh }
                && tanh.Left is { Operation: Opcode.Dense } dense)
            {
                fused[dense.Index] = fused[tanh.Index] = uses[dense.Index] == 1 && uses[tanh.Index] == 1;
            }
        }

        return fused;
    }

    private Launch[] OptimiserLaunches(bool projects)
    {
        double weights = Tape.Shape.WeightCount, tasks = Tasks.Length, shares = tasks * (tasks + 1) * Shares;
        double partials = weights * Tasks.Sum(task => task.Slabs), gradients = tasks * weights;
        double products = projects ? tasks * (tasks + 1) / 2 : tasks, projections = projects ? tasks * (tasks - 1) : 0;
        int blocks = Block.Count(Tape.Shape.WeightCount);
        return
        [
            new(LaunchPhase.Gather, 0, blocks * Tasks.Length, new Cost(partials, partials, gradients)),
            new(LaunchPhase.Gram, 0, Tasks.Length * (Tasks.Length + 1) * Block.Count(Shares),
                new Cost((2 * products * weights) + LossCount, 0, gradients + LossCount + shares)),
            new(LaunchPhase.Project, 0, 1, new Cost(shares + (2 * tasks * projections), 0, shares)),
            new(LaunchPhase.Adam, 0, blocks, new Cost((2 * gradients) + (13 * weights), 3 * weights, gradients + (4 * weights))),
        ];
    }

    private double[] TangentsOf(Node data) => Tape.HasTangent(data) ? data.Tangents : [];

    private Tensor RightOf(Node node) => node.Right is null ? Layout.One : this[node.Right];

    private Tensor Forward(Node node)
    {
        if (node.Operation == Opcode.Data)
            return Layout.Data(node.Points, node.Width, node.Values, TangentsOf(node));

        Tensor x = this[node.Left!];
        if (node.Operation == Opcode.Dense)
        {
            Tensor rows = Layout.ByRows(node.Points, node.Width);
            Dense.Forward(node, x, rows, IsFused(node) ? Epilogue.Tanh : Epilogue.None);
            return rows;
        }

        if (IsFused(node))
            return x;

        Tensor y = Layout.ByColumns(node.Points, node.Width);
        PointwiseStep Plain(Rule rule) => new(rule, node.Width, y, x, RightOf(node));
        Add(node.Batch, node.Operation switch
        {
            Opcode.Tanh => Plain(Rule.Tanh),
            Opcode.Softplus => Plain(Rule.Softplus),
            Opcode.Exp => Plain(Rule.Exp),
            Opcode.Sin => Plain(Rule.Wave),
            Opcode.Cos => Plain(Rule.Wave) with { Argument = 1 },
            Opcode.Reciprocal => Plain(Rule.Reciprocal),
            Opcode.Log => Steep(node, Rule.Log, y),
            Opcode.Sqrt => Steep(node, Rule.Sqrt, y),
            Opcode.Pow => Steep(node, Rule.Power, y),
            Opcode.Softmax => Plain(Rule.Softmax),
            Opcode.Derivative => Plain(Rule.Derivative),
            Opcode.Add => Plain(Rule.Add),
            Opcode.Subtract => Plain(Rule.Subtract),
            Opcode.Multiply => Plain(Rule.Multiply),
            Opcode.SparseProduct => Sparse(node, x, y, transpose: false),
            _ => throw new NotSupportedException($"No kernel computes {node.Operation}."),
        });
        return y;
    }
}
