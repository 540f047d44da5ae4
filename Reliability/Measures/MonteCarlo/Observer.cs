using System.Runtime.CompilerServices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.MonteCarlo.Subjects;
using MssPinn.Reliability.Simulation;
using MssPinn.Reliability.Systems.Demands;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.MonteCarlo;

/// <summary>Follows histories on one thread, and counts what they show at given times and over the mission.</summary>
internal sealed partial class Observer
{
    // A history that has made the first many jumps is given up if it is on course for the second, which would take minutes.
    private const long JumpsBeforeForecast = 1 << 23;
    private const double MostJumps = 1e10;

    private readonly Experiment experiment;
    private readonly double[] times;
    private readonly Account[] accounts;
    private readonly Meter meter;
    private readonly Walker walker;
    private readonly CancellationToken cancellation;
    private readonly bool hasSteadyHazards;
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
        Subject subject = experiment.Subject;
        avoidable = new (double, double)[experiment.ShareCount];
        lastHeld = new HeldCounts[experiment.HeldCount];
        componentStride = Experiment.StrideOf(experiment.ShareCount, Experiment.MostProbed);
        copyCounts = [.. subject.Model.Components.Select(component => component.Count)];
        isMonotone = subject.Plant?.IsMonotone ?? true;
        profile = subject.Profile;
        hasSteadyHazards = subject.HasConstantRates && profile is null && !subject.Laws.Any();
        DownTimes = new double[times.Length];
        Census = new Census(times.Length, experiment.CountedSlots, experiment.Levels.Length, experiment.HeldCount);
        meter = subject.NewMeter(experiment.Pays);
        meter.Moved += experiment.CountedSlots > 0 ? CountMove : null;
        if (experiment.CostBasis is { OnlySource: null } basis && times[^1] == subject.Horizon)
        {
            meter.Keep(ledger = new(basis));
            discount = basis.Discount;
        }
        walker = meter.Walker;
        accounts = meter.Accounts;
        knownRates = NewKnownRates();
    }

    /// <summary>How long the last history had been down by each of the times.</summary>
    public readonly double[] DownTimes;

    public readonly Census Census;

    /// <summary>The state into which the last history of a single chain first failed, if it did.</summary>
    public int FailedState { get; private set; }

    /// <summary>The jumps and events so far, as a measure of work.</summary>
    public long Steps { get; private set; }

    /// <returns>The time of the first failure: negative if the history starts down, and infinite if it never fails.</returns>
    public double Follow(int history, Tally tally)
    {
        (nextTime, step) = (0, 0);
        (double Time, int Epoch)[] schedule = experiment.Subject.Schedule;
        meter.Start(experiment.Options.Seed, history);
        ExactTime now = default, last = new(times[^1]);
        long firstStep = Steps;
        double downTime = 0, deficiency = 0, firstFailure = walker.IsUp ? double.PositiveInfinity : -1;
        int failures = 0, due = 0;
        FailedState = experiment.TellsModes ? walker.Space.Values[0] : 0;

        // A stay that begins up loses nothing, unless the demand changes, or a better component could make things worse.
        bool exposesAlways = profile is not null || (avoidable.Length > 0 && !isMonotone);
        while (!(experiment.EndsAtFailure && double.IsFinite(firstFailure)))
        {
            cancellation.ThrowIfCancellationRequested();
            bool isEvent = due < schedule.Length && walker.JumpsAfter(schedule[due].Time);
            ExactTime change = isEvent ? new(schedule[due].Time) : walker.NextJump;
            if (!TimeMesh.Precedes(change.Time, times[nextTime]))
                Observe(now, change.Time, history, tally, downTime, deficiency);
            if (!walker.IsUp || exposesAlways)
            {
                ExactTime until = change.IsBefore(last) ? change : last;
                Exposure passed = Expose(walker.Performance, now, until);
                downTime += passed.DownTime;
                deficiency += passed.Deficiency;
                failures += passed.Failures;
                firstFailure = passed.Failures > 0 ? Math.Min(firstFailure, passed.FirstFailure) : firstFailure;
                if (ledger is not null && passed.DownTime > 0)
                    DiscountCharges(now.Time, until.Time);
                if (avoidable.Length > 0 && !(passed.DownTime == 0 && isMonotone))
                    AddAvoidable(history, passed, now, until);
            }
            if (nextTime == times.Length)
                break;

            foreach (Account account in accounts)
                account.Stay(now, change);
            now = change;
            ledger?.Reach(now.Time);
            if (++Steps - firstStep == JumpsBeforeForecast)
                RefuseIfEndless(now.Time);
            if (profile is not null)
                walker.Demand = profile[step = Math.Max(step, profile.StepBefore(now.Time))];
            bool wasUp = walker.IsUp, isOnTime = !isEvent && walker.JumpsOnTime;
            if (profile is not null && isEvent)
                walker.Demand = profile[step = profile.StepAfter(now.Time)];
            if (isEvent)
                meter.Apply(schedule[due++].Epoch, now.Time);
            else
                meter.Jump();
            if (experiment.TellsModes && double.IsInfinity(firstFailure))
                FailedState = walker.Space.Values[0];
            if (wasUp && !walker.IsUp)
            {
                failures++;
                firstFailure = Math.Min(firstFailure, now.Time);
                tally.HasFailedOnTime |= isOnTime;
            }
        }
        tally.DownShare += downTime / times[^1];
        tally.Failures += failures;
        tally.Deficiency += deficiency;
        tally.LargestExitRate = Math.Max(tally.LargestExitRate, meter.LargestExitRate);
        meter.AddLoads(last, tally.Loads);
        if (ledger is not null)
            AddCosts(tally);
        else if (experiment.CostBasis?.OnlySource is int source)
            tally.CostParts[source] += accounts[0].EarnedBy(now, last);
        if (avoidable.Length > 0)
            AddShares(history, tally, downTime, deficiency);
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

    // The present state holds at every time up to and including that of the next change.
    private void Observe(ExactTime since, double change, int history, Tally tally, double downTime, double deficiency)
    {
        double charged = Charge(downTime, deficiency);
        double? failureRate = null;
        int firstTime = nextTime;
        for (; nextTime < times.Length && !TimeMesh.Precedes(change, times[nextTime]); nextTime++)
        {
            double time = times[nextTime], performance = walker.Performance;
            if (profile is not null)
                walker.Demand = profile[profile.StepBefore(time)];
            if (experiment.FrequencyStride > 0 && (failureRate is null || !hasSteadyHazards))
                failureRate = FailureRate(time, history);

            ref Snapshot snapshot = ref tally.Snapshots[nextTime];
            snapshot.Down += walker.IsUp ? 0 : 1;
            snapshot.Performance += performance;
            snapshot.Deficiency += walker.Demand.Shortfall(performance);
            snapshot.Frequency += failureRate ?? 0;
            if (experiment.Levels.Length > 0)
                Census.Levels[nextTime][NearestLevel(performance)]++;
            if (experiment.HeldCount > 0)
                Hold(history, Census.Held[nextTime], isAsBefore: nextTime > firstTime && profile is null);
            if (accounts.Length == 0 && !experiment.KeepsDownTimes)
                continue;
            Exposure passed = Expose(performance, since, new(time));
            DownTimes[nextTime] = downTime + passed.DownTime;
            for (int r = 0; r < accounts.Length; r++)
            {
                double charge = Charge(walker.IsUp ? 0 : 1, walker.Demand.Shortfall(performance));
                tally.Rewards[nextTime, r].Instant += accounts[r].Instant + charge;
                tally.Rewards[nextTime, r].Cumulative +=
                    accounts[r].EarnedBy(since, new(time)) + charged + Charge(passed.DownTime, passed.Deficiency);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Charge(double down, double shortfall) =>
        (experiment.Subject.Model.DowntimeCost * down) + (experiment.Subject.Model.DeficiencyCost * shortfall);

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
