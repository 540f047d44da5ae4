using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Simulation;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Flows;

namespace MssPinn.Reliability.Measures.MonteCarlo;

/// <summary>The 95% confidence intervals of a simulation.</summary>
/// <param name="plant">What was simulated.</param>
/// <param name="history">The histories over the mission.</param>
/// <param name="mttf">The interval of MTTF, if that was simulated too.</param>
internal sealed class Estimates(Plant plant, SampledHistory history, ConfidenceInterval? mttf) : ISampledEstimates
{
    public int Count => history.Count;

    private double WorstShortfall => plant.HighestDemand.Shortfall(plant.Structure.Range.Low);

    public ConfidenceInterval? Interval(Measure measure, double time) => measure switch
    {
        Measure.Availability => Moments.OfShare(history.Availability(time).Up, Count),
        Measure.Unavailability => Moments.OfShare(history.Availability(time).Down, Count),
        Measure.Reliability => Moments.OfShare(history.Survival(time).Up, Count),
        Measure.Unreliability => Moments.OfShare(history.Survival(time).Down, Count),
        Measure.ExpectedPerformance =>
            history.SnapshotAt(time).Performance.Interval(Count, (plant.Structure.Range.Low, plant.Structure.Range.High)),
        Measure.ExpectedDeficiency => history.SnapshotAt(time).Deficiency.Interval(Count, (0, WorstShortfall)),
        Measure.FailureFrequency => history.SnapshotAt(time).Frequency.Interval(Count, (0, ExitRateBound(time))),
        Measure.MeanUnavailability => DownShare(),
        Measure.MeanAvailability => new(1 - DownShare().High, 1 - DownShare().Low),
        Measure.ExpectedFailures => Failures(),
        Measure.MeanFailureFrequency => new(Failures().Low / history.Horizon, Failures().High / history.Horizon),
        Measure.RiskReduction => new(1 / DownShare().High, 1 / DownShare().Low),
        Measure.ExpectedDowntime => new(DownShare().Low * history.Horizon, DownShare().High * history.Horizon),
        Measure.TotalDeficiency => history.Mission.Deficiency.Interval(Count, (0, WorstShortfall * history.Horizon)),
        Measure.B10Life => Quantile(0.1),
        Measure.Mttf => mttf,
        _ => null,
    };

    public double ErrorOfShare(int component) => history.Mission.Shares[component].Error;

    private ConfidenceInterval Failures() => history.Mission.Failures.Interval(Count, (0, 1));

    private ConfidenceInterval DownShare()
    {
        ConfidenceInterval share = history.Mission.DownShare.Interval(Count, (0, 1));
        return share with { High = Math.Min(1, share.High) };
    }

    private double ExitRateBound(double time) => plant.Units.Sum(unit =>
        plant.Chains[unit.Chain].Terms.Sum(term => FailureFlow.Of(term.Rate, time, unit.Count * term.Weights.MaxRowSum))
        + plant.Chains[unit.Chain].Delays.Sum(delay => delay.Law.IsFixed ? 0 : unit.Count / delay.Law.Scale));

    // The number of histories that fail before the true quantile is binomial, which brackets it by two of their times.
    private ConfidenceInterval Quantile(double share)
    {
        double spread = Moments.Z * Math.Sqrt(Count * share * (1 - share));
        int low = (int)Math.Floor((Count * share) - spread) - 1, high = (int)Math.Ceiling((Count * share) + spread);
        return new(
            low < 0 ? 0 : Math.Max(0, history.FirstFailures[low]),
            high < Count ? Math.Max(0, history.FirstFailures[high]) : double.PositiveInfinity);
    }
}
