using System.Diagnostics;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability.Measures.MonteCarlo.Rare;

/// <summary>The measures of a mission and their 95% confidence intervals, from the outages of guided histories.</summary>
/// <param name="sample">The outages.</param>
/// <param name="horizon">The mission.</param>
internal sealed class RareEstimates(OutageSample sample, double horizon) : History, ISampledEstimates
{
    private readonly Dictionary<(string, double), Estimate> known = [];

    /// <summary>Whether what matters most may not have been seen, so that the intervals must reach all the way up.</summary>
    public bool IsDoubted { get; init; }

    /// <summary>The most that the demand can exceed the performance by.</summary>
    public double WorstShortfall { get; init; }

    public ConfidenceInterval? Mttf;

    public ConfidenceInterval? SteadyUnavailability;

    public int Count { get; set; } = sample.Histories;

    public double StepsOfHistory { get; init; }

    public Totals Totals => DownShare.Mean * horizon is var downTime
        ? new(horizon - downTime, downTime, Failures.Mean, Deficiency.Mean)
        : default;

    public override IReadOnlyList<string> StateNames => throw new UnreachableException();

    public override double[] Levels => throw new UnreachableException();

    private Estimate DownShare => Of(Quantity.DownShare(0, horizon), horizon);

    private Estimate Failures => Of(Quantity.Failures, horizon);

    private Estimate Deficiency => Of(Quantity.Deficiency, horizon, WorstShortfall * horizon);

    public UpDown Survival(double time) => Complemented(Of(Quantity.FailedBy(time), time));

    public override UpDown Availability(Instant time) => Complemented(Of(Quantity.DownAt(time.Time), time.Time));

    public override double[] States(Instant time) => throw new UnreachableException();

    public override double[] LevelProbabilities(Instant time) => throw new UnreachableException();

    public override double ExpectedPerformance(Instant time) => throw new UnreachableException();

    public override double ExpectedDeficiency(Instant time) => throw new UnreachableException();

    public override double FailureFrequency(Instant time) => throw new UnreachableException();

    public ConfidenceInterval? Interval(Measure measure, double time) => measure switch
    {
        Measure.Unreliability => OfProbability(Of(Quantity.FailedBy(time), time)),
        Measure.Reliability => Complemented(OfProbability(Of(Quantity.FailedBy(time), time))),
        Measure.Unavailability => OfProbability(Of(Quantity.DownAt(time), time)),
        Measure.Availability => Complemented(OfProbability(Of(Quantity.DownAt(time), time))),
        Measure.MeanUnavailability => OfProbability(DownShare),
        Measure.MeanAvailability => Complemented(OfProbability(DownShare)),
        Measure.ExpectedDowntime => Scaled(OfProbability(DownShare), horizon),
        Measure.RiskReduction => new(1 / OfProbability(DownShare).High, 1 / OfProbability(DownShare).Low),
        Measure.ExpectedFailures => Failures.Interval,
        Measure.MeanFailureFrequency => Scaled(Failures.Interval, 1 / horizon),
        Measure.TotalDeficiency => Deficiency.Interval with
        {
            High = Math.Min(Deficiency.Interval.High, Math.Max(Deficiency.Mean, WorstShortfall * horizon)),
        },
        Measure.Mttf => Mttf,
        _ => null,
    };

    public bool IsSampled(IReadOnlyList<string> path) =>
        path is ["steadyState", _]
            ? SteadyUnavailability is not null
            : path is not ["sil" or "silHighDemand" or "mttf" or "cutSets", ..];

    public ConfidenceInterval? Interval(IReadOnlyList<string> path, double time) => path switch
    {
        ["steadyState", "unavailability"] => SteadyUnavailability,
        ["steadyState", "availability"] => Complemented(SteadyUnavailability!.Value),
        _ => null,
    };

    public double ErrorOfShare(int component) => throw new UnreachableException();

    private static UpDown Complemented(Estimate down) => new(1 - down.Mean, down.Mean);

    private static ConfidenceInterval Complemented(ConfidenceInterval interval) => new(1 - interval.High, 1 - interval.Low);

    private static ConfidenceInterval Scaled(ConfidenceInterval interval, double factor) =>
        new(interval.Low * factor, interval.High * factor);

    private static ConfidenceInterval OfProbability(Estimate estimate) =>
        new(Math.Min(1, estimate.Interval.Low), Math.Min(1, estimate.Interval.High));

    /// <param name="quantity">What to estimate.</param>
    /// <param name="time">Tells it from others of its key.</param>
    /// <param name="most">What one failed history might have added, if none has.</param>
    private Estimate Of(Quantity quantity, double time, double most = 1)
    {
        lock (known)
        {
            if (known.TryGetValue((quantity.Key, time), out Estimate estimate))
                return estimate;
            estimate = sample.Mean(quantity.Of);

            // A few histories may all have been light ones, so the interval allows for one of the usual weight.
            if (estimate.EffectiveCount < WeightCheck.LeastEffective)
            {
                double usual = sample.Mean(_ => 1).Grain;
                bool isCount = quantity.Key is "unreliability" or "unavailability";
                estimate = estimate
                    with
                { Grain = estimate.Mean > 0 && !isCount ? estimate.Grain : Math.Max(estimate.Grain, usual * most) };
            }
            return known[(quantity.Key, time)] = IsDoubted ? estimate with { Grain = Math.Max(estimate.Grain, most) } : estimate;
        }
    }
}
