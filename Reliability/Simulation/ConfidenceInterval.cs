namespace MssPinn.Reliability;

/// <summary>A range that holds the true value of a sampled measure in 95 of 100 runs.</summary>
/// <param name="Low">Its lower end.</param>
/// <param name="High">Its upper end.</param>
public readonly record struct ConfidenceInterval(double Low, double High)
{
    /// <summary>How far from an estimate the truth may be.</summary>
    internal double ReachFrom(double estimate) => Math.Max(estimate - Low, High - estimate);
}
