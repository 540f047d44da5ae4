using System.Runtime.CompilerServices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Simulation;
using MssPinn.Reliability.Systems.Demands;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.MonteCarlo;

/// <summary>Follows histories on one thread, and counts what they show at given times and over the mission.</summary>
internal sealed class Observer
{
    // A history that has made the first many jumps is given up if it is on course for the second, which would take minutes.
    private const long JumpsBeforeForecast = 1 << 23;
    private const double MostJumps = 1e10;

    private readonly Experiment experiment;
    private readonly double[] times, avoidable;
    private readonly RewardAccumulator[] accumulators;
    private readonly Walker walker;
    private readonly IndependentCopies copies;
    private readonly CancellationToken cancellation;
    private readonly bool hasConstantRates;
    private readonly DemandProfile? profile;
    private int nextTime;

    // The step of the profile under which the system was last judged.
    private int step;

    /// <param name="experiment">What to count.</param>
    /// <param name="times">Increasing. Histories end at the last.</param>
    /// <param name="cancellation">Stops a history, however long.</param>
    public Observer(Experiment experiment, double[] times, CancellationToken cancellation)
    {
        this.experiment = experiment;
        this.times = times;
        this.cancellation = cancellation;
        avoidable = new double[experiment.ShareCount];
        profile = experiment.Plant.Profile;
        hasConstantRates = experiment.Plant.Chains.TrueForAll(chain => chain.Terms.All(term => term.Rate.IsConstant));
        Census = new Census(times.Length, experiment.CountedSlots, experiment.Levels.Length);
        walker = experiment.NewWalker();
        copies = (IndependentCopies)walker.Space;
        copies.Moved = experiment.CountedSlots > 0 ? CountMove : null;
        accumulators = Array.ConvertAll(experiment.Rewards, rewards => new RewardAccumulator(rewards, copies));
        foreach (RewardAccumulator accumulator in accumulators)
        {
            copies.Moved += accumulator.Move;
            copies.DelayEnded += accumulator.EndDelay;
        }
    }

    public Census Census { get; }

    /// <summary>The state into which the last history of a single chain first failed, if it did.</summary>
    public int FailedState { get; private set; }

    /// <summary>The jumps and events so far, as a measure of work.</summary>
    public long Steps { get; private set; }

    // One history looks at every so many components, as it does for the failure frequency.
    private int ShareStride => (avoidable.Length + Experiment.MostProbed - 1) / Experiment.MostProbed;

    /// <returns>The time of the first failure: negative if the history starts down, and infinite if it never fails.</returns>
    public double Follow(int history, Tally tally)
    {
        (nextTime, step) = (0, 0);
        foreach (RewardAccumulator accumulator in accumulators)
            accumulator.Empty();
        walker.Start(experiment.Options.Seed, history);
        ExactTime now = default, last = new(times[^1]);
        long firstStep = Steps;
        double downTime = 0, deficiency = 0, firstFailure = walker.IsUp ? double.PositiveInfinity : -1;
        int failures = 0, due = 0;
        FailedState = experiment.TellsModes ? copies.Values[0] : 0;
        while (!(experiment.EndsAtFailure && double.IsFinite(firstFailure)))
        {
            cancellation.ThrowIfCancellationRequested();
            bool isEvent = due < experiment.Schedule.Length && walker.JumpsAfter(experiment.Schedule[due].Time);
            ExactTime change = isEvent ? new(experiment.Schedule[due].Time) : walker.NextJump;
            if (!TimeMesh.Precedes(change.Time, times[nextTime]))
                Observe(now, change.Time, history, tally, Charge(downTime, deficiency));
            ExactTime until = change.IsBefore(last) ? change : last;
            Exposure passed = Expose(walker.Performance, now, until);
            (downTime, deficiency) = (downTime + passed.DownTime, deficiency + passed.Deficiency);
            if (passed.Failures > 0)
                (failures, firstFailure) = (failures + passed.Failures, Math.Min(firstFailure, passed.FirstFailure));
            if (avoidable.Length > 0 && !(passed.DownTime == 0 && experiment.Plant.IsMonotone))
                AddAvoidable(history, passed.DownTime, now, until);
            if (nextTime == times.Length)
                break;

            foreach (RewardAccumulator accumulator in accumulators)
            {
                accumulator.Stay(now, change);
                if (isEvent)
                    accumulator.Pay(experiment.Schedule[due].Epoch);
            }
            now = change;
            if (++Steps - firstStep == JumpsBeforeForecast)
                RefuseIfEndless(now.Time);
            if (profile is not null)
                walker.Demand = profile[step = Math.Max(step, profile.StepBefore(now.Time))];
            bool wasUp = walker.IsUp;
            if (profile is not null && isEvent)
                walker.Demand = profile[step = profile.StepAfter(now.Time)];
            if (isEvent)
                walker.Apply(experiment.Schedule[due++].Epoch, now.Time);
            else
                walker.Jump();
            if (experiment.TellsModes && double.IsInfinity(firstFailure))
                FailedState = copies.Values[0];
            if (wasUp && !walker.IsUp)
                (failures, firstFailure) = (failures + 1, Math.Min(firstFailure, now.Time));
        }
        tally.DownShare += downTime / times[^1];
        tally.Failures += failures;
        tally.Deficiency += deficiency;
        for (int c = avoidable.Length == 0 ? 0 : history % ShareStride; c < avoidable.Length; c += ShareStride)
            (tally.Shares[c], avoidable[c]) = (tally.Shares[c].With(avoidable[c], downTime), 0);
        return firstFailure;
    }

    private void RefuseIfEndless(double now)
    {
        double jumps = JumpsBeforeForecast * (times[^1] / now);
        if (jumps > MostJumps)
        {
            throw new ModelException(Invariant($"monte-carlo would simulate about {jumps:0e0} transitions in each history. ")
                + "Use the method gauss-newton, whose work does not grow with their number.");
        }
    }

    // A stay within one step keeps the digits of its length, however short it is.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Exposure Expose(double performance, ExactTime from, ExactTime to) =>
        profile is null || profile.StepBefore(to.Time) <= step
            ? Exposure.To(profile?[step] ?? walker.Demand, performance, to.Since(from))
            : Exposure.To(profile, step, performance, from.Time, to.Time);

    private void AddAvoidable(int history, double downTime, ExactTime from, ExactTime to)
    {
        for (int c = history % ShareStride; c < avoidable.Length; c += ShareStride)
            avoidable[c] += downTime - Expose(copies.PerformanceWithPerfect(c), from, to).DownTime;
    }

    // The present state holds at every time up to and including that of the next change.
    private void Observe(ExactTime since, double change, int history, Tally tally, double charged)
    {
        double? failureRate = null;
        for (; nextTime < times.Length && !TimeMesh.Precedes(change, times[nextTime]); nextTime++)
        {
            double time = times[nextTime], performance = walker.Performance;
            if (profile is not null)
                walker.Demand = profile[profile.StepBefore(time)];
            if (experiment.ProbesFrequency && (failureRate is null || !hasConstantRates || profile is not null))
                failureRate = FailureRate(time, history);

            ref Snapshot snapshot = ref tally.Snapshots[nextTime];
            snapshot.Down += walker.IsUp ? 0 : 1;
            snapshot.Performance += performance;
            snapshot.Deficiency += walker.Demand.Shortfall(performance);
            snapshot.Frequency += failureRate ?? 0;
            if (experiment.Levels.Length > 0)
                Census.Levels[nextTime][NearestLevel(performance)]++;
            for (int r = 0; r < accumulators.Length; r++)
            {
                Exposure passed = Expose(performance, since, new(time));
                double charge = Charge(walker.IsUp ? 0 : 1, walker.Demand.Shortfall(performance));
                tally.Rewards[nextTime, r].Instant += accumulators[r].Instant + charge;
                tally.Rewards[nextTime, r].Cumulative +=
                    accumulators[r].EarnedBy(since, new(time)) + charged + Charge(passed.DownTime, passed.Deficiency);
            }
        }
    }

    // An unbiased estimate, from the units that this history looks at.
    private double FailureRate(double time, int history)
    {
        int units = experiment.Plant.Units.Count, stride = (units + Experiment.MostProbed - 1) / Experiment.MostProbed;
        double rate = 0;
        for (int unit = history % stride; unit < units && walker.IsUp; unit += stride)
            rate += copies.FailureRate(unit, walker, time);
        return stride * rate;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Charge(double down, double shortfall) =>
        (experiment.Plant.Model.DowntimeCost * down) + (experiment.Plant.Model.DeficiencyCost * shortfall);

    private int NearestLevel(double performance)
    {
        double[] levels = experiment.Levels;
        int found = Array.BinarySearch(levels, performance), above = Math.Min(found >= 0 ? found : ~found, levels.Length - 1);
        return above > 0 && performance - levels[above - 1] < levels[above] - performance ? above - 1 : above;
    }

    private void CountMove(int from, int to)
    {
        Census.Slots[nextTime][to]++;
        if (from >= 0)
            Census.Slots[nextTime][from]--;
    }
}
