using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Plants;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Steady;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Simulation;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Demands;
using MssPinn.Reliability.Systems.Joint;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.MonteCarlo;

/// <summary>Finds the wanted measures by simulation.</summary>
internal static class SampledAnalysis
{
    public static Findings AddTo(Findings findings, SolveContext context, Plant plant)
    {
        MeasureSelection measures = context.Measures;
        Policy.CheckHistories(context.Sampling.Samples);
        if (plant.Units.Any(unit => FailsOnTime(plant.Chains[unit.Chain], unit)))
            measures.LeaveOut("a fixed delay can end in a failure, and has no hazard to sample", Measure.FailureFrequency);
        bool isChain = plant.Model.HasDownStates;
        PlantOutage? outage = isChain ? null : PlantPrograms.Outage(context, plant, Measure.Importance, Measure.SteadyState);
        double[] levels = isChain ? PerformanceLevels.Merge(plant.Units[0].Performance, out _)
            : PlantPrograms.Levels(context, plant, Measure.Levels)?.Levels ?? [];
        context.Policy.LimitLevels(levels.Length);

        var experiment = new Experiment(context, plant, levels);
        double[] times =
            [.. new SortedSet<double>(context.Sampling.Times.Where(t => t < context.Horizon)), context.Horizon];
        Policy.CheckCounts((long)times.Length * (experiment.CountedSlots + experiment.Levels.Length + (8 * Blocks.Count)));
        int count = context.Sampling.Samples ?? DefaultCount(context, experiment, times);
        var history = new SampledHistory(
            experiment, count, times, outage, done => context.Report("simulating", done), context.Cancellation);
        Describe(context, history);

        int limit = isChain ? 0 : context.Policy.JointStatesForMttf(plant);
        Chain? joint = limit > 0 ? LumpedChain.TryBuild(plant, context.Horizon, limit, context.Cancellation) : null;
        bool samplesMttf = limit > 0 && joint is null;
        (double mttf, ConfidenceInterval? mttfInterval) = samplesMttf
            ? SampledMttf.Estimate(context, experiment, count)
            : default;
        IReadOnlyList<FailureMode> modes = findings.Failures.Modes;
        findings = findings with
        {
            History = history,
            Survival = measures.WantsAny(MeasureNames.OfSurvival) ? history.Survival : null,
            Totals = history.Totals,
            Rewards = new SampledRewards(history, experiment.Rewards),
            Mttf = samplesMttf ? new(mttf, 0) : null,
            Absorption = joint is null ? null : new(joint),
            Failures = findings.Failures with { ByTime = time => history.FirstFailuresIn(modes, time) },
            SteadyState = isChain
                ? LongRun.Limit(context, plant.Chains[0], plant.DownStates())
                : PlantAnalysis.SteadyState(context, plant, outage),
            Samples = new Estimates(plant, history, mttfInterval),
        };
        if (measures.Wants(Measure.SteadyState) || (measures.Wants(Measure.Mttf) && mttfInterval is null))
            context.Log.Note("Long-run measures without an interval are computed exactly, not sampled.");
        return findings;
    }

    private static bool FailsOnTime(Chain chain, Unit unit) => chain.Delays.Any(delay =>
        delay.Law.IsFixed && delay.Branches.Any(branch => unit.Performance[branch.To] < unit.Performance[delay.From]));

    // A round number, from the work in a few histories. Counting steps rather than seconds keeps a seed's result the same.
    private static int DefaultCount(SolveContext context, Experiment experiment, double[] times)
    {
        const int Pilots = 8, StepsPerIntegral = 10, DemandStepsPerJump = 20;
        context.Report("simulating");
        var pilot = new Observer(experiment, times, context.Cancellation);
        Tally tally = experiment.NewTally(times.Length);
        for (int history = 0; history < Pilots; history++)
            pilot.Follow(int.MaxValue - history, tally);

        // An event costs each copy about a tenth of a jump.
        IReadOnlyList<Unit> units = experiment.Plant.Units;
        double steps = (pilot.Steps / (double)Pilots * (1 + (StepsPerIntegral * experiment.Rewards.Sum(r => r.Varying.Count))))
            + (units.Sum(unit => (double)unit.Count) * (1 + (experiment.Schedule.Length / 10.0)))
            + (context.Horizon / experiment.Plant.Profile?.Duration / DemandStepsPerJump ?? 0)
            + (times.Length * Math.Min(units.Count, Experiment.MostProbed));
        double affordable = Math.Clamp(Policy.SimulatedSteps / steps, Policy.FewestHistories, Policy.UsualHistories);
        int round = affordable < 10_000 ? 1_000 : 10_000;
        return (int)affordable / round * round;
    }

    private static void Describe(SolveContext context, SampledHistory history)
    {
        context.Log.Record(SolveStatus.Completed);
        if (context.Sampling.HasTolerance)
            context.Log.Note($"Monte Carlo works to no tolerance; {Mention.Samples} sets its accuracy.");
        int failed = (int)Math.Round(history.Survival(context.Horizon).Down * history.Count);
        if (failed < Moments.EnoughOutcomes && context.Model.HasDemand)
        {
            context.Log.Note(Invariant(
                $"Only {failed} of {history.Count:N0} histories failed, too few to estimate rare outcomes; ")
                + $"raise {Mention.Samples}.");
        }
    }
}
