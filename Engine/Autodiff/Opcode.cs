namespace MssPinn.Engine.Autodiff;

/// <summary>
/// What a <see cref="Node"/> computes, for each point alone, from its <see cref="Node.Left"/> (x) and
/// <see cref="Node.Right"/> (z) operands. Every operation maps (value, tangent) pairs to such pairs.
/// </summary>
internal enum Opcode
{
    /// <summary>The given <see cref="Node.Values"/> and <see cref="Node.Tangents"/>.</summary>
    Data,

    /// <summary>x·W + b, with W and b where <see cref="Node.Layer"/> says.</summary>
    Dense,

    Tanh,
    Exp,
    Sin,
    Cos,
    Reciprocal,

    /// <summary>exp(x) over its sum across the columns.</summary>
    Softmax,

    /// <summary>The tangent of x, as a value.</summary>
    Derivative,

    /// <summary>x + z. Here and in the next two, an operand of one column stands for every column.</summary>
    Add,
    Subtract,
    Multiply,

    /// <summary>
    /// x·Σₖ zₖ·Aₖ with the Aₖ in <see cref="Node.Entries"/>. z is data that is constant in time; without it, zₖ = 1.
    /// </summary>
    SparseProduct,

    /// <summary>
    /// The natural logarithm. This and the next two have infinite slopes at finite values, so they treat a tangent as zero unless
    /// a derivative needs it, and a zero tangent stays zero whatever the slope.
    /// </summary>
    Log,
    Sqrt,

    /// <summary>x to the power z. An operand of one column stands for every column.</summary>
    Pow,

    /// <summary>log(1 + eˣ).</summary>
    Softplus,
}

/// <summary>What is known of a node's derivative with respect to time.</summary>
internal enum Slope
{
    Zero,
    Known,

    /// <summary>Dual numbers do not give it: the node holds a derivative already, or bare samples.</summary>
    Unknown,
}

/// <summary>
/// The entry (<paramref name="Row"/>, <paramref name="Column"/>) of matrix <paramref name="Term"/>. Repeats add.
/// </summary>
internal readonly record struct SparseEntry(int Term, int Row, int Column, double Value);

/// <summary>A set of points. Operations combine nodes of one batch only.</summary>
internal sealed record Batch(int Index, int Points);

/// <summary>
/// A task's loss: <paramref name="scale"/> times the sum, over all points and over <paramref name="columns"/> columns
/// from <paramref name="firstColumn"/>, of the squares of <paramref name="residual"/>.
/// </summary>
internal sealed class LossTask(string name, Node residual, int firstColumn, int columns, double scale)
{
    public readonly string Name = name;
    public readonly Node Residual = residual;
    public readonly int FirstColumn = firstColumn;
    public readonly int Columns = columns;
    public readonly double Scale = scale;
}
