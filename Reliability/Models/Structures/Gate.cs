namespace MssPinn.Reliability.Models.Structures;

/// <summary>An operator of a structure, with all that is known of it. Gates that mean the same are equal.</summary>
internal abstract record Gate
{
    public static Fold Sum { get; } = new SumGate();

    public static Fold Product { get; } = new ProductGate();

    public static Fold Min { get; } = new Extreme(IsMaximum: false);

    public static Fold Max { get; } = new Extreme(IsMaximum: true);

    public abstract double Evaluate(ReadOnlySpan<double> operands);

    /// <summary>The gate over operands whose ranges are known, in its simplest form.</summary>
    public abstract Node Simplify(Node[] operands);

    /// <summary>A bound on the size of its value, from bounds on the sizes of its operands.</summary>
    public virtual double Largest(ReadOnlySpan<double> sizes) => Evaluate(sizes);

    /// <summary>Whether it never falls as one of these operands rises.</summary>
    public virtual bool IsMonotone(Node[] operands) => true;

    /// <summary>Whether its mean is its value at the means of these operands.</summary>
    public virtual bool IsLinear(Node[] operands) => false;

    /// <summary>The gate that takes values as equal where they differ by this share of their size.</summary>
    public virtual Gate Forgiving(double rounding, Node[] operands) => this;
}

/// <summary>1 where its one operand reaches a threshold, and 0 elsewhere.</summary>
internal sealed record Vote(double Threshold) : Gate
{
    public override double Evaluate(ReadOnlySpan<double> operands) => operands[0] >= Threshold ? 1 : 0;

    public override Node Simplify(Node[] operands) =>
        Node.Of(this, operands, new(Evaluate([operands[0].Range.Low]), Evaluate([operands[0].Range.High])));

    public override double Largest(ReadOnlySpan<double> sizes) => 1;

    public override Gate Forgiving(double rounding, Node[] operands) =>
        new Vote(Threshold - (rounding * Math.Max(Math.Abs(Threshold), -operands[0].Range.Low)));
}
