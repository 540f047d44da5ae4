namespace MssPinn.Reliability.Models.Structures;

/// <summary>What one value may do as another rises.</summary>
[Flags]
internal enum Trend
{
    None = 0,
    Rises = 1,
    Falls = 2,
    Both = Rises | Falls,
}

internal static class TrendRules
{
    /// <summary>What a value may do, which has some trend in another that may rise or fall.</summary>
    public static Trend After(this Trend trend, Trend change) => change switch
    {
        _ when trend == Trend.None => Trend.None,
        Trend.Rises => trend,
        Trend.Falls when trend != Trend.Both => trend ^ Trend.Both,
        Trend.None => Trend.None,
        _ => Trend.Both,
    };
}

/// <summary>An operator of a structure, with all that is known of it. Gates that mean the same are equal.</summary>
internal abstract record Gate
{
    public static readonly Fold Sum = new SumGate();

    public static readonly Fold Product = new ProductGate();

    public static readonly Fold Min = new Extreme(IsMaximum: false);

    public static readonly Fold Max = new Extreme(IsMaximum: true);

    public abstract double Evaluate(ReadOnlySpan<double> operands);

    /// <summary>The gate over operands whose ranges are known, in its simplest form.</summary>
    public abstract Node Simplify(Node[] operands);

    /// <summary>A bound on the size of its value, from bounds on the sizes of its operands.</summary>
    public virtual double Largest(ReadOnlySpan<double> sizes) => Evaluate(sizes);

    /// <summary>What it may do as each of these operands rises.</summary>
    public virtual void FindTrends(Node[] operands, Span<Trend> trends) => trends.Fill(Trend.Rises);

    /// <summary>Whether it is always 0 or 1 over these operands.</summary>
    public virtual bool IsBinary(Node[] operands) => false;

    /// <summary>Whether its mean is its value at the means of these operands.</summary>
    public virtual bool IsLinear(Node[] operands) => false;

    /// <summary>The gate that takes values as equal where they differ by this share of their size.</summary>
    public virtual Gate Forgiving(double rounding, Node[] operands) => this;
}
