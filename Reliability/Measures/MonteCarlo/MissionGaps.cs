using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Failures;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Simulation;
using MssPinn.Reliability.Systems.Demands;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.MonteCarlo;

/// <summary>How far the mission's estimates, at the horizon, are from a relative error.</summary>
internal sealed class MissionGaps(SolveContext context, Estimates estimates, IReadOnlyList<FailureMode> modes)
{
    // Among many results some are all but zero. Unless named, none is held to more digits than this share of the largest.
    private const double LeastShareOfLargest = 0.1;

    private readonly SampledHistory history = estimates.History!;
    private readonly Model model = context.Model;
    private readonly double horizon = context.Horizon;

    public Gap Widest() => Gap.Widest(context.Sampling.Targets.Where(context.Measures.Wants).SelectMany(Of));

    private IEnumerable<Gap> Of(Measure measure)
    {
        string name = measure.Name();
        if (ValueOf(measure) is double value)
            return [new(name, estimates.Interval(measure, horizon)?.ReachFrom(value) ?? 0, value)];
        if (measure == Measure.ProductionAvailability)
            return Of(Measure.TotalDeficiency).Select(gap => new Gap(name, gap.Reach, Demand.Total(model, horizon) - gap.Size));
        string[] keys = [.. context.Sampling.Keys.Where(key => MeasureTraits.Named(key)?.Measure == measure)];
        Gap[] all = [.. Several(measure, keys.Length > 0).Select(gap => gap with { Key = $"{name}.{gap.Key}" })];
        if (keys.Length > 0)
            return all.Where(gap => keys.Any(key => $"{gap.Key}.".StartsWith($"{key}.", StringComparison.OrdinalIgnoreCase)));
        double least = measure == Measure.Rewards ? 0 : LeastShareOfLargest * all.Select(gap => gap.Size).DefaultIfEmpty().Max();
        return all.Select(gap => gap with { Size = Math.Max(Math.Abs(gap.Size), least) });
    }

    private double? ValueOf(Measure measure) => measure switch
    {
        Measure.Availability => history.Availability(horizon).Up,
        Measure.Unavailability => history.Availability(horizon).Down,
        Measure.Reliability => history.Survival(horizon).Up,
        Measure.Unreliability => history.Survival(horizon).Down,
        Measure.ExpectedPerformance => history.ExpectedPerformance(horizon),
        Measure.ExpectedDeficiency => history.ExpectedDeficiency(horizon),
        Measure.FailureFrequency => history.FailureFrequency(horizon),
        Measure.MeanAvailability => history.Totals.UpTime / horizon,
        Measure.MeanUnavailability => history.Totals.DownTime / horizon,
        Measure.ExpectedFailures => history.Totals.Failures,
        Measure.MeanFailureFrequency => history.Totals.Failures / horizon,
        Measure.RiskReduction => horizon / history.Totals.DownTime,
        Measure.ExpectedDowntime => history.Totals.DownTime,
        Measure.TotalDeficiency => history.Totals.Deficiency,
        Measure.B10Life => Life.TimeTo(0.9, history.Survival, horizon),
        _ => null,
    };

    /// <param name="measure">One that has several results.</param>
    /// <param name="isByKey">Whether to add those of an instant, which are too noisy to wait for unless they were named.</param>
    private IEnumerable<Gap> Several(Measure measure, bool isByKey) => measure switch
    {
        Measure.States => Shares(history.StateNames, history.States(horizon)),
        Measure.Levels =>
            Shares([.. history.Levels.Select(level => Invariant($"{level:G14}"))], history.LevelProbabilities(horizon)),
        Measure.Components => model.Components.SelectMany((component, c) =>
            Shares([.. component.StateNames.Select(state => $"{component.Name}.{state}")], history.ComponentStates(c, horizon))),
        Measure.FailureModes =>
            Shares([.. modes.Select(mode => $"{mode.Name}.probability")], history.FirstFailuresIn(modes, horizon)),
        Measure.Importance => model.Components.SelectMany((component, c) => Importance(component.Name, c, isByKey)),
        Measure.Rewards => model.Components[0].Rewards.SelectMany((reward, r) => Rewards(reward.Name, r, isByKey)),
        Measure.Crews => estimates.Crews.SelectMany((load, i) => Queue(model.Crews[i].Name, load.Waiting, load.MeanWait, isByKey)
            .Prepend(GapOf($"{model.Crews[i].Name}.busy", load.Busy))),
        Measure.Spares =>
            estimates.Spares.SelectMany((load, i) => Queue(model.Spares[i].Name, load.Waiting, load.MeanWait, isByKey)),
        _ => [],
    };

    // A wait is a time, which would dwarf the counts that it stands beside.
    private static Gap[] Queue(string name, Figure waiting, Figure meanWait, bool isByKey) =>
        isByKey ? [GapOf($"{name}.waiting", waiting), GapOf($"{name}.meanWait", meanWait)] : [GapOf($"{name}.waiting", waiting)];

    private static Gap GapOf(string key, Figure figure) => new(key, figure.Error, figure.Value);

    private IEnumerable<Gap> Shares(IReadOnlyList<string> names, double[] shares) =>
        shares.Select((share, i) => new Gap(names[i], Moments.OfShare(share, history.Count).ReachFrom(share), share));

    private IEnumerable<Gap> Importance(string name, int c, bool isByKey)
    {
        SampledShare ofDowntime = history.Mission.Shares[c], ofDeficiency = history.Mission.DeficiencyShares[c];
        yield return new($"{name}.share", ofDowntime.Error, ofDowntime.Value);
        yield return new($"{name}.deficiencyShare", ofDeficiency.Error, ofDeficiency.Value);
        if (!isByKey || !history.HoldsComponents)
            yield break;
        bool isMonotone = estimates.Subject.Plant!.IsMonotone;
        HeldCounts held = history.HeldAt(horizon)[c];
        (string Part, double Value)[] parts =
        [
            ("birnbaum", held.Birnbaum), ("criticality", held.Criticality),
            ("riskAchievementWorth", held.RiskAchievementWorth), ("riskReductionWorth", held.RiskReductionWorth),
        ];
        foreach ((string part, double value) in parts)
            yield return new($"{name}.{part}", held.Interval(part, isMonotone)!.Value.ReachFrom(value), value);
    }

    private IEnumerable<Gap> Rewards(string name, int r, bool isByKey)
    {
        var rewards = new SampledRewards(history, estimates.Subject);
        yield return new($"{name}.cumulative", rewards.Error(r, cumulative: true, horizon, 0), rewards.Cumulative(r, horizon));
        if (rewards.Costs.PresentValue is CostTotal worth)
            yield return new($"{name}.presentValue", worth.OwnError, worth.Value);
        if (!isByKey)
            yield break;
        yield return new($"{name}.instant", rewards.Error(r, cumulative: false, horizon, 0), rewards.Instant(r, horizon));
        foreach ((string source, CostTotal part) in model.CostSources().Zip(rewards.Costs.Parts ?? []))
            yield return new($"{name}.parts.{source}", part.OwnError, part.Value);
    }
}
