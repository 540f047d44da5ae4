namespace MssPinn.Reliability;

/// <summary>How an estimate settled as importance sampling drew more histories.</summary>
public sealed record EstimateCurve
{
    internal EstimateCurve(string key, IReadOnlyList<(long Histories, double Value, ConfidenceInterval Interval)> points)
    {
        Key = key;
        Points = points;
    }

    /// <summary>The result that was estimated, at the horizon, such as <c>unreliability</c>.</summary>
    public string Key { get; }

    /// <summary>The estimate and its 95% confidence interval after ever more histories.</summary>
    public IReadOnlyList<(long Histories, double Value, ConfidenceInterval Interval)> Points { get; }
}
