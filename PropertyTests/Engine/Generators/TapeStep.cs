using MssPinn.Engine;
using MssPinn.Engine.Autodiff;
using MssPinn.Engine.Sampling;

namespace MssPinn.PropertyTests.Engine.Generators;

internal enum Operation
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Tanh,
    Softplus,
    Exp,
    Log,
    Sqrt,
    Square,
    ConstantPower,
    Power,
    Softmax,
    Apply,
    TimesSamples,
    Derivative,

    /// <summary>The product with a sparse matrix that varies from point to point, as a chain's generator does.</summary>
    Sparse,
}

/// <summary>One line of a <see cref="TapeCase"/>. It takes any operands, so a case stays valid however it shrinks.</summary>
/// <param name="Operation">What it does.</param>
/// <param name="A">The number of an earlier node.</param>
/// <param name="B">That of another, for an operation on two.</param>
/// <param name="Seed">Gives any columns that it picks and any data that it needs.</param>
internal sealed record TapeStep(Operation Operation, int A, int B, int Seed)
{
    public bool IsBinary => Operation <= Operation.Divide || Operation == Operation.Power;

    public Node Record(Tape tape, Node a, Node b)
    {
        var random = new SeededRandom(Seed);
        Node Columns(Node node, int count) => node.Columns([.. Enumerable.Range(0, count).Select(_ => random.Next(node.Width))]);
        if (IsBinary && a.Width != b.Width && a.Width > 1)
            b = Columns(b, random.Next(2) == 0 ? 1 : a.Width);

        // The sines and cosines keep arguments in their functions' domains, and results of a size that can be compared.
        return Operation switch
        {
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Divide => a / (2 + b.Sin()),
            Operation.Tanh => a.Tanh(),
            Operation.Softplus => a.Softplus(),
            Operation.Exp => a.Cos().Exp(),
            Operation.Log => (2 + a.Sin()).Log(),
            Operation.Sqrt => (2 + a.Cos()).Sqrt(),
            Operation.Square => a.Sin().Pow(2),
            Operation.ConstantPower => (2 + a.Sin()).Pow(RandomNumbers.Of(random, 1, 1.5)[0]),
            Operation.Power => (2 + a.Sin()).Pow(b.Sin()),
            Operation.Softmax => tape.Unary(Opcode.Softmax, a),
            Operation.Apply => tape.Apply(Columns(a, tape.Shape.Inputs)),
            Operation.TimesSamples => a * tape.Samples(a, RandomNumbers.Of(random, a.Points)),
            Operation.Derivative => a.Slope == Slope.Unknown ? 1 - a : a.Derivative(),
            _ => Sparse(tape, a, random),
        };
    }

    private static Node Sparse(Tape tape, Node x, SeededRandom random)
    {
        int width = x.Width, terms = 1 + random.Next(3);
        SparseEntry[] entries = [.. Enumerable.Range(0, 1 + random.Next(4 * width))
            .Select(_ => new SparseEntry(random.Next(terms), random.Next(width), random.Next(width), random.NextDouble(-1, 1)))];
        return tape.SparseProduct(x, tape.Data(x.Batch, terms, RandomNumbers.Of(random, x.Points * terms)), entries, width);
    }
}
