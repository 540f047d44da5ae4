namespace MssPinn.Reliability.Measures.Values;

/// <summary>What importance sampling tells beside its estimates.</summary>
/// <param name="Backend">The name of the one that trained the guide.</param>
/// <param name="Residuals">The guide's, for each task.</param>
/// <param name="Estimates">How each target settled.</param>
/// <param name="Ways">The likeliest first.</param>
internal sealed record GuideFindings(
    string Backend, LossCurve[] Residuals, Lazy<EstimateCurve[]> Estimates, Lazy<WayOfFailing[]> Ways);
