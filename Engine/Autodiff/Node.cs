using MssPinn.Engine.Autodiff;
using MssPinn.Engine.Networks;

namespace MssPinn.Engine;

/// <summary>
/// A quantity on a <see cref="Engine.Tape"/>: a row of numbers at each point, each with its derivative in time.
/// Arithmetic on nodes computes nothing; it records an operation for training to replay.
/// </summary>
/// <remarks>Arithmetic is elementwise. An operand of one column is repeated to match the other.</remarks>
public sealed class Node
{
    internal Node(Tape tape, Opcode operation, Batch batch, int width)
    {
        Tape = tape;
        Index = tape.Nodes.Count;
        Operation = operation;
        Batch = batch;
        Width = width;
    }

    /// <summary>The number of points.</summary>
    public int Points => Batch.Points;

    /// <summary>The number of columns.</summary>
    public int Width { get; }

    internal readonly Tape Tape;

    /// <summary>The place on the tape, which is after that of the operands.</summary>
    internal readonly int Index;

    internal readonly Opcode Operation;

    internal readonly Batch Batch;

    internal Slope Slope { get; init; }

    internal Node? Left { get; init; }

    internal Node? Right { get; init; }

    /// <summary>Whether the node depends on the weights, and so has an adjoint.</summary>
    internal bool IsTrainable => Operation == Opcode.Dense || HasTrainableOperand;

    internal bool HasTrainableOperand { get; init; }

    /// <summary>For <see cref="Opcode.Data"/>: a row for each point.</summary>
    internal double[] Values { get; init; } = [];

    /// <summary>For <see cref="Opcode.Data"/>: laid out as <see cref="Values"/>, or empty.</summary>
    internal double[] Tangents { get; init; } = [];

    /// <summary>For <see cref="Opcode.Dense"/>.</summary>
    internal Layer Layer { get; init; }

    /// <summary>For <see cref="Opcode.SparseProduct"/>, in order of column.</summary>
    internal SparseEntry[] Entries { get; init; } = [];

    /// <summary>One column.</summary>
    /// <param name="column">Its index, from zero.</param>
    public Node this[int column] => Columns(column);

    /// <summary>The given columns, in the given order.</summary>
    /// <param name="columns">Their indices, from zero.</param>
    public Node Columns(params ReadOnlySpan<int> columns)
    {
        var entries = new SparseEntry[columns.Length];
        for (int i = 0; i < entries.Length; i++)
        {
            if ((uint)columns[i] >= (uint)Width)
                throw new ArgumentOutOfRangeException(nameof(columns), $"A node of width {Width} has no column {columns[i]}.");
            entries[i] = new SparseEntry(0, columns[i], i, 1);
        }

        return Tape.SparseProduct(this, null, entries, entries.Length);
    }

    /// <summary>The derivative with respect to time.</summary>
    /// <exception cref="InvalidOperationException">The node is made from a derivative or from samples.</exception>
    public Node Derivative() => Tape.Derivative(this);

    /// <summary>The hyperbolic tangent of each element.</summary>
    public Node Tanh() => Tape.Unary(Opcode.Tanh, this);

    /// <summary>log(1 + eˣ) of each element: a smooth ramp, which is finite for every finite x.</summary>
    public Node Softplus() => Tape.Unary(Opcode.Softplus, this);

    /// <summary>The exponential of each element.</summary>
    public Node Exp() => Tape.Unary(Opcode.Exp, this);

    /// <summary>The sine of each element.</summary>
    public Node Sin() => Tape.Unary(Opcode.Sin, this);

    /// <summary>The cosine of each element.</summary>
    public Node Cos() => Tape.Unary(Opcode.Cos, this);

    /// <summary>The natural logarithm of each element: −∞ at zero, and NaN below it.</summary>
    public Node Log() => Tape.Unary(Opcode.Log, this);

    /// <summary>The square root of each element: NaN below zero.</summary>
    public Node Sqrt() => Tape.Unary(Opcode.Sqrt, this);

    /// <summary>Each element to a power, as <see cref="Math.Pow"/> gives it.</summary>
    /// <param name="exponent">A finite number. Unless it is whole, a negative element gives NaN.</param>
    public Node Pow(double exponent) => Pow(Beside(this, exponent));

    /// <summary>Each element to a power that may vary with the point, the time or the weights.</summary>
    /// <param name="exponent">The powers. At a negative element, the derivative with respect to them is NaN.</param>
    public Node Pow(Node exponent) => Combine(Opcode.Pow, this, exponent);

    /// <summary>The sum.</summary>
    public static Node operator +(Node left, Node right) => Combine(Opcode.Add, left, right);

    /// <summary>The difference.</summary>
    public static Node operator -(Node left, Node right) => Combine(Opcode.Subtract, left, right);

    /// <summary>The product.</summary>
    public static Node operator *(Node left, Node right) => Combine(Opcode.Multiply, left, right);

    /// <summary>The quotient.</summary>
    public static Node operator /(Node left, Node right) => left * Inverse(right);

    /// <summary>The negation.</summary>
    public static Node operator -(Node node) => node * -1;

    /// <summary>The sum with a constant.</summary>
    public static Node operator +(Node left, double right) => left + Beside(left, right);

    /// <summary>The sum with a constant.</summary>
    public static Node operator +(double left, Node right) => right + left;

    /// <summary>The difference from a constant.</summary>
    public static Node operator -(Node left, double right) => left + -right;

    /// <summary>The difference from a constant.</summary>
    public static Node operator -(double left, Node right) => Beside(right, left) - right;

    /// <summary>The product with a constant.</summary>
    public static Node operator *(Node left, double right) => left * Beside(left, right);

    /// <summary>The product with a constant.</summary>
    public static Node operator *(double left, Node right) => right * left;

    /// <summary>The quotient by a constant.</summary>
    public static Node operator /(Node left, double right) => left * (1 / right);

    /// <summary>The quotient of a constant.</summary>
    public static Node operator /(double left, Node right) => left * Inverse(right);

    private static Node Combine(Opcode operation, Node left, Node right) => TapeOf(left).Binary(operation, left, right);

    private static Node Inverse(Node node) => TapeOf(node).Unary(Opcode.Reciprocal, node);

    private static Node Beside(Node node, double constant) => TapeOf(node).Constant(node.Batch, constant);

    private static Tape TapeOf(Node node)
    {
        ArgumentNullException.ThrowIfNull(node);
        return node.Tape;
    }
}
