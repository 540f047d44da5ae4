using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.MonteCarlo.Subjects;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Simulation;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.MonteCarlo;

/// <summary>
/// Averages in the long run, by replication and deletion: long independent histories, each without its first fifth. They grow
/// longer until the two halves of the rest agree, and until no copy is still in a state that it will leave for good.
/// </summary>
internal sealed class SampledLongRun(SolveContext context, Subject subject)
{
    private const string Stage = "simulating the long run";
    private const int FirstRuns = Blocks.Count, Fifths = 5, MostRounds = 12;

    // The first fifth outlasts every delay several times, and holds whole cycles of the events.
    private const double DelaysInWarmUp = 3, CyclesInWarmUp = 10;
    private const double LeastGrowth = 2, MostGrowth = 64, Margin = 1.2;

    // A history with fewer jumps has hardly left its start, unless it has come to rest.
    private const int LeastJumps = 100;

    // If in so many rounds less than this share of the copies have left such states, they will not do so within the budget.
    private const int MostStuckRounds = 3;
    private const double StuckShare = 0.01;

    // Halves that differ by more than this multiple of their 95% interval are not noise.
    private const double DriftLimit = 1.8;

    // Student's t for 64 histories, over the normal quantile.
    private const double Student = 1.02;

    private readonly bool wantsSteadyState = context.Measures.Wants(Measure.SteadyState);
    private readonly bool wantsRewards = context.Measures.Wants(MeasurePart.LongRun);

    // The share of the time down, and then each reward. Its second half less its first is the drift.
    private (Moments Mean, Moments Drift)[] sums = [];
    private bool isTransient;
    private int runsDown, stuckRounds;
    private long jumps;
    private double warmUp;

    public int Count { get; private set; }

    public double Unavailability => sums[0].Mean.Sum / Count;

    public ConfidenceInterval Interval => new(Math.Max(0, Unavailability - Reach(0)), Math.Min(1, Unavailability + Reach(0)));

    public Bounded[]? Rewards => context.Measures.Wants(MeasurePart.LongRun)
        ? [.. Enumerable.Range(1, sums.Length - 1).Select(i => new Bounded(sums[i].Mean.Sum / Count, Reach(i)))]
        : null;

    private double Target => context.Sampling.LongRunError;

    private bool IsTarget => (wantsSteadyState && context.Sampling.Targets.Contains(Measure.SteadyState))
        || (wantsRewards && context.Policy.NamesLongRunRewards && context.Sampling.RelativeError is not null);

    /// <returns>False if the measures have been left out.</returns>
    public bool Run()
    {
        context.Report(Stage);
        string? reason;
        try
        {
            reason = Converge();
        }
        catch (ModelException e) when (!subject.IsHomogeneous)
        {
            reason = $"histories go on past the horizon, and there {e.MarkedCause.TrimEnd('.')}";
        }
        if (reason is null)
        {
            context.Log.Note(Invariant($"The long run is the mean of {Count:N0} histories ")
                + Invariant($"from t = {warmUp:0.##e0} to {Fifths * warmUp:0.##e0}. ")
                + "A change that takes longer than that would not show.");
            return true;
        }
        if (IsTarget)
            context.Log.Record(SolveStatus.NotConverged);
        context.Measures.LeaveOut(reason, Measure.SteadyState);
        context.Measures.LeaveOut(reason, MeasurePart.LongRun);
        return false;
    }

    private string? Converge()
    {
        double cycle = Math.Max(
            subject.Profile?.Period ?? 0, subject.Model.Components.SelectMany(c => c.Events).Max(e => e.Every) ?? 0);
        double longestDelay =
            subject.Laws.Select(law => law.Onset + (law.IsFixed ? 0 : law.PastOnsetAt(-1))).DefaultIfEmpty().Max();
        double lastListed = subject.Model.Components.SelectMany(c => c.Events).SelectMany(e => e.At.Append(e.First ?? 0))
            .DefaultIfEmpty().Max();
        double length = Math.Max(Math.Max(subject.Horizon, CyclesInWarmUp * cycle), lastListed + (DelaysInWarmUp * longestDelay));
        var pilot = new Observer(ExperimentOn(subject), [subject.Horizon], context.Cancellation);
        pilot.Follow(int.MaxValue, ExperimentOn(subject).NewTally(1));
        double stepsInTime = pilot.Steps / subject.Horizon;
        double budget = context.Policy.StepsInLongRun(IsTarget, context.Sampling) / subject.WorkOfJump;
        double left = budget, runs = FirstRuns;
        if (Fifths * length * runs * stepsInTime > left)
            return context.Policy.LongRunTooLong;
        for (int round = 1; ; round++)
        {
            warmUp = cycle > 0 ? Math.Ceiling(length / cycle) * cycle : length;
            double spent = Simulate((int)runs);
            left -= spent;
            Gap gap = Gap.Widest(Gaps());
            bool isYoung = jumps < LeastJumps * Count && round < MostRounds / 2;
            bool isSettled = !isYoung && !isTransient && !Enumerable.Range(0, sums.Length).Any(Drifts);
            if (isSettled && IsSeen && gap.RelativeError <= Target)
                return null;
            double growth = isSettled && IsSeen ? Margin * gap.WorkFor(Target) : MostGrowth;
            growth = Math.Min(Math.Clamp(growth, LeastGrowth, MostGrowth), left / spent);
            bool isHopeless =
                stuckRounds == MostStuckRounds || (!IsSeen && runsDown == 0 && spent > budget / Moments.EnoughOutcomes);
            if (growth < LeastGrowth || round == MostRounds || isHopeless)
                return Conclude(gap, isSettled);
            if (!IsSeen && runsDown == 0)
                growth = Math.Clamp(budget / Moments.EnoughOutcomes / spent * Margin, LeastGrowth, growth);

            // More histories help where they differ for good, and longer ones where the start has not worn off.
            double more = isSettled ? Math.Sqrt(growth) : 1;
            runs = Math.Min(runs * more, Policy.UsualHistories);
            length *= growth / more;
        }
    }

    // An interval from a few outages would be no interval.
    private bool IsSeen => runsDown >= Moments.EnoughOutcomes || !(wantsSteadyState || subject.Model.HasCharges);

    private string? Conclude(Gap gap, bool isSettled)
    {
        if (!isSettled)
            return Invariant($"the simulated system had not settled by t = {warmUp:G3}");
        if (!IsSeen)
            return "outages are too rare in the long run to simulate";
        if (IsTarget)
            gap.Miss(context, Target, Invariant($"{Count:N0} long histories"), $"Ask for a larger {Mention.RelativeError}.");
        return null;
    }

    private IEnumerable<Gap> Gaps()
    {
        if (wantsSteadyState)
            yield return new("steadyState.unavailability", Reach(0), Unavailability);
        IReadOnlyList<Reward> rewards = subject.Model.Components[0].Rewards;
        for (int i = 1; i < sums.Length; i++)
            yield return new($"rewards.{rewards[i - 1].Name}.longRun", Reach(i), sums[i].Mean.Sum / Count);
    }

    private double Reach(int i)
    {
        double mean = sums[i].Mean.Sum / Count, largest = i == 0 ? 1 : subject.LargestEarning(i - 1) + subject.LargestCharge;
        return Student * sums[i].Mean.Interval(Count, (i == 0 ? 0 : mean - largest, i == 0 ? 1 : mean + largest)).ReachFrom(mean);
    }

    private bool Drifts(int i)
    {
        double drift = sums[i].Drift.Sum / Count, noise = Moments.Z * Math.Sqrt(sums[i].Drift.Variance(Count) / Count);
        return Math.Abs(drift) > DriftLimit * noise && Math.Abs(drift) > Target / 2 * Math.Abs(sums[i].Mean.Sum / Count);
    }

    private Experiment ExperimentOn(Subject simulated) => new(simulated, context.Sampling)
    {
        KeepsDownTimes = true,
        Pays = wantsRewards,
        CountedSlots = subject.Plant?.SlotCount ?? 0,
    };

    /// <returns>The steps that it took.</returns>
    private double Simulate(int runs)
    {
        double[] times = [warmUp, 3 * warmUp, Fifths * warmUp];
        Experiment experiment = ExperimentOn(subject.Until(times[^1]));
        var totals = new double[runs][][];
        List<Observer> observers = Blocks.Run(
            runs, context.Sampling.Threads, () => new Observer(experiment, times, context.Cancellation), Follow,
            done => context.Report(Stage, done));
        Count = runs;
        sums = new (Moments, Moments)[1 + experiment.RewardCount];
        foreach (double[][] history in totals)
        {
            foreach ((int i, double[] by) in history.Index())
            {
                sums[i].Mean += (by[2] - by[0]) / (times[2] - times[0]);
                sums[i].Drift += (by[2] - by[1] - (by[1] - by[0])) / (times[1] - times[0]);
            }
        }
        runsDown = totals.Count(history => history[0][2] > history[0][0]);
        int[] transient = subject.Plant is { } plant ? [.. TransientSlots.Of(plant)] : [];
        long Entered(int time) => transient.Sum(slot => observers.Sum(observer => observer.Census.Slots[time][slot]));
        isTransient = Entered(0) > 0;
        stuckRounds = isTransient && -(Entered(1) + Entered(2)) < StuckShare * Entered(0) ? stuckRounds + 1 : 0;
        jumps = observers.Sum(observer => observer.Steps);
        return jumps + ((double)runs * (subject.PartCount + 1));

        void Follow(Observer observer, int block, int history)
        {
            Tally tally = experiment.NewTally(times.Length);
            observer.Follow(int.MaxValue / 2 + history, tally);
            double[] Earned(int reward) => [.. times.Select((_, i) => tally.Rewards[i, reward].Cumulative.Sum)];
            totals[history] = [[.. observer.DownTimes], .. Enumerable.Range(0, experiment.RewardCount).Select(Earned)];
        }
    }
}
