using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Measures.Failures;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability;

public sealed partial class Solution
{
    /// <summary>Availability, averaged over the mission.</summary>
    public double MeanAvailability => Probability(Require(Measure.MeanAvailability).Totals.UpTime / Horizon);

    /// <summary>Unavailability, averaged over the mission. For a safety function this is PFDavg.</summary>
    public double MeanUnavailability => Probability(Require(Measure.MeanUnavailability).Totals.DownTime / Horizon);

    /// <summary>The expected number of times that the system goes from up to down in the mission, by events too.</summary>
    public double ExpectedFailures => Math.Max(0, Require(Measure.ExpectedFailures).Totals.Failures);

    /// <summary>The mean time to the first failure; positive infinity if the system may never fail.</summary>
    public double Mttf => Require(Measure.Mttf).Mttf!.Value.Value;

    /// <summary>The limit of availability in the long run.</summary>
    public double SteadyStateAvailability => Probability(Require(Measure.SteadyState).SteadyState.Up);

    /// <summary>The limit of unavailability in the long run.</summary>
    public double SteadyStateUnavailability => Probability(Require(Measure.SteadyState).SteadyState.Down);

    /// <summary>The time at which reliability falls to 0.9. It may lie past the horizon.</summary>
    public double B10Life => Require(Measure.B10Life).B10Life;

    /// <summary>The IEC 61508 low-demand band that PFDavg lies in: 1 to 4, or 0 if it is too high for any.</summary>
    public int Sil => SafetyIntegrity.Band(Require(Measure.Sil).Totals.DownTime / Horizon);

    /// <summary>The expected failures for each unit of time. For a safety function, and in hours, this is PFH.</summary>
    public double MeanFailureFrequency => Math.Max(0, Require(Measure.MeanFailureFrequency).Totals.Failures) / Horizon;

    /// <summary>The IEC 61508 high-demand band that PFH lies in: 1 to 4, or 0 if it is too high for any.</summary>
    public int SilHighDemand => HighDemandBand(Require(Measure.SilHighDemand).Totals.Failures);

    /// <summary>One over the mean unavailability; positive infinity if the system is never down.</summary>
    public double RiskReduction => 1 / Probability(Require(Measure.RiskReduction).Totals.DownTime / Horizon);

    /// <summary>The expected time spent down in the mission. For a power system this is LOLE.</summary>
    public double ExpectedDowntime => Math.Clamp(Require(Measure.ExpectedDowntime).Totals.DownTime, 0, Horizon);

    /// <summary>The expected shortfall below the demand, summed over the mission. For a power system this is EENS.</summary>
    public double TotalDeficiency => Math.Max(0, Require(Measure.TotalDeficiency).Totals.Deficiency);

    internal Bounded[]? LongRunRewards => Require(Measure.Rewards).LongRunRewards;

    /// <summary>A share is below zero by more than rounding only where a better component makes a worse system.</summary>
    internal double[]? Shares => Require(Measure.Importance).Totals.Shares is double[] shares
        ? Array.ConvertAll(shares, share => share < -IntegralAccuracy ? share : Probability(share))
        : null;

    internal bool Has(MeasurePart part) => MarkedWhyNot(part) is null;

    internal string? MarkedWhyNot(MeasurePart part) => SourceOf(part.Measure).selection.WhyNot(part);

    /// <summary>The probability of being up at a time.</summary>
    public double Availability(double time) => Value(Measure.Availability, time);

    /// <summary>The probability of being down at a time, summed over the down states so that it keeps its digits.</summary>
    public double Unavailability(double time) => Value(Measure.Unavailability, time);

    /// <summary>The probability of never having been down up to a time.</summary>
    public double Reliability(double time) => Value(Measure.Reliability, time);

    /// <summary>The probability of having been down by a time.</summary>
    public double Unreliability(double time) => Value(Measure.Unreliability, time);

    /// <summary>The expected performance at a time.</summary>
    public double ExpectedPerformance(double time) => Value(Measure.ExpectedPerformance, time);

    /// <summary>The expected shortfall of performance below the demand at a time.</summary>
    public double ExpectedDeficiency(double time) => Value(Measure.ExpectedDeficiency, time);

    /// <summary>Failures for each unit of time. Infinite at time zero where a hazard is.</summary>
    public double FailureFrequency(double time) => Value(Measure.FailureFrequency, time);

    /// <summary>The first time at which reliability is at or below a level, or null if that is past the horizon.</summary>
    /// <param name="level">Between 0 and 1; 0.9 gives the B10 life.</param>
    public double? TimeToReliability(double level)
    {
        if (level is not (> 0 and < 1))
            throw new ArgumentOutOfRangeException(nameof(level), level, "The level must lie between 0 and 1.");
        return Life.TimeTo(level, findings.Survival ?? Require(Measure.Reliability).Survival!, Horizon);
    }

    /// <summary>The importance and the risk worths of each component at a time, in the model's order.</summary>
    public IReadOnlyList<ComponentImportance> Importance(double time) =>
        WithWorths(Require(Measure.Importance, time).History!, time);

    /// <summary>The share of mean unavailability that would go if all a component's copies stayed at their best.</summary>
    /// <returns>Null if the solve left the shares out of <see cref="Measure.Importance"/>. The notes say why.</returns>
    public double? UnavailabilityShare(string component) => Shares?[IndexOf(ComponentNames, component, "component")];

    /// <summary>The reward that states earn for each unit of time, at a time. Costs include downtime and shortfall.</summary>
    public double InstantReward(string name, double time) =>
        Require(Measure.Rewards, time).Rewards!.Instant(IndexOf(RewardNames, name, "reward"), time);

    /// <summary>The same, summed up to a time, with what transitions and events have earned.</summary>
    public double CumulativeReward(string name, double time) =>
        Require(Measure.Rewards, time).Rewards!.Cumulative(IndexOf(RewardNames, name, "reward"), time);

    /// <summary>The reward for each unit of time in the long run. With periodic events, the mean of their cycle.</summary>
    /// <returns>Null if the model has no such limit, or if it could not be found. The notes say why.</returns>
    public double? LongRunReward(string name) =>
        Require(Measure.Rewards).LongRunRewards?[IndexOf(RewardNames, name, "reward")].Value;

    /// <summary>The 95% confidence interval of a Monte Carlo estimate, or null for a value that was not sampled.</summary>
    /// <param name="measure">A measure that is one number, such as availability or MTTF.</param>
    /// <param name="time">For a measure that varies with time; the horizon if null.</param>
    public ConfidenceInterval? Interval(Measure measure, double? time = null)
    {
        if (measure == Measure.ProductionAvailability)
            return Interval(Measure.TotalDeficiency) is { } lost ? new(ShareMet(lost.High), ShareMet(lost.Low)) : null;
        double when = time is double given && MeasureTraits.Of(measure).IsSingleSeries ? given : Horizon;
        return Require(measure, when).Samples?.Interval(measure, when);
    }

    /// <summary>Any of <see cref="MeasureNames.Series"/>.</summary>
    internal double Value(Measure measure, double time)
    {
        Findings known = Require(measure, time);
        return measure switch
        {
            Measure.Availability => Probability(known.History!.Availability(time).Up),
            Measure.Unavailability => Probability(known.History!.Availability(time).Down),
            Measure.Reliability => Probability(known.Survival!(time).Up),
            Measure.Unreliability => Probability(known.Survival!(time).Down),
            Measure.ExpectedPerformance => known.History!.ExpectedPerformance(time),
            Measure.ExpectedDeficiency => Math.Max(0, known.History!.ExpectedDeficiency(time)),
            Measure.FailureFrequency => Math.Max(0, known.History!.FailureFrequency(time)),
            _ => throw new ArgumentOutOfRangeException(nameof(measure), measure, "This measure is not one number at each time."),
        };
    }

    private static double Probability(double value) => value <= 0 ? 0 : Math.Min(value, 1);

    private int HighDemandBand(double failures) =>
        SafetyIntegrity.HighDemandBand(failures / Horizon / Model.HoursPerTimeUnit!.Value);
}
