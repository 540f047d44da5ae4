namespace MssPinn.Reliability.Measures.Values;

/// <summary>How sure the measures of a simulation are.</summary>
internal interface ISampledEstimates
{
    /// <summary>The number of histories.</summary>
    int Count { get; }

    /// <summary>The 95% confidence interval, or null for a measure that was not sampled or is not one number.</summary>
    ConfidenceInterval? Interval(Measure measure, double time);

    /// <summary>How far a component's share of the downtime may be from the truth, with the same confidence.</summary>
    double ErrorOfShare(int component);
}
