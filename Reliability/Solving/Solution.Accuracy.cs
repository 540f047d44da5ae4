using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Stationary;
using MssPinn.Reliability.Measures.Failures;
using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Solving.Running;
using MssPinn.Reliability.Systems.Flows;

namespace MssPinn.Reliability;

// How far each kind of value may be from the truth. ResultCatalogue says which applies to which result.
public sealed partial class Solution
{
    // The bound does not cover the quadrature behind totals over time, which is done to more than this.
    private const double IntegralAccuracy = TimeIntegral.Accuracy;

    private ErrorGains? gains;

    internal ErrorGains Gains => gains ??= new ErrorGains(Model, findings.Groups);

    internal double ErrorOfMttf => findings.Mttf!.Value.Error;

    internal double ErrorOfB10Life => findings.ErrorOfLateLife ?? ErrorOfLife(0.9, B10Life);

    internal static double ErrorOfLongRun(double value) => RewardRates.Accuracy * value;

    /// <summary>For the probability of one state or level. A sampled one may be off even where no history is in it.</summary>
    internal double ErrorOfShare(double time, double value) => findings.Samples is { Count: int count }
        ? (2 * Math.Sqrt(value * (1 - value) / count)) + (4.0 / count)
        : Tightened(BoundAt(time), value);

    /// <summary>For a probability of the whole system, whose value is worked out only if the error depends on it.</summary>
    internal double ErrorOfProbability(double time, Func<double, double> value) =>
        relativeBound is null ? BoundAt(time) : Tightened(BoundAt(time), value(time));

    /// <summary>For a probability that is averaged over the mission.</summary>
    internal double ErrorOfMean(double value) =>
        Tightened(BoundAt(Horizon), value) + (IntegralAccuracy * Math.Min(value, 1 - value));

    /// <summary>For the failure frequency. The part that flows through delays has an estimate, not a bound.</summary>
    internal double ErrorOfFrequency(double time)
    {
        if (continuation.IsNeededAt(time))
            return continuation.Reaching(time).ErrorOfFrequency(time);
        double ofDelays = 0;
        foreach (ChainRun run in Runs)
        {
            if (run.Problem is { Key.Role: ChainRole.States, Chain: { IsSemiMarkov: true } chain })
                ofDelays += run.Trajectory.FlowError(time) + (BoundAt(time) * DelayFlows.At(chain, run.Trajectory, time).Sum());
        }
        return (BoundAt(time) * Gains.FailureFrequency(time))
            + (ofDelays == 0 ? 0 : ofDelays * Model.Components.Sum(c => c.Count));
    }

    internal double ErrorOfFailures(double value)
    {
        bool isOfResidual = Options.StudyMethod is null && Method is SolveMethod.GaussNewton or SolveMethod.Ode;
        return (BoundAt(Horizon) * Gains.Failures(Horizon, isOfResidual)) + (IntegralAccuracy * value);
    }

    internal double ErrorOfRiskReduction(double value) => (1 / Math.Max(0, (1 / value) - ErrorOfMean(1 / value))) - value;

    internal double ErrorOfTotalDeficiency(double value) =>
        (BoundAt(Horizon) * Horizon * Gains.Deficiency) + (IntegralAccuracy * value);

    /// <summary>A component's share is a difference of two mean unavailabilities, over one of them.</summary>
    internal double ErrorOfUnavailabilityShare(int component) => findings.Samples?.ErrorOfShare(component)
        ?? (2 * BoundAt(Horizon) / Math.Max(0, (findings.Totals.DownTime / Horizon) - BoundAt(Horizon))) + IntegralAccuracy;

    /// <summary>The band of PFH, between those that its error allows. It needs the expected failures and a known unit.</summary>
    internal (int Lowest, int Band, int Highest) HighDemandBands()
    {
        double failures = ExpectedFailures;
        double error = Interval(Measure.ExpectedFailures)?.ReachFrom(failures) ?? ErrorOfFailures(failures);
        return (HighDemandBand(failures + error), HighDemandBand(failures), HighDemandBand(failures - error));
    }

    /// <summary>The band of PFDavg, between those that its error allows. It needs one of the measures of means.</summary>
    internal (int Lowest, int Band, int Highest) SilBands()
    {
        double pfd = Probability(findings.Totals.DownTime / Horizon);
        double error = findings.Samples?.Interval(Measure.MeanUnavailability, Horizon)?.ReachFrom(pfd) ?? ErrorOfMean(pfd);
        return (SafetyIntegrity.Band(pfd + error), SafetyIntegrity.Band(pfd), SafetyIntegrity.Band(pfd - error));
    }

    /// <summary>
    /// For the time at which reliability falls to a level; infinite if it may not fall that far within the horizon.
    /// </summary>
    internal double ErrorOfLife(double level, double life)
    {
        double bound = BoundAt(0) * (findings.Samples is null ? 1 : Math.Sqrt(level * (1 - level)));
        double earliest = Life.TimeTo(level + bound, findings.Survival!, Horizon) ?? 0;
        double latest = Life.TimeTo(level - bound, findings.Survival!, Horizon) ?? double.PositiveInfinity;
        return Math.Max(life - earliest, latest - life) + (Life.RelativeResolution * life);
    }

    internal double ErrorOfReward(int reward, bool cumulative, double time) =>
        Require(Measure.Rewards, time).Rewards!.Error(reward, cumulative, time, BoundAt(time));

    /// <summary>
    /// The error of any probability; for samples, two standard errors of a quantity between -1 and 1. NaN where a network
    /// extrapolates, for nothing is known there.
    /// </summary>
    internal double BoundAt(double time) =>
        findings.Samples is { Count: int count } ? 2 / Math.Sqrt(count)
        : !IsExtrapolation(time) ? exactBound ?? double.PositiveInfinity
        : continuation.IsNeededAt(time) ? continuation.Reaching(time).BoundAt(time)
        : double.NaN;

    private double Tightened(double bound, double probability) =>
        relativeBound is null ? bound : Math.Min(bound, relativeBound.ErrorOf(probability));
}
