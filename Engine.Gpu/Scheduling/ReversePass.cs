using MssPinn.Engine.Autodiff;
using MssPinn.Engine.Gpu.Kernels;
using MssPinn.Engine.Networks;

namespace MssPinn.Engine.Gpu.Scheduling;

/// <summary>
/// Lowers one task's reverse pass. Each task has adjoints of its own, so that all tasks can share their launches.
/// </summary>
internal sealed class ReversePass(DevicePlan plan, LossTask task)
{
    /// <summary>In memory's order: the value's adjoint and then the tangent's. Steps see them swapped.</summary>
    private readonly Dictionary<Node, Tensor> adjoints = [];

    private MemoryLayout Layout => plan.Layout;

    public TaskSlot Lower(int firstLoss, double weight)
    {
        Node residual = task.Residual;
        Node[] path = plan.Tape.Reverse(task);
        var loss = new PointwiseStep(Rule.Loss, task.Columns, default, plan[residual], Layout.One)
        {
            Argument = firstLoss,
            FirstColumn = task.FirstColumn,
            Scale = task.Scale,
        };
        Contribute(residual, loss);

        // Each application of a layer fills its part of further slabs.
        int slices = plan.Dense.Slices(residual);
        Node[] dense = Array.FindAll(path, node => node.Operation == Opcode.Dense);
        int slabs = slices * dense.CountBy(node => node.Layer).Max(uses => uses.Value);
        int firstSlab = Layout.Matrix(slabs, Layout.SlabSize);
        foreach (Node node in path)
            Reverse(node);
        foreach (IGrouping<Layer, Node> layer in dense.GroupBy(node => node.Layer))
        {
            foreach ((int use, Node node) in layer.Index())
                plan.Dense.WeightGradient(node, plan[node.Left!], adjoints[node], firstSlab + (use * slices * Layout.SlabSize));
        }

        return new TaskSlot(firstSlab, slabs, firstLoss, residual.Points, weight);
    }

    private void Reverse(Node node)
    {
        Node x = node.Left!;
        if (node.Operation == Opcode.Dense)
        {
            ReverseDense(node, x);
            return;
        }

        if (plan.IsFused(node))
            return;

        Tensor bar = adjoints[node].Swapped();
        if (node.Operation is Opcode.Log or Opcode.Sqrt)
        {
            ContributeThroughSlope(node, x, node.Operation == Opcode.Log ? Rule.LogSlope : Rule.SqrtSlope, bar);
            return;
        }

        if (node.Operation == Opcode.Pow)
        {
            ContributeThroughSlope(node, x, Rule.PowerByBase, bar);
            ContributeThroughSlope(node, node.Right!, Rule.PowerByExponent, bar);
            return;
        }

        PointwiseStep Pass(Rule rule) => new(rule, node.Width, default, bar, Layout.One);
        PointwiseStep Scale(Rule rule, Node by) => new(rule, node.Width, default, plan[by], bar);
        Contribute(x, node.Operation switch
        {
            Opcode.Tanh => Scale(Rule.TanhAdjoint, node),
            Opcode.Softplus => Scale(Rule.SoftplusAdjoint, x),
            Opcode.Exp => Scale(Rule.Multiply, node),
            Opcode.Sin => Scale(Rule.Wave, x) with { Argument = 1 },
            Opcode.Cos => Scale(Rule.Wave, x) with { Argument = 2 },
            Opcode.Reciprocal => Scale(Rule.ReciprocalAdjoint, node),
            Opcode.Softmax => Scale(Rule.SoftmaxAdjoint, node),
            Opcode.Derivative => Pass(Rule.Derivative),
            Opcode.Add or Opcode.Subtract => Pass(Rule.Copy),
            Opcode.Multiply => Scale(Rule.Multiply, node.Right!),
            Opcode.SparseProduct => plan.Sparse(node, bar, default, transpose: true),
            _ => throw new NotSupportedException($"No kernel computes the adjoint of {node.Operation}."),
        });

        if (node.Operation == Opcode.Multiply)
            Contribute(node.Right!, Scale(Rule.Multiply, x));
        else if (node.Operation is Opcode.Add or Opcode.Subtract)
            Contribute(node.Right!, Pass(node.Operation == Opcode.Add ? Rule.Copy : Rule.Negate));
    }

    /// <summary>A step has two operands, so one works out the node's slope in an operand, and a second applies it.</summary>
    private void ContributeThroughSlope(Node node, Node operand, Rule slopeRule, Tensor bar)
    {
        if (!operand.IsTrainable)
            return;

        Tensor slope = Layout.ByColumns(node.Points, node.Width);
        plan.Add(node.Batch, plan.Steep(node, slopeRule, slope));
        Contribute(operand, new PointwiseStep(Rule.Multiply, node.Width, default, slope, bar));
    }

    private void ReverseDense(Node dense, Node x)
    {
        if (!x.IsTrainable)
            return;

        Tensor product = Layout.ByRows(x.Points, x.Width);
        plan.Dense.Backward(dense, adjoints[dense], product, plan.IsFused(x) ? plan[x] : null);
        if (plan.IsFused(x))
            adjoints[x.Left!] = product;
        else
            Contribute(x, new PointwiseStep(Rule.Copy, x.Width, default, product.Swapped(), Layout.One));
    }

    /// <summary>
    /// Aims a step at a node's adjoint. The first to reach it overwrites the last iteration's, and the others add.
    /// </summary>
    private void Contribute(Node node, PointwiseStep step)
    {
        if (!node.IsTrainable)
            return;

        bool accumulates = adjoints.TryGetValue(node, out Tensor adjoint);
        if (!accumulates)
        {
            adjoints[node] = adjoint = node.Operation == Opcode.Dense
                ? Layout.ByRows(node.Points, node.Width)
                : Layout.ByColumns(node.Points, node.Width);

            // A loss on some columns leaves the others unwritten, and a repeated column collects from all its copies.
            // The clearing names the step's operands, so that it waits for the same launch.
            accumulates = step.Width != node.Width;
            if (accumulates)
                plan.Add(node.Batch, new PointwiseStep(Rule.Zero, node.Width, adjoint, step.A, step.B));
        }

        Tensor target = DevicePlan.Broadcast(adjoint, node).Swapped();
        plan.Add(node.Batch, step with { Target = target, Accumulates = accumulates ? 1 : 0 });
    }
}
