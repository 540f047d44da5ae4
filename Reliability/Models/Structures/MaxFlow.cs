using MssPinn.Reliability.Models.Links;

namespace MssPinn.Reliability.Models.Structures;

/// <summary>The maximum flow through a network. Its operands are the capacities of the links.</summary>
internal sealed record MaxFlow(Network Network) : Gate
{
    /// <summary>The gate over some links, which it puts in the order for a sweep.</summary>
    public static Node Over(Network network, Node[] capacities)
    {
        int[] order = LinkOrder.Of(network);
        var sorted = new Network(network.NodeCount, Array.ConvertAll(order, link => network.Links[link]));
        return Node.Of(new MaxFlow(sorted), Array.ConvertAll(order, link => capacities[link]));
    }

    public override double Evaluate(ReadOnlySpan<double> operands) => Flow.Maximum(Network, operands);

    public override Node Simplify(Node[] operands) => Node.Of(this, operands, new(
        Evaluate(Array.ConvertAll(operands, operand => operand.Range.Low)),
        Evaluate(Array.ConvertAll(operands, operand => operand.Range.High))));
}
