using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.MonteCarlo.Subjects;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Plants;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Simulation;
using MssPinn.Reliability.Systems.Demands;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.MonteCarlo;

/// <summary>Simulates the mission: a set number of histories, or as many as a relative error takes.</summary>
internal static class SampledMission
{
    private const string Stage = "simulating";
    private const string FailsOnTime = "a fixed delay can end in a failure, and has no hazard to sample";

    /// <param name="findings">What is known so far.</param>
    /// <param name="context">The solve.</param>
    /// <param name="subject">What to simulate.</param>
    /// <param name="outage">Gives the importance of independent components. Without it, they are held in each history.</param>
    public static Findings AddTo(Findings findings, SolveContext context, Subject subject, PlantOutage? outage)
    {
        MeasureSelection measures = context.Measures;
        Policy.CheckHistories(context.Sampling.Samples);
        if (subject is IndependentSubject { MayFailOnTime: true })
            measures.LeaveOut(FailsOnTime, Measure.FailureFrequency);
        double[] levels = subject.Plant is not { } plant ? [0, 1]
            : plant.Model.HasDownStates ? PerformanceLevels.Merge(plant.Units[0].Performance, out _)
            : PlantPrograms.Levels(context, plant, Measure.Levels)?.Levels ?? [];
        context.Policy.LimitLevels(levels.Length);

        var experiment = Experiment.Of(context, subject, levels, holdsComponents: outage is null);
        double[] times = [.. new SortedSet<double>(context.Sampling.Times.Where(t => t < context.Horizon)), context.Horizon];
        Policy.CheckCounts((long)times.Length * (experiment.CountedSlots + experiment.Levels.Length + (8 * Blocks.Count)));
        var history = new SampledHistory(experiment, times, outage);
        var estimates = new Estimates(subject, history);
        IReadOnlyList<FailureMode> modes = findings.Failures.Modes;
        Draw(context, experiment, times, history, new MissionGaps(context, estimates, modes));
        if (history.Mission.HasFailedOnTime)
            measures.LeaveOut(FailsOnTime, Measure.FailureFrequency);
        Conclude(context);
        NoteRarity(context, history);
        return findings with
        {
            History = history,
            Survival = measures.WantsAny(MeasureNames.OfSurvival) ? history.Survival : null,
            Totals = history.Totals,
            Rewards = new SampledRewards(history, subject),
            Failures = findings.Failures with { ByTime = time => history.FirstFailuresIn(modes, time) },
            DeficiencyShares = measures.Wants(MeasurePart.DeficiencyShare) ? estimates.DeficiencyShares : null,
            Crews = estimates.Crews,
            Spares = estimates.Spares,
            Samples = estimates,
        };
    }

    /// <summary>Without a relative error there is nothing to converge to.</summary>
    public static void Conclude(SolveContext context)
    {
        if (context.Sampling.RelativeError is null)
            context.Log.Record(SolveStatus.Completed);
        string setting = context.Sampling.RelativeError is null ? Mention.Samples : Mention.RelativeError;
        if (context.Sampling.HasTolerance)
            context.Log.Note($"Monte Carlo works to no tolerance; {setting} sets its accuracy.");
    }

    private static void Draw(
        SolveContext context, Experiment experiment, double[] times, SampledHistory history, MissionGaps gaps)
    {
        SamplingOptions options = context.Sampling;
        context.Report(Stage);
        double steps = options.Samples is null ? experiment.StepsOfHistory(times, context.Cancellation) : 0;
        if (options.RelativeError is not double target)
        {
            history.Extend(options.Samples ?? Policy.HistoriesByDefault(steps), Report, context.Cancellation);
            return;
        }
        var rounds = new Rounds(target, Policy.HistoriesToTarget(options, steps), givesUp: options.Samples is null);
        if (rounds.Run((count, report) => history.Extend(count, report, context.Cancellation), gaps.Widest, Report) is Gap gap)
            gap.Miss(context, target, Invariant($"{history.Count:N0} histories"), Policy.MoreHistories);

        void Report(double done) => context.Report(Stage, done);
    }

    private static void NoteRarity(SolveContext context, SampledHistory history)
    {
        int failed = (int)Math.Round(history.Survival(context.Horizon).Down * history.Count);
        Measure[] ofRunning = [Measure.ExpectedPerformance, Measure.Components, Measure.Crews, Measure.Spares];
        if (failed >= Moments.EnoughOutcomes || !context.Model.HasDemand
            || !context.Measures.WantsAny([.. MeasureNames.All.Except(ofRunning)]))
            return;
        string advice = context.Sampling.RelativeError is null ? $"; raise {Mention.Samples}" : "";
        context.Log.Note(
            Invariant($"Only {failed} of {history.Count:N0} histories failed, too few to estimate rare outcomes{advice}."));
    }
}
