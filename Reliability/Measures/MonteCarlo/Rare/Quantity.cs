using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Simulation.Guided.Sampling;

namespace MssPinn.Reliability.Measures.MonteCarlo.Rare;

/// <summary>Something that is summed over a history's outages, and whose mean is a result.</summary>
/// <param name="Key">That of the result.</param>
/// <param name="Of">What one outage adds, before its weight.</param>
internal sealed record Quantity(string Key, Func<Outage, double> Of)
{
    public static readonly Quantity Failures = new("expectedFailures", outage => outage.IsFailure ? 1 : 0);

    public static readonly Quantity Deficiency = new("totalDeficiency", outage => outage.Deficiency);

    /// <summary>Stands for it in choosing when episodes begin, where few would bear on it at first.</summary>
    public Func<Outage, double>? Proxy { get; init; }

    /// <summary>
    /// If given, it counts the first failures in a span of this length, and the result is the mean time between them.
    /// </summary>
    private double? Span { get; init; }

    /// <summary>The result that an estimate of it stands for.</summary>
    public (double Value, ConfidenceInterval Interval) ToResult(Estimate estimate) => Span is double span
        ? (span / estimate.Mean, new(span / estimate.Interval.High, span / estimate.Interval.Low))
        : (estimate.Mean, estimate.Interval);

    public static Quantity FailedBy(double time) =>
        new("unreliability", outage => outage.IsFirst && (!outage.IsFailure || TimeMesh.Precedes(outage.Start, time)) ? 1 : 0);

    public static Quantity DownAt(double time) => new("unavailability", outage =>
        (TimeMesh.Precedes(outage.Start, time) || (outage.Start == 0 && !outage.IsFailure))
        && !TimeMesh.Precedes(outage.Start + outage.Duration, time) ? 1 : 0)
    {
        Proxy = DownShare(time * (1 - (1.0 / 32)), time).Of,
    };

    /// <summary>The share of a span for which the system is down.</summary>
    public static Quantity DownShare(double from, double to) => new("meanUnavailability", outage =>
        Math.Max(0, outage.Duration - Math.Max(0, from - outage.Start) - Math.Max(0, outage.Start + outage.Duration - to))
        / (to - from));

    public static Quantity FirstFailures(double from, double to) =>
        new("mttf", outage => outage.IsFirst && outage.Start >= from && outage.Start < to ? 1 : 0) { Span = to - from };
}
