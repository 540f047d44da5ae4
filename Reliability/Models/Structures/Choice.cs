namespace MssPinn.Reliability.Models.Structures;

/// <summary>Its second operand where its first is 1, and its third where that is 0.</summary>
internal sealed record Choice : Gate
{
    public override double Evaluate(ReadOnlySpan<double> operands) => operands[0] != 0 ? operands[1] : operands[2];

    public override Node Simplify(Node[] operands)
    {
        (Node condition, Node then, Node otherwise) = (operands[0], operands[1], operands[2]);
        if (condition.IsConstant || then == otherwise)
            return condition.Range.Low != 0 ? then : otherwise;
        double low = Math.Min(then.Range.Low, otherwise.Range.Low);
        return Node.Of(this, operands, new(low, Math.Max(then.Range.High, otherwise.Range.High)));
    }

    public override double Largest(ReadOnlySpan<double> sizes) => Math.Max(sizes[1], sizes[2]);

    public override bool IsBinary(Node[] operands) => operands[1].IsBinary && operands[2].IsBinary;

    public override void FindTrends(Node[] operands, Span<Trend> trends)
    {
        trends.Fill(Trend.Rises);
        trends[0] = (operands[1].Range.High > operands[2].Range.Low ? Trend.Rises : Trend.None)
            | (operands[1].Range.Low < operands[2].Range.High ? Trend.Falls : Trend.None);
    }
}
