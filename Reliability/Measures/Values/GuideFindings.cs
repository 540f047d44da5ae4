namespace MssPinn.Reliability.Measures.Values;

/// <summary>What importance sampling tells beside its estimates.</summary>
/// <param name="backend">The name of the one that trained the guide.</param>
/// <param name="residuals">The guide's, for each task.</param>
/// <param name="estimates">How each target settled.</param>
/// <param name="ways">The likeliest first.</param>
internal sealed class GuideFindings(
    string backend, LossCurve[] residuals, Lazy<EstimateCurve[]> estimates, Lazy<WayOfFailing[]> ways)
{
    public readonly string Backend = backend;
    public readonly LossCurve[] Residuals = residuals;
    public readonly Lazy<EstimateCurve[]> Estimates = estimates;
    public readonly Lazy<WayOfFailing[]> Ways = ways;
}
