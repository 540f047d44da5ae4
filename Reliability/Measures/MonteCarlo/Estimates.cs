using MssPinn.Reliability.Measures.MonteCarlo.Subjects;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Simulation;

namespace MssPinn.Reliability.Measures.MonteCarlo;

/// <summary>The 95% confidence intervals of a simulation.</summary>
/// <param name="Subject">What was simulated.</param>
/// <param name="History">The histories over the mission, if any measure needed them.</param>
internal sealed record Estimates(Subject Subject, SampledHistory? History) : ISampledEstimates
{
    /// <summary>Set if MTTF or the B10 life was simulated past the horizon.</summary>
    public SampledLives? Lives { get; init; }

    /// <summary>Whether the B10 life comes from those.</summary>
    public bool HasLateLife { get; init; }

    /// <summary>Set if the long run was simulated.</summary>
    public SampledLongRun? LongRun { get; init; }

    public int Count => History?.Count ?? Lives?.Count ?? LongRun?.Count ?? 0;

    public double StepsOfHistory => 1 + Subject.PartCount + ((double?)History?.Jumps / Count ?? 0) + (Lives?.Jumps ?? 0);

    public Figure[] DeficiencyShares => Array.ConvertAll(Mission.DeficiencyShares, share => new Figure(share.Value, share.Error));

    public (Figure Busy, Figure Waiting, Figure MeanWait)[] Crews => CrewCount == 0 ? []
        : [.. Subject.Model.Crews.Select((crew, i) => (Load(2 * i, crew.Count), Waiting(i), MeanWait(i)))];

    public (Figure Waiting, Figure MeanWait)[] Spares => Subject.Model.Spares.Count == 0 ? []
        : [.. Enumerable.Range(CrewCount, Subject.Model.Spares.Count).Select(queue => (Waiting(queue), MeanWait(queue)))];

    private Dictionary<string, int> Components =>
        field ??= Subject.Model.Components.Index().ToDictionary(each => each.Item.Name, each => each.Index);

    private int CrewCount => Subject.Model.Crews.Count;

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
            History.HeldAt(time)[Components[component]].Interval(name, Subject.Plant!.IsMonotone),
        _ => null,
    };

    public double ErrorOfShare(int component) => Mission.Shares[component].Error;

    private double ExitRateBound(double time) => Subject.ExitRateBound(time) ?? Subject.PartCount * Mission.LargestExitRate;

    // The queues are those of the crews, and then those of the spares.
    private Figure Waiting(int queue) => Load(queue < CrewCount ? (2 * queue) + 1 : CrewCount + queue, Subject.PartCount);

    // Little's law. The two means rise and fall together, so their opposite ends make an interval that is on the safe side.
    private Figure MeanWait(int queue)
    {
        Figure waiting = Waiting(queue), count = Load((2 * CrewCount) + Subject.Model.Spares.Count + queue, Subject.PartCount);
        double wait = count.Value > 0 ? Horizon * waiting.Value / count.Value : 0;
        (ConfidenceInterval above, ConfidenceInterval below) = (waiting.Interval!.Value, count.Interval!.Value);
        var interval = new ConfidenceInterval(
            Horizon * above.Low / below.High, Horizon * (above.High < below.Low ? above.High / below.Low : 1));
        return new(wait, interval.ReachFrom(wait), interval);
    }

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
