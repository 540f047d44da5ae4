namespace MssPinn.Reliability.Measures.Values;

/// <summary>An expected cost over the mission.</summary>
/// <param name="Value">The cost.</param>
/// <param name="Gain">What an error of 1 in the distribution could do to it.</param>
/// <param name="OwnError">That of quadrature or of sampling.</param>
internal readonly record struct CostTotal(double Value, double Gain, double OwnError)
{
    public double Error(double bound) => (Gain == 0 ? 0 : bound * Gain) + OwnError;
}

/// <summary>What is known of a mission's cost beyond its course over time. What is not wanted is null.</summary>
/// <param name="PresentValue">The discounted cost.</param>
/// <param name="Parts">The undiscounted cost of each of <see cref="Model.CostSources"/>.</param>
internal sealed record CostTotals(CostTotal? PresentValue = null, CostTotal[]? Parts = null);
