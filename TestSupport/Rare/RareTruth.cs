using MssPinn.Reliability;

namespace MssPinn.TestSupport.Rare;

/// <summary>The true measures of a plant that seldom fails, over its mission.</summary>
/// <param name="Unreliability">At the horizon.</param>
/// <param name="Downtime">The expected time down.</param>
/// <param name="Failures">The expected number of them.</param>
/// <param name="Mttf">Null unless the rates are constant and every failure is repaired.</param>
/// <param name="SteadyUnavailability">Likewise.</param>
internal sealed record RareTruth(
    double Unreliability, double Downtime, double Failures, double? Mttf = null, double? SteadyUnavailability = null)
{
    /// <summary>
    /// Two independent parts in series. Sums overstate it by a share of about its unreliability, far below any interval.
    /// </summary>
    public static RareTruth InSeries(RareTruth a, RareTruth b) => new(
        a.Unreliability + b.Unreliability, a.Downtime + b.Downtime, a.Failures + b.Failures,
        1 / ((1 / a.Mttf) + (1 / b.Mttf)), a.SteadyUnavailability + b.SteadyUnavailability);

    public double? Of(Measure measure) => measure switch
    {
        Measure.Unreliability => Unreliability,
        Measure.ExpectedDowntime => Downtime,
        Measure.ExpectedFailures => Failures,
        Measure.Mttf => Mttf,
        Measure.SteadyState => SteadyUnavailability,
        _ => throw new ArgumentOutOfRangeException(nameof(measure)),
    };
}
