using System.Numerics;
using System.Runtime.CompilerServices;
using MssPinn.Engine.Autodiff;
using MssPinn.Engine.Backends.Simd.Kernels;
using MssPinn.Engine.Backends.Simd.Vectors;

namespace MssPinn.Engine.Backends.Simd;

/// <summary>
/// One thread's replay of a tape over one tile of points at a time. Every intermediate of the tile stays in cache from the
/// forward pass to the last reverse pass, which gives the speed of a fused kernel for any tape.
/// </summary>
internal sealed unsafe class TileReplay<TV, T>
    where TV : unmanaged, ILanes<TV, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly TileProgram<TV, T> program;
    private readonly List<AlignedBuffer<TV>> memory = [];
    private readonly Tile<TV>[] values;
    private readonly Tile<TV>[] adjoints;

    /// <summary>A function's slope; or, for an operation that overwrites an adjoint that others share, its own share.</summary>
    private readonly Tile<TV>[] scratch;

    /// <summary>A power's slope in its exponent. That in its base is in <see cref="scratch"/>.</summary>
    private readonly Tile<TV>[] exponentSlopes;

    /// <summary>Whether a reverse rule overwrites the node's adjoint, which then needs no clearing.</summary>
    private readonly bool[] overwritten;

    private int points;

    public TileReplay(TileProgram<TV, T> program)
    {
        this.program = program;
        int count = program.Plan.Nodes.Length;
        values = new Tile<TV>[count];
        adjoints = new Tile<TV>[count];
        scratch = new Tile<TV>[count];
        exponentSlopes = new Tile<TV>[count];
        overwritten = new bool[count];
        foreach (Node node in program.Nodes)
        {
            // The reverse rule of tanh does not need the layer's sum, so a hidden layer takes one tile and not two.
            bool inPlace = node is { Operation: Opcode.Tanh, Left.Operation: Opcode.Dense } && program.OwnsOperand(node);
            values[node.Index] = inPlace ? Values(node.Left!) : Allocate(node);
            values[node.Index].AppendOnes();
            if (node.IsTrainable)
                adjoints[node.Index] = inPlace ? Adjoints(node.Left!) : Allocate(node);

            if (node.Operation is Opcode.Exp or Opcode.Sin or Opcode.Cos or Opcode.Reciprocal or Opcode.Log or Opcode.Sqrt
                or Opcode.Softplus)
            {
                scratch[node.Index] = Allocate(node);
            }
            else if (node.Operation == Opcode.Pow)
            {
                (scratch[node.Index], exponentSlopes[node.Index]) = (Allocate(node), Allocate(node));
            }
            else if (node.Operation is Opcode.Dense or Opcode.Tanh && node.HasTrainableOperand)
            {
                overwritten[node.Left!.Index] = program.OwnsOperand(node);
                scratch[node.Index] = program.OwnsOperand(node) ? Adjoints(node.Left) : Allocate(node.Left);
            }
        }
    }

    /// <summary>The vectors of points in the tile of the last forward pass.</summary>
    public int Vectors { get; private set; }

    /// <summary>A node after the forward pass. A dense node that only feeds a tanh has been overwritten by it.</summary>
    public ref readonly Tile<TV> Values(Node node) => ref values[node.Index];

    /// <summary>A trainable node's adjoints. Those of every dense node on the path outlast the reverse pass.</summary>
    public ref readonly Tile<TV> Adjoints(Node node) => ref adjoints[node.Index];

    [MethodImpl(Jit.Kernel)]
    public void Forward(int tile, T* weights)
    {
        points = program.PointsIn(tile);
        int n = Vectors = Transposition<TV, T>.VectorsFor(points);
        foreach (Node node in program.Nodes)
        {
            ref readonly Tile<TV> y = ref Values(node), x = ref Values(node.Left ?? node);
            switch (node.Operation)
            {
                case Opcode.Data:
                    int size = program.SizeOf(node);
                    new Span<TV>(program.Data(node, tile), size).CopyTo(new Span<TV>(y.Start, size));
                    break;
                case Opcode.Dense:
                    MatrixProduct<TV, T>.Forward(weights + node.Layer.Offset, x, y, n);
                    break;
                case Opcode.Tanh:
                    Activations<TV>.Tanh(x, y, n);
                    break;
                case Opcode.Softplus:
                    Activations<TV>.Softplus(x, y, scratch[node.Index], n);
                    break;
                case Opcode.Softmax:
                    Activations<TV>.Softmax(x, y, n);
                    break;
                case Opcode.Derivative:
                    Arithmetic<TV>.Derivative(x, y, n);
                    break;
                case Opcode.Add or Opcode.Subtract or Opcode.Multiply:
                    Arithmetic<TV>.Binary(node.Operation, x, Values(node.Right!), y, n);
                    break;
                case Opcode.SparseProduct:
                    y.Clear();
                    Arithmetic<TV>.AddSparseProduct(node.Entries, false, Coefficients(node), x, y, n);
                    break;
                case Opcode.Pow:
                    Functions<TV, T>.Pow(x, Values(node.Right!), y, scratch[node.Index], exponentSlopes[node.Index], n);
                    break;
                default:
                    Functions<TV, T>.Forward(node.Operation, x, y, scratch[node.Index], n);
                    break;
            }
        }
    }

    /// <summary>After the forward pass, adds the tile's share of a task's gradient and returns its sum of squares.</summary>
    /// <param name="task">The task.</param>
    /// <param name="path">What <see cref="TapePlan.Reverse"/> gives for it.</param>
    /// <param name="weights">Those of the forward pass.</param>
    /// <param name="gradient">Laid out as the weights.</param>
    [MethodImpl(Jit.Kernel)]
    public T AddGradient(LossTask task, Node[] path, T* weights, T* gradient)
    {
        TV lastMask = TV.Of(1);
        for (int lane = points - ((Vectors - 1) * TV.Count); lane < TV.Count; lane++)
            ((T*)&lastMask)[lane] = T.Zero;

        ClearAdjoints(path);
        TV squares = Arithmetic<TV>.SeedSquares(task, Values(task.Residual), Adjoints(task.Residual), Vectors, lastMask);
        Reverse(path, weights, gradient);
        return CrossLane<TV, T>.Sum(squares);
    }

    /// <summary>Readies a reverse pass. The caller then seeds the <see cref="Adjoints"/> of the path's first node.</summary>
    [MethodImpl(Jit.Kernel)]
    public void ClearAdjoints(Node[] path)
    {
        foreach (Node node in path)
        {
            if (!overwritten[node.Index])
                Adjoints(node).Clear();
        }
    }

    /// <summary>Propagates the seeded adjoints down the path, and adds to the gradient unless that is null.</summary>
    [MethodImpl(Jit.Kernel)]
    public void Reverse(Node[] path, T* weights, T* gradient)
    {
        int n = Vectors;
        foreach (Node node in path)
        {
            Node left = node.Left!;
            ref readonly Tile<TV> yBar = ref Adjoints(node), xBar = ref Adjoints(left), scratch = ref this.scratch[node.Index];
            if (node.Operation == Opcode.Dense && gradient != null)
                WeightGradient<TV, T>.Add(Values(left), yBar, n, gradient + node.Layer.Offset);
            if (!node.HasTrainableOperand)
                continue;

            switch (node.Operation)
            {
                case Opcode.Dense:
                    MatrixProduct<TV, T>.Reverse(weights + node.Layer.Offset, yBar, scratch, n);
                    AddShare(scratch, xBar);
                    break;
                case Opcode.Tanh:
                    Activations<TV>.TanhReverse(Values(node), yBar, scratch, n);
                    AddShare(scratch, xBar);
                    break;
                case Opcode.Softmax:
                    Activations<TV>.SoftmaxReverse(Values(node), yBar, xBar, n);
                    break;
                case Opcode.Derivative:
                    Arithmetic<TV>.DerivativeReverse(yBar, xBar, n);
                    break;
                case Opcode.Add or Opcode.Subtract or Opcode.Multiply:
                    BinaryReverse(node, left, node.Right!, 1);
                    BinaryReverse(node, node.Right!, left, node.Operation == Opcode.Subtract ? -1 : 1);
                    break;
                case Opcode.SparseProduct:
                    Arithmetic<TV>.AddSparseProduct(node.Entries, true, Coefficients(node), yBar, xBar, n);
                    break;
                case Opcode.Pow:
                    if (left.IsTrainable)
                        Arithmetic<TV>.ProductReverse(yBar, scratch, xBar, n);
                    if (node.Right!.IsTrainable)
                        Arithmetic<TV>.ProductReverse(yBar, exponentSlopes[node.Index], Adjoints(node.Right), n);
                    break;
                default:
                    Arithmetic<TV>.ProductReverse(yBar, scratch, xBar, n);
                    break;
            }
        }
    }

    private void BinaryReverse(Node node, Node operand, Node other, double sign)
    {
        if (!operand.IsTrainable)
            return;
        if (node.Operation == Opcode.Multiply)
            Arithmetic<TV>.ProductReverse(Adjoints(node), Values(other), Adjoints(operand), Vectors);
        else
            Arithmetic<TV>.SumReverse(Adjoints(node), sign, Adjoints(operand), Vectors);
    }

    private void AddShare(in Tile<TV> share, in Tile<TV> adjoint)
    {
        if (share.Start != adjoint.Start)
            Arithmetic<TV>.SumReverse(share, 1, adjoint, Vectors);
    }

    private Tile<TV> Coefficients(Node node) => node.Right is { } coefficients ? Values(coefficients) : default;

    /// <summary>A tile of the node's shape, with room for a row of ones.</summary>
    private Tile<TV> Allocate(Node node)
    {
        memory.Add(new AlignedBuffer<TV>(program.SizeOf(node) / node.Width * (node.Width + 1L)));
        return program.TileAt(memory[^1].Start, node);
    }
}
