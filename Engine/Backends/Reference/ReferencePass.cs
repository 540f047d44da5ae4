using MssPinn.Engine.Autodiff;

namespace MssPinn.Engine.Backends.Reference;

/// <summary>
/// The definition of every operation and of its adjoint, in the plainest form: one number at a time, with every tangent and
/// adjoint computed whether or not it is needed. The exception is a tangent that may be infinite: see <see cref="Opcode.Log"/>.
/// </summary>
/// <remarks>In the rules, y is the result and x and z are the operands; a dot is a tangent and a bar is an adjoint.</remarks>
internal sealed class ReferencePass(TapePlan plan, UnaryRule? rule = null)
{
    private readonly Node[] nodes = plan.Nodes;
    private readonly UnaryRule unary = rule ?? UnaryRules.Of;
    private readonly double[][] valueBars = Allocate(plan.Nodes);
    private readonly double[][] tangentBars = Allocate(plan.Nodes);

    /// <summary>By node, the values of data, which start as the tape's.</summary>
    public readonly double[][] Data = Array.ConvertAll(plan.Nodes, node => node.Values);

    /// <summary>By node, a row for each point.</summary>
    public readonly double[][] Values = Allocate(plan.Nodes);

    public readonly double[][] Tangents = Allocate(plan.Nodes);

    public void Forward(double[] weights)
    {
        foreach (Node node in nodes)
        {
            for (int point = 0; point < node.Points; point++)
                Forward(node, point, weights);
        }
    }

    /// <summary>After <see cref="Forward(double[])"/>, writes the task's gradient and returns its loss.</summary>
    public double Reverse(LossTask task, double[] weights, double[] gradient)
    {
        Array.Clear(gradient);
        Array.ForEach(valueBars, Array.Clear);
        Array.ForEach(tangentBars, Array.Clear);

        double loss = 0;
        Node[] path = plan.Reverse(task);
        for (int point = 0; point < task.Residual.Points; point++)
        {
            NodeRow r = At(task.Residual, point);
            for (int j = task.FirstColumn; j < task.FirstColumn + task.Columns; j++)
            {
                loss += task.Scale * r.Value[j] * r.Value[j];
                r.Bar[j] = 2 * task.Scale * r.Value[j];
            }

            foreach (Node node in path)
                Reverse(node, point, weights, gradient);
        }

        return loss;
    }

    private void Forward(Node node, int point, double[] weights)
    {
        NodeRow y = At(node, point), x = At(node.Left, point), z = At(node.Right, point);
        y.Value.Clear();
        y.Dot.Clear();
        switch (node.Operation)
        {
            case Opcode.Data:
                Data[node.Index].AsSpan(point * node.Width, node.Width).CopyTo(y.Value);
                if (node.Tangents.Length > 0)
                    node.Tangents.AsSpan(point * node.Width, node.Width).CopyTo(y.Dot);
                break;
            case Opcode.Dense:
                weights.AsSpan(node.Layer.BiasOffset, node.Width).CopyTo(y.Value);
                for (int i = 0, w = node.Layer.Offset; i < x.Width; i++)
                {
                    for (int j = 0; j < y.Width; j++, w++)
                        y.AddMultiple(j, x, i, weights[w]);
                }

                break;
            case Opcode.SparseProduct:
                foreach (SparseEntry entry in node.Entries)
                    y.AddMultiple(entry.Column, x, entry.Row, Factor(entry, z));
                break;
            case Opcode.Derivative:
                x.Dot.CopyTo(y.Value);
                break;
            case Opcode.Softmax:
                Softmax(x, y);
                break;
            case Opcode.Add or Opcode.Subtract or Opcode.Multiply:
                for (int j = 0; j < y.Width; j++)
                {
                    int a = j % x.Width, b = j % z.Width;
                    (y.Value[j], double byX, double byZ, _) = Binary(node.Operation, x.Value[a], z.Value[b]);
                    y.Dot[j] = (byX * x.Dot[a]) + (byZ * z.Dot[b]);
                }

                break;
            case Opcode.Pow:
                for (int j = 0; j < y.Width; j++)
                {
                    Power power = PowerAt(node, x, z, j);
                    y.Value[j] = power.Value;
                    y.Dot[j] = power.Tangent;
                }

                break;
            default:
                for (int j = 0; j < y.Width; j++)
                {
                    (y.Value[j], double first, _) = unary(node.Operation, x.Value[j]);
                    y.Dot[j] = Chain(node, first, x.Dot[j]);
                }

                break;
        }
    }

    private void Reverse(Node node, int point, double[] weights, double[] gradient)
    {
        NodeRow y = At(node, point), x = At(node.Left, point), z = At(node.Right, point);
        switch (node.Operation)
        {
            case Opcode.Dense:
                for (int j = 0; j < y.Width; j++)
                {
                    gradient[node.Layer.BiasOffset + j] += y.Bar[j];
                    for (int i = 0, w = node.Layer.Offset + j; i < x.Width; i++, w += y.Width)
                    {
                        gradient[w] += (x.Value[i] * y.Bar[j]) + (x.Dot[i] * y.DotBar[j]);
                        x.AddAdjointMultiple(i, y, j, weights[w]);
                    }
                }

                break;
            case Opcode.SparseProduct:
                foreach (SparseEntry entry in node.Entries)
                    x.AddAdjointMultiple(entry.Row, y, entry.Column, Factor(entry, z));
                break;
            case Opcode.Derivative:
                for (int j = 0; j < y.Width; j++)
                    x.DotBar[j] += y.Bar[j];
                break;
            case Opcode.Softmax:
                SoftmaxAdjoint(x, y);
                break;
            case Opcode.Add or Opcode.Subtract or Opcode.Multiply:
                for (int j = 0; j < y.Width; j++)
                {
                    int a = j % x.Width, b = j % z.Width;
                    (_, double byX, double byZ, double mixed) = Binary(node.Operation, x.Value[a], z.Value[b]);
                    x.AddAdjointMultiple(a, y, j, byX);
                    z.AddAdjointMultiple(b, y, j, byZ);
                    x.Bar[a] += mixed * z.Dot[b] * y.DotBar[j];
                    z.Bar[b] += mixed * x.Dot[a] * y.DotBar[j];
                }

                break;
            case Opcode.Pow:
                for (int j = 0; j < y.Width; j++)
                {
                    Power power = PowerAt(node, x, z, j);
                    x.AddAdjointMultiple(j % x.Width, y, j, power.ByBase);
                    z.AddAdjointMultiple(j % z.Width, y, j, power.ByExponent);
                    x.Bar[j % x.Width] += power.ByBaseTangent * y.DotBar[j];
                    z.Bar[j % z.Width] += power.ByExponentTangent * y.DotBar[j];
                }

                break;
            default:
                for (int j = 0; j < y.Width; j++)
                {
                    (_, double first, double second) = unary(node.Operation, x.Value[j]);
                    x.AddAdjointMultiple(j, y, j, first);
                    x.Bar[j] += Chain(node, second, x.Dot[j]) * y.DotBar[j];
                }

                break;
        }
    }

    private double Chain(Node node, double slope, double dot) =>
        node.Operation is Opcode.Log or Opcode.Sqrt ? HostMath.Scale(Needed(node, dot), slope) : slope * dot;

    private Power PowerAt(Node node, NodeRow x, NodeRow z, int column)
    {
        int a = column % x.Width, b = column % z.Width;
        return Power.Of<HostMath>(x.Value[a], Needed(node, x.Dot[a]), z.Value[b], Needed(node, z.Dot[b]));
    }

    private double Needed(Node node, double dot) => plan.HasTangent(node) ? dot : 0;

    /// <summary>A function with its two partial derivatives and its mixed second derivative.</summary>
    private static (double Value, double ByX, double ByZ, double Mixed) Binary(Opcode operation, double x, double z) =>
        operation switch
        {
            Opcode.Add => (x + z, 1, 1, 0),
            Opcode.Subtract => (x - z, 1, -1, 0),
            _ => (x * z, z, x, 1),
        };

    private static double Factor(SparseEntry entry, NodeRow coefficients) =>
        coefficients.Width == 0 ? entry.Value : entry.Value * coefficients.Value[entry.Term];

    private static void Softmax(NodeRow x, NodeRow y)
    {
        double largest = double.NegativeInfinity, sum = 0;
        foreach (double value in x.Value)
            largest = Math.Max(largest, value);
        for (int j = 0; j < y.Width; j++)
            sum += y.Value[j] = Math.Exp(x.Value[j] - largest);
        for (int j = 0; j < y.Width; j++)
            y.Value[j] /= sum;

        double meanDot = Inner(y.Value, x.Dot);
        for (int j = 0; j < y.Width; j++)
            y.Dot[j] = y.Value[j] * (x.Dot[j] - meanDot);
    }

    /// <summary>The Jacobian diag(y) − y·yᵀ is symmetric; it acts on both adjoints, and its own tangent on that of ẏ.</summary>
    private static void SoftmaxAdjoint(NodeRow x, NodeRow y)
    {
        double meanDotBar = Inner(y.Value, y.DotBar);
        double meanBar = Inner(y.Value, y.Bar) + Inner(y.Dot, y.DotBar);
        for (int j = 0; j < y.Width; j++)
        {
            x.DotBar[j] += y.Value[j] * (y.DotBar[j] - meanDotBar);
            x.Bar[j] += (y.Value[j] * (y.Bar[j] - meanBar)) + (y.Dot[j] * (y.DotBar[j] - meanDotBar));
        }
    }

    private static double Inner(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int j = 0; j < a.Length; j++)
            sum += a[j] * b[j];
        return sum;
    }

    private static double[][] Allocate(Node[] nodes) => Array.ConvertAll(nodes, node => new double[node.Points * node.Width]);

    private NodeRow At(Node? node, int point) => node is null ? default : new NodeRow
    {
        Value = Values[node.Index].AsSpan(point * node.Width, node.Width),
        Dot = Tangents[node.Index].AsSpan(point * node.Width, node.Width),
        Bar = valueBars[node.Index].AsSpan(point * node.Width, node.Width),
        DotBar = tangentBars[node.Index].AsSpan(point * node.Width, node.Width),
    };

    /// <summary>One node at one point.</summary>
    private readonly ref struct NodeRow
    {
        public Span<double> Value { get; init; }

        public Span<double> Dot { get; init; }

        public Span<double> Bar { get; init; }

        public Span<double> DotBar { get; init; }

        public int Width => Value.Length;

        public void AddMultiple(int column, NodeRow source, int sourceColumn, double factor)
        {
            Value[column] += factor * source.Value[sourceColumn];
            Dot[column] += factor * source.Dot[sourceColumn];
        }

        public void AddAdjointMultiple(int column, NodeRow source, int sourceColumn, double factor)
        {
            Bar[column] += factor * source.Bar[sourceColumn];
            DotBar[column] += factor * source.DotBar[sourceColumn];
        }
    }
}
