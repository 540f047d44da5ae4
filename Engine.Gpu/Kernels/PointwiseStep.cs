namespace MssPinn.Engine.Gpu.Kernels;

/// <summary>Where a dual number for each point and column lies in device memory. A stride of zero repeats an entry.</summary>
internal readonly record struct Tensor(int Offset, int PointStride, int TangentStride, int ColumnStride)
{
    /// <summary>The same numbers with value and tangent changing places.</summary>
    public Tensor Swapped() => new(Offset + TangentStride, PointStride, -TangentStride, ColumnStride);

    public int At(int point, int column) => Offset + (point * PointStride) + (column * ColumnStride);
}

/// <summary>What a step computes from its operands a and b. In the adjoints, b is the result's adjoint.</summary>
internal enum Rule
{
    Zero,
    Copy,
    Negate,
    Add,
    Subtract,
    Multiply,
    Derivative,
    Tanh,
    Exp,
    Reciprocal,
    Softplus,

    /// <summary>b/(1 + e⁻ᵃ), with a the operand.</summary>
    SoftplusAdjoint,

    /// <summary>(1 − a²)·b, with a the result.</summary>
    TanhAdjoint,

    /// <summary>−a²·b, with a the result.</summary>
    ReciprocalAdjoint,

    /// <summary>sin(a + <see cref="PointwiseStep.Argument"/>·π/2)·b: sine, cosine and both their adjoints.</summary>
    Wave,

    Softmax,

    /// <summary>a·(b − Σ a·b), with a the result.</summary>
    SoftmaxAdjoint,

    /// <summary>A sparse product with the coefficients b, whose index starts at <see cref="PointwiseStep.Argument"/>.</summary>
    Sparse,

    /// <summary>
    /// Starts a task's adjoint from its residual a, and leaves the point's loss at <see cref="PointwiseStep.Argument"/>.
    /// </summary>
    Loss,

    /// <summary>From here on, <see cref="PointwiseStep.Argument"/> is 1 to use the operands' tangents, and 0 for zeros.</summary>
    Log,
    LogSlope,
    Sqrt,
    SqrtSlope,

    /// <summary>a to the power b. The next two are its partial derivatives.</summary>
    Power,
    PowerByBase,
    PowerByExponent,
}

/// <summary>One instruction of <see cref="PointwiseKernel"/>: target = rule(a, b), or target += rule(a, b).</summary>
internal readonly record struct PointwiseStep(Rule Rule, int Width, Tensor Target, Tensor A, Tensor B)
{
    /// <summary>1 to add to the target. ILGPU cannot keep a Boolean in a buffer.</summary>
    public int Accumulates { get; init; }

    public int Argument { get; init; }

    /// <summary>For <see cref="Rule.Loss"/>: the first of the <see cref="Width"/> columns that count.</summary>
    public int FirstColumn { get; init; }

    /// <summary>For <see cref="Rule.Loss"/>.</summary>
    public double Scale { get; init; }
}

/// <summary>A job of <see cref="PointwiseKernel"/>: the steps that each point of one batch takes in one launch.</summary>
internal readonly record struct StepRange(int First, int End);

/// <summary>An entry of a sparse product: the operand's column, the coefficient's column, and where its constant lies.</summary>
internal readonly record struct SparseTerm(int Source, int Coefficient, int Constant);
