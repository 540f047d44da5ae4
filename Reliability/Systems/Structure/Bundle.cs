using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models.Structures;

namespace MssPinn.Reliability.Systems.Structure;

/// <summary>Makes one graph of a structure, which comes first, and other formulas that may share nodes with it.</summary>
internal sealed record Bundle : Gate
{
    public override double Evaluate(ReadOnlySpan<double> operands) => operands[0];

    public override Node Simplify(Node[] operands) => Node.Of(this, operands, Interval.Unknown);
}
