using MssPinn.Engine.Autodiff;
using MssPinn.Engine.Networks;

namespace MssPinn.Engine;

/// <summary>
/// The record of how a network's losses follow from its weights. It is written once, as plain data, and a
/// <see cref="Backend"/> replays it at every iteration: forward on dual numbers, then backward for each task.
/// </summary>
/// <example>
/// <code>
/// var tape = new Tape(new Mlp(1, [20, 20], 1));
/// Node t = tape.Time(times);
/// Node y = tape.Apply(t);
/// tape.AddTask("equation", y.Derivative() + y * y - t.Sin());
/// tape.AddTask("start", tape.Apply(tape.Time([0])) - 1);
/// </code>
/// </example>
public sealed class Tape
{
    private readonly List<Node> nodes = [];
    private readonly List<Batch> batches = [];
    private readonly List<LossTask> tasks = [];

    /// <summary>Starts an empty tape.</summary>
    /// <param name="shape">The network whose weights are to be trained.</param>
    public Tape(Mlp shape)
    {
        ArgumentNullException.ThrowIfNull(shape);
        Shape = shape;
    }

    /// <summary>The network whose weights are to be trained.</summary>
    public Mlp Shape { get; }

    /// <summary>The tasks' names, in the order in which their losses are reported.</summary>
    public IReadOnlyList<string> TaskNames => tasks.ConvertAll(task => task.Name);

    internal IReadOnlyList<Node> Nodes => nodes;

    internal IReadOnlyList<Batch> Batches => batches;

    internal IReadOnlyList<LossTask> Tasks => tasks;

    /// <summary>Starts a set of points, and gives the time at each: one column whose derivative is 1.</summary>
    /// <param name="times">The time at each point.</param>
    public Node Time(params ReadOnlySpan<double> times) => Inputs(1, times);

    /// <summary>Starts a set of points with several inputs. The first is time; the others are constant in time.</summary>
    /// <param name="width">The number of inputs.</param>
    /// <param name="rows">The inputs of the first point, then those of the second, and so on.</param>
    public Node Inputs(int width, ReadOnlySpan<double> rows)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        if (rows.IsEmpty || rows.Length % width != 0)
            throw new ArgumentException($"{rows.Length} numbers do not make one or more rows of {width}.", nameof(rows));

        double[] tangents = new double[rows.Length];
        for (int i = 0; i < tangents.Length; i += width)
            tangents[i] = 1;
        return Data(AddBatch(rows.Length / width), width, rows, tangents);
    }

    /// <summary>Known values at existing points, such as measurements or a forcing term. They have no derivative.</summary>
    /// <param name="at">Any node on those points.</param>
    /// <param name="rows">A row of one or more values for each point.</param>
    public Node Samples(Node at, ReadOnlySpan<double> rows)
    {
        CheckOwn(at);
        if (rows.IsEmpty || rows.Length % at.Points != 0)
            throw new ArgumentException($"{rows.Length} numbers do not make a row for each of {at.Points} points.", nameof(rows));
        return Record(new Node(this, Opcode.Data, at.Batch, rows.Length / at.Points)
        {
            Values = FiniteCopy(rows),
            Slope = Slope.Unknown,
        });
    }

    /// <summary>The network's outputs. Every application shares the same weights.</summary>
    /// <param name="inputs">A column for each input of the network.</param>
    public Node Apply(Node inputs)
    {
        CheckOwn(inputs);
        if (inputs.Width != Shape.Inputs)
            throw new ArgumentException($"The network takes {Shape.Inputs} inputs, not {inputs.Width}.", nameof(inputs));

        Node x = Dense(inputs, Shape.Layers[0]);
        foreach (Layer layer in Shape.Layers.AsSpan(1))
            x = Dense(Shape.Activation == Activation.Softplus ? x.Softplus() : x.Tanh(), layer);
        return Shape.Head == OutputHead.Softmax ? Unary(Opcode.Softmax, x) : x;
    }

    /// <summary>Adds a task, with a gradient of its own. Its loss is the mean square over all points and columns.</summary>
    /// <param name="name">What progress reports call it.</param>
    /// <param name="residual">The quantity to drive to zero.</param>
    public void AddTask(string name, Node residual)
    {
        CheckOwn(residual);
        AddTask(name, residual, 0, residual.Width, 1 / ((double)residual.Points * residual.Width));
    }

    /// <summary>Adds a <see cref="LossTask"/>.</summary>
    internal void AddTask(string name, Node residual, int firstColumn, int columns, double scale)
    {
        ArgumentNullException.ThrowIfNull(name);
        CheckOwn(residual);
        if (firstColumn < 0 || columns < 1 || firstColumn + columns > residual.Width)
            throw new ArgumentOutOfRangeException(nameof(columns), $"Task '{name}' names columns that its residual lacks.");
        if (!residual.IsTrainable)
            throw new ArgumentException($"Task '{name}' does not depend on the network.", nameof(residual));
        tasks.Add(new LossTask(name, residual, firstColumn, columns, scale));
    }

    internal Batch AddBatch(int points)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(points);
        batches.Add(new Batch(batches.Count, points));
        return batches[^1];
    }

    /// <summary>A row for each point. Without tangents it counts as constant in time.</summary>
    internal Node Data(Batch batch, int width, ReadOnlySpan<double> values, ReadOnlySpan<double> tangents = default)
    {
        if (values.Length != batch.Points * width || (!tangents.IsEmpty && tangents.Length != values.Length))
            throw new ArgumentException($"The data must have {batch.Points} rows of {width}.", nameof(values));
        return Record(new Node(this, Opcode.Data, batch, width)
        {
            Values = FiniteCopy(values),
            Tangents = FiniteCopy(tangents),
            Slope = tangents.IsEmpty ? Slope.Zero : Slope.Known,
        });
    }

    /// <summary>The same row at every point.</summary>
    internal Node Constant(Batch batch, params ReadOnlySpan<double> row)
    {
        double[] values = new double[batch.Points * row.Length];
        for (int i = 0; i < values.Length; i += row.Length)
            row.CopyTo(values.AsSpan(i));
        return Data(batch, row.Length, values);
    }

    /// <summary>Records <see cref="Opcode.SparseProduct"/>, whose result has <paramref name="width"/> columns.</summary>
    internal Node SparseProduct(Node x, Node? coefficients, ReadOnlySpan<SparseEntry> entries, int width)
    {
        CheckOperands(x, coefficients ?? x);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        if (coefficients is not (null or { Operation: Opcode.Data, Slope: Slope.Zero }))
            throw new ArgumentException("The coefficients must be data without tangents.", nameof(coefficients));

        int terms = coefficients?.Width ?? 1;
        foreach (SparseEntry entry in entries)
        {
            if ((uint)entry.Term >= terms || (uint)entry.Row >= x.Width || (uint)entry.Column >= width)
                throw new ArgumentOutOfRangeException(nameof(entries), $"{entry} is outside {terms} of {x.Width} by {width}.");
        }

        SparseEntry[] sorted = entries.ToArray();
        Array.Sort(sorted, (a, b) => (a.Column, a.Row, a.Term, a.Value).CompareTo((b.Column, b.Row, b.Term, b.Value)));
        return Record(new Node(this, Opcode.SparseProduct, x.Batch, width)
        {
            Left = x,
            Right = coefficients,
            Entries = sorted,
            Slope = x.Slope,
            HasTrainableOperand = x.IsTrainable,
        });
    }

    internal Node Derivative(Node x) => x.Slope switch
    {
        Slope.Zero => Constant(x.Batch, new double[x.Width]),
        Slope.Known => Unary(Opcode.Derivative, x),
        _ => throw new InvalidOperationException(
            "This node is made from a derivative or from samples, so it has no derivative of its own. " +
            "Write an equation of higher order as a first-order system, with one output for each derivative."),
    };

    internal Node Unary(Opcode operation, Node x) => Record(new Node(this, operation, x.Batch, x.Width)
    {
        Left = x,
        Slope = operation == Opcode.Derivative ? Slope.Unknown : x.Slope,
        HasTrainableOperand = x.IsTrainable,
    });

    internal Node Binary(Opcode operation, Node left, Node right)
    {
        CheckOperands(left, right);
        if (left.Width != right.Width && left.Width != 1 && right.Width != 1)
            throw new ArgumentException($"Nodes of {left.Width} and {right.Width} columns cannot be combined.");
        return Record(new Node(this, operation, left.Batch, Math.Max(left.Width, right.Width))
        {
            Left = left,
            Right = right,
            Slope = left.Slope > right.Slope ? left.Slope : right.Slope,
            HasTrainableOperand = left.IsTrainable || right.IsTrainable,
        });
    }

    internal static void CheckFinite(ReadOnlySpan<double> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
                throw new ArgumentException($"Data and constants must be finite, but the number at index {i} is not.");
        }
    }

    private Node Dense(Node x, Layer layer) => Record(new Node(this, Opcode.Dense, x.Batch, layer.Outputs)
    {
        Left = x,
        Layer = layer,
        Slope = x.Slope,
        HasTrainableOperand = x.IsTrainable,
    });

    private Node Record(Node node)
    {
        nodes.Add(node);
        return node;
    }

    private void CheckOperands(Node left, Node right)
    {
        CheckOwn(left);
        CheckOwn(right);
        if (left.Batch != right.Batch)
            throw new ArgumentException("The nodes are on different sets of points; each call of Time or Inputs starts one.");
    }

    private void CheckOwn(Node node)
    {
        ArgumentNullException.ThrowIfNull(node);
        if (node.Tape != this)
            throw new ArgumentException("The node belongs to another tape.", nameof(node));
    }

    private static double[] FiniteCopy(ReadOnlySpan<double> values)
    {
        CheckFinite(values);
        return values.ToArray();
    }
}
