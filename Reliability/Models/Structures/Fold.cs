using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Models.Structures;

/// <summary>A gate that joins any number of operands two at a time, in any order and grouping.</summary>
internal abstract record Fold : Gate
{
    /// <summary>The operand that changes nothing.</summary>
    protected abstract double Neutral { get; }

    public abstract double Combine(double a, double b);

    public override double Evaluate(ReadOnlySpan<double> operands)
    {
        double value = operands[0];
        foreach (double operand in operands[1..])
            value = Combine(value, operand);
        return value;
    }

    /// <summary>Joins the constants into one, which comes last, and drops the operands that cannot matter.</summary>
    public override Node Simplify(Node[] operands)
    {
        var kept = new List<Node>(operands.Length);
        double constant = Neutral;
        foreach (Node operand in operands)
        {
            if (operand.IsConstant)
                constant = Combine(constant, operand.Range.Low);
            else
                kept.Add(operand);
        }
        if (kept.Count == 0 || constant != Neutral)
            kept.Add(Node.Constant(constant));

        Interval range = kept[0].Range;
        for (int i = 1; i < kept.Count; i++)
            range = Combine(range, kept[i].Range);
        if (!range.IsPoint)
            DropIdle(kept, range);
        return kept.Count == 1 ? kept[0] : Node.Of(this, [.. kept], range);
    }

    protected abstract Interval Combine(Interval a, Interval b);

    protected virtual void DropIdle(List<Node> operands, Interval range)
    {
    }
}

internal sealed record SumGate : Fold
{
    protected override double Neutral => 0;

    public override double Combine(double a, double b) => a + b;

    public override bool IsLinear(Node[] operands) => true;

    protected override Interval Combine(Interval a, Interval b) => a + b;
}

internal sealed record ProductGate : Fold
{
    protected override double Neutral => 1;

    public override double Combine(double a, double b) => a * b;

    public override bool IsBinary(Node[] operands) => Array.TrueForAll(operands, operand => operand.IsBinary);

    // The trend in a factor is the sign of the product of the others.
    public override void FindTrends(Node[] operands, Span<Trend> trends)
    {
        Trend before = Trend.Rises, after = Trend.Rises;
        for (int i = 0; i < operands.Length; before = before.After(Sign(operands[i++])))
            trends[i] = before;
        for (int i = operands.Length - 1; i >= 0; after = after.After(Sign(operands[i--])))
            trends[i] = trends[i].After(after);

        static Trend Sign(Node factor) => factor.Range.Low >= 0 ? Trend.Rises : factor.Range.High <= 0 ? Trend.Falls : Trend.Both;
    }

    public override bool IsLinear(Node[] operands) => operands is [_, { IsConstant: true }];

    protected override Interval Combine(Interval a, Interval b) => a * b;
}

/// <summary>The minimum or the maximum.</summary>
internal sealed record Extreme(bool IsMaximum) : Fold
{
    protected override double Neutral => IsMaximum ? double.NegativeInfinity : double.PositiveInfinity;

    public override double Combine(double a, double b) => IsMaximum ? Math.Max(a, b) : Math.Min(a, b);

    public override double Largest(ReadOnlySpan<double> sizes) => Max.Evaluate(sizes);

    public override bool IsBinary(Node[] operands) => Array.TrueForAll(operands, operand => operand.IsBinary);

    protected override Interval Combine(Interval a, Interval b) => IsMaximum ? Interval.Max(a, b) : Interval.Min(a, b);

    // A constant that sets the limit of the range has to stay, unless another operand sets it too.
    protected override void DropIdle(List<Node> operands, Interval range)
    {
        if (IsMaximum && operands.Exists(operand => !operand.IsConstant && operand.Range.Low == range.Low))
            operands.RemoveAll(operand => operand.Range.High <= range.Low);
        if (!IsMaximum && operands.Exists(operand => !operand.IsConstant && operand.Range.High == range.High))
            operands.RemoveAll(operand => operand.Range.Low >= range.High);
    }
}
