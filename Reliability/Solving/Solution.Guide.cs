using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability;

public sealed partial class Solution
{
    /// <summary>
    /// For importance sampling, the ways of failing that carry most of the unreliability, the likeliest first. Empty for
    /// the other
    /// methods.
    /// </summary>
    public IReadOnlyList<WayOfFailing> WaysOfFailing => Guide?.Ways.Value ?? [];

    /// <summary>For importance sampling, how each estimate that it aimed at settled. Empty for the other methods.</summary>
    public IReadOnlyList<EstimateCurve> EstimateCurves => Guide?.Estimates.Value ?? [];

    private GuideFindings? Guide => findings.Guide ?? Simulated?.Guide;
}
