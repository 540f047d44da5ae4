namespace MssPinn.Reliability.Measures.Values;

/// <summary>An expected cost over the mission.</summary>
/// <param name="value">The cost.</param>
/// <param name="gain">What an error of 1 in the distribution could do to it.</param>
/// <param name="ownError">That of quadrature or of sampling.</param>
internal readonly struct CostTotal(double value, double gain, double ownError)
{
    public double Value { get; init; } = value;
    public double Gain { get; init; } = gain;
    public double OwnError { get; init; } = ownError;

    public double Error(double bound) => (Gain == 0 ? 0 : bound * Gain) + OwnError;
}

/// <summary>What is known of a mission's cost beyond its course over time. What is not wanted is null.</summary>
/// <param name="presentValue">The discounted cost.</param>
/// <param name="parts">The undiscounted cost of each of <see cref="Model.CostSources"/>.</param>
internal sealed class CostTotals(CostTotal? presentValue = null, CostTotal[]? parts = null)
{
    public readonly CostTotal? PresentValue = presentValue;
    public readonly CostTotal[]? Parts = parts;
}
