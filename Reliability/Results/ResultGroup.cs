using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability.Results;

/// <summary>Results that a solution finds together, such as the probabilities of all states.</summary>
/// <param name="Measure">The measure that they belong to.</param>
/// <param name="Prefix">The part of the path that they share.</param>
/// <param name="Names">The last part of each one's path; null for a single result, whose path is the prefix.</param>
/// <param name="Values">Their values at a time.</param>
/// <param name="Error">Of one that has no confidence interval, given its index, the time and its value. NaN if unknown.</param>
internal sealed record ResultGroup(
    Measure Measure, string[] Prefix, IReadOnlyList<string>? Names, LatestValues Values, Func<int, double, double, double> Error)
{
    public required double Horizon { get; init; }

    public bool VariesWithTime { get; init; } = MeasureTraits.Of(Measure).VariesWithTime;

    public bool IsProbability { get; init; } = MeasureTraits.Of(Measure).IsProbability;

    /// <summary>For a single result that may have been sampled.</summary>
    public Func<double, ConfidenceInterval?>? Interval { get; init; }

    /// <summary>For the results of a simulation, the estimates that hold at a time.</summary>
    public Func<double, ISampledEstimates>? Samples { get; init; }

    /// <summary>For a single number whose error reaches further one way than the other.</summary>
    public (double Low, double High)? Limits { get; init; }

    /// <inheritdoc cref="ResultList.EndReleasedColumns"/>
    public bool IsLate { get; init; }

    public int Count => Names?.Count ?? 1;

    public string[] PathOf(int index) => Names is null ? Prefix : [.. Prefix, Names[index]];

    public double TimeOf(double? asked) => VariesWithTime ? asked ?? Horizon : Horizon;
}

/// <summary>Keeps the values at the time last asked for, since a group's results are asked in turn at each time.</summary>
internal sealed class LatestValues(Func<double, double[]> compute)
{
    // One reference, so that no thread sees one time with another's values.
    private Snapshot? latest;

    public double[] At(double time)
    {
        Snapshot? known = latest;
        if (known is null || known.Time != time)
            latest = known = new Snapshot(time, compute(time));
        return known.Values;
    }

    private sealed class Snapshot(double time, double[] values)
    {
        public readonly double Time = time;
        public readonly double[] Values = values;
    }
}
