using System.Numerics;
using MssPinn.Engine.Autodiff;

namespace MssPinn.Engine.Verification;

/// <summary>
/// A tape's forward pass in generic math. It has no derivative rule, and shares no code with a backend. When the weights are
/// dual numbers themselves, it gives a loss's derivative in their direction by forward mode alone.
/// </summary>
internal sealed class TapeInterpreter<T>
    where T : IFloatingPointIeee754<T>
{
    private readonly Dual<T>[][] nodes;

    /// <param name="plan">The tape.</param>
    /// <param name="weights">The network's weights.</param>
    /// <param name="shift">How far in time to move the data along its tangents.</param>
    public TapeInterpreter(TapePlan plan, T[] weights, double shift = 0)
    {
        nodes = new Dual<T>[plan.Nodes.Length][];
        foreach (Node node in plan.Nodes)
        {
            nodes[node.Index] = new Dual<T>[node.Points * node.Width];
            for (int point = 0; point < node.Points; point++)
                Compute(node, point, weights, shift);
        }
    }

    public T[] Values(Node node) => Array.ConvertAll(nodes[node.Index], entry => entry.Value);

    public T Loss(LossTask task)
    {
        T sum = T.Zero;
        for (int point = 0; point < task.Residual.Points; point++)
        {
            foreach (Dual<T> residual in Row(task.Residual, point).Slice(task.FirstColumn, task.Columns))
                sum += residual.Value * residual.Value;
        }

        return T.CreateChecked(task.Scale) * sum;
    }

    private void Compute(Node node, int point, T[] weights, double shift)
    {
        Span<Dual<T>> y = Row(node, point), x = Row(node.Left, point), z = Row(node.Right, point);
        switch (node.Operation)
        {
            case Opcode.Data:
                for (int j = 0, at = point * y.Length; j < y.Length; j++, at++)
                {
                    double tangent = node.Tangents.Length == 0 ? 0 : node.Tangents[at];
                    y[j] = new(T.CreateChecked(node.Values[at] + (shift * tangent)), T.CreateChecked(tangent));
                }

                break;
            case Opcode.Dense:
                for (int j = 0; j < y.Length; j++)
                    y[j] = weights[node.Layer.BiasOffset + j];
                for (int i = 0, at = node.Layer.Offset; i < x.Length; i++)
                {
                    for (int j = 0; j < y.Length; j++)
                        y[j] += x[i] * weights[at++];
                }

                break;
            case Opcode.SparseProduct:
                foreach (SparseEntry entry in node.Entries)
                    y[entry.Column] += x[entry.Row] * T.CreateChecked(entry.Value) * (z.IsEmpty ? T.One : z[entry.Term].Value);
                break;
            case Opcode.Softmax:
                Softmax(x, y);
                break;
            default:
                for (int j = 0; j < y.Length; j++)
                    y[j] = Elementwise(node.Operation, x[j % x.Length], z.IsEmpty ? default : z[j % z.Length]);
                break;
        }
    }

    private static Dual<T> Elementwise(Opcode operation, Dual<T> x, Dual<T> z) => operation switch
    {
        Opcode.Tanh => Dual<T>.Tanh(x),
        Opcode.Softplus => x.Value > T.Zero ? x + Dual<T>.LogP1(Dual<T>.Exp(-x)) : Dual<T>.LogP1(Dual<T>.Exp(x)),
        Opcode.Exp => Dual<T>.Exp(x),
        Opcode.Sin => Dual<T>.Sin(x),
        Opcode.Cos => Dual<T>.Cos(x),
        Opcode.Log => Dual<T>.Log(x),
        Opcode.Sqrt => Dual<T>.Sqrt(x),
        Opcode.Pow => Dual<T>.Pow(x, z),
        Opcode.Reciprocal => Dual<T>.One / x,
        Opcode.Derivative => x.Derivative,
        Opcode.Add => x + z,
        Opcode.Subtract => x - z,
        Opcode.Multiply => x * z,
        _ => throw new ArgumentOutOfRangeException(nameof(operation)),
    };

    private static void Softmax(ReadOnlySpan<Dual<T>> x, Span<Dual<T>> y)
    {
        Dual<T> largest = x[0], sum = Dual<T>.Zero;
        foreach (Dual<T> entry in x)
            largest = entry > largest ? entry : largest;
        for (int j = 0; j < y.Length; j++)
            sum += y[j] = Dual<T>.Exp(x[j] - largest);
        foreach (ref Dual<T> entry in y)
            entry /= sum;
    }

    private Span<Dual<T>> Row(Node? node, int point) =>
        node is null ? [] : nodes[node.Index].AsSpan(point * node.Width, node.Width);
}
