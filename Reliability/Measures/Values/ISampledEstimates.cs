namespace MssPinn.Reliability.Measures.Values;

/// <summary>How sure the measures of a simulation are.</summary>
internal interface ISampledEstimates
{
    /// <summary>The number of histories.</summary>
    int Count { get; }

    /// <summary>The mean work in one of them, in jumps.</summary>
    double StepsOfHistory { get; }

    /// <summary>The 95% confidence interval, or null for a measure that was not sampled or is not one number.</summary>
    ConfidenceInterval? Interval(Measure measure, double time);

    /// <summary>Whether a result that has no such interval was simulated all the same, by its path.</summary>
    bool IsSampled(IReadOnlyList<string> path);

    /// <summary>The interval of such a result, or null if it is the result's error to either side.</summary>
    ConfidenceInterval? Interval(IReadOnlyList<string> path, double time);

    /// <summary>How far a component's share of the downtime may be from the truth, with the same confidence.</summary>
    double ErrorOfShare(int component);
}
