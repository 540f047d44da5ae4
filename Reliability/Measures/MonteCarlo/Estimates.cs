using MssPinn.Reliability.Measures.MonteCarlo.Subjects;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Simulation;

namespace MssPinn.Reliability.Measures.MonteCarlo;

/// <summary>The 95% confidence intervals of a simulation.</summary>
/// <param name="Subject">What was simulated.</param>
/// <param name="History">The histories over the mission, if any measure needed them.</param>
internal sealed record Estimates(Subject Subject, SampledHistory? History) : ISampledEstimates
{
    private readonly Dictionary<string, int> components =
        Subject.Model.Components.Index().ToDictionary(each => each.Item.Name, each => each.Index);

    /// <summary>Set if MTTF or the B10 life was simulated past the horizon.</summary>
    public SampledLives? Lives { get; init; }

    /// <summary>Whether the B10 life comes from those.</summary>
    public bool HasLateLife { get; init; }

    /// <summary>Set if the long run was simulated.</summary>
    public SampledLongRun? LongRun { get; init; }

    public int Count => History?.Count ?? Lives?.Count ?? LongRun?.Count ?? 0;

    public double StepsOfHistory => 1 + Subject.PartCount + ((double?)History?.Jumps / Count ?? 0) + (Lives?.Jumps ?? 0);

    public Figure[] DeficiencyShares => Array.ConvertAll(Mission.DeficiencyShares, share => new Figure(share.Value, share.Error));

    public (Figure Busy, Figure Waiting)[] Crews =>
        [.. Subject.Model.Crews.Select((crew, i) => (Load(2 * i, crew.Count), Load((2 * i) + 1, Subject.PartCount)))];

    public Figure[] Spares =>
        [.. Subject.Model.Spares.Select((_, i) => Load((2 * Subject.Model.Crews.Count) + i, Subject.PartCount))];

    private Tally Mission => History!.Mission;

    // Crews and spares cost the same whatever happens. Their parts stand before those of downtime and deficiency.
    private string[] CertainCosts => field ??= Subject.Model.CostSources()[^(Subject.Model.StandingCosts.Length + 2)..^2];

    private double Horizon => Subject.Horizon;

    public ConfidenceInterval? Interval(Measure measure, double time) => measure switch
    {
        Measure.Availability => Moments.OfShare(History!.Availability(time).Up, Count),
        Measure.Unavailability => Moments.OfShare(History!.Availability(time).Down, Count),
        Measure.Reliability => Moments.OfShare(History!.Survival(time).Up, Count),
        Measure.Unreliability => Moments.OfShare(History!.Survival(time).Down, Count),
        Measure.ExpectedPerformance =>
            History!.SnapshotAt(time).Performance.Interval(Count, (Subject.Range.Low, Subject.Range.High)),
        Measure.ExpectedDeficiency => History!.SnapshotAt(time).Deficiency.Interval(Count, (0, Subject.WorstShortfall)),
        Measure.FailureFrequency => History!.SnapshotAt(time).Frequency.Interval(Count, (0, ExitRateBound(time))),
        Measure.MeanUnavailability => DownShare(),
        Measure.MeanAvailability => new(1 - DownShare().High, 1 - DownShare().Low),
        Measure.ExpectedFailures => Failures(),
        Measure.MeanFailureFrequency => new(Failures().Low / Horizon, Failures().High / Horizon),
        Measure.RiskReduction => new(1 / DownShare().High, 1 / DownShare().Low),
        Measure.ExpectedDowntime => new(DownShare().Low * Horizon, DownShare().High * Horizon),
        Measure.TotalDeficiency => Mission.Deficiency.Interval(Count, (0, Subject.WorstShortfall * Horizon)),
        Measure.B10Life when HasLateLife => Lives!.B10Life.Interval,
        Measure.B10Life when History!.Survival(Horizon).Up <= 0.9 => Moments.OfQuantile(0.1, Count, History.FirstFailure),
        Measure.Mttf => Lives?.Interval,
        _ => null,
    };

    public bool IsSampled(IReadOnlyList<string> path) => path switch
    {
        ["steadyState", _] or ["rewards", _, "longRun"] => LongRun is not null,
        ["rewards", _, "parts", string source] => !CertainCosts.Contains(source),
        ["rewards", _, "untilFailure"] or ["failureModes", _, "eventually"] => false,
        ["steadyState" or "timeBeforeFailure", ..] => false,
        _ => path is not ["sil" or "silHighDemand" or "mttf" or "b10Life"],
    };

    public ConfidenceInterval? Interval(IReadOnlyList<string> path, double time) => path switch
    {
        ["steadyState", "unavailability"] => LongRun!.Interval,
        ["steadyState", "availability"] => new(1 - LongRun!.Interval.High, 1 - LongRun.Interval.Low),
        ["importance", string component, string name] when History!.HoldsComponents =>
            History.HeldAt(time)[components[component]].Interval(name, Subject.Plant!.IsMonotone),
        _ => null,
    };

    public double ErrorOfShare(int component) => Mission.Shares[component].Error;

    private double ExitRateBound(double time) => Subject.ExitRateBound(time) ?? Subject.PartCount * Mission.LargestExitRate;

    private Figure Load(int index, double most)
    {
        double mean = Mission.Loads[index].Sum / Count;
        ConfidenceInterval interval = Mission.Loads[index].Interval(Count, (0, most));
        return new(mean, interval.ReachFrom(mean), interval);
    }

    private ConfidenceInterval Failures() => Mission.Failures.Interval(Count, (0, 1));

    private ConfidenceInterval DownShare()
    {
        ConfidenceInterval share = Mission.DownShare.Interval(Count, (0, 1));
        return share with { High = Math.Min(1, share.High) };
    }
}
