using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.MonteCarlo.Subjects;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Simulation;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.MonteCarlo;

/// <summary>The times of first failure of histories that run on, past the horizon, until they fail.</summary>
internal sealed class SampledLives
{
    private const string Stage = "simulating to failure", TooRare = "too rare to simulate";
    private const int Pilots = 30, FewestHistories = 100;

    // Events and varying rates are laid out up to a horizon, which grows until no history outlives it.
    private const int Growth = 16, MostGrowths = 5;

    // Beside NaN for a history whose jumps ran out, and infinity for one that came to rest while up.
    private const double Outlived = double.NegativeInfinity;

    private readonly SolveContext context;
    private readonly Subject subject;
    private readonly long budget;
    private readonly bool isEndless;
    private double[] times = [];
    private Moments sum;

    private SampledLives(SolveContext context, Subject subject)
    {
        this.context = context;
        this.subject = subject;
        budget = context.Policy.JumpsToFailure / subject.WorkOfJump;
        isEndless = subject.IsHomogeneous;
    }

    public int Count => times.Length;

    /// <summary>About how many one history makes.</summary>
    public double Jumps { get; private set; }

    /// <summary>Infinite if the system may never fail.</summary>
    public double Mean => sum.Sum / Math.Max(1, Count);

    public ConfidenceInterval? Interval => double.IsFinite(Mean) ? sum.Interval(Count, (0, 0)) : null;

    /// <summary>The time by which a tenth have failed, and its interval.</summary>
    public (double Life, ConfidenceInterval Interval) B10Life =>
        (times[(Count - 1) / 10], Moments.OfQuantile(0.1, Count, index => times[index]));

    /// <summary>Uses as many histories as a budget of jumps allows, and leaves the measures out if that is too few.</summary>
    /// <param name="context">The solve.</param>
    /// <param name="subject">What to simulate.</param>
    /// <param name="count">The most histories to draw, unless one of the measures has a relative error to reach.</param>
    /// <param name="served">MTTF, the B10 life or both.</param>
    /// <returns>Null if they have been left out.</returns>
    public static SampledLives? Draw(SolveContext context, Subject subject, int count, params Measure[] served)
    {
        context.Report(Stage);
        string reason =
            subject is IndependentSubject ? $"the joint chain is too large, and failure {TooRare}" : $"failure is {TooRare}";
        try
        {
            for (int growths = 0; growths < MostGrowths; growths++)
            {
                subject = subject.IsHomogeneous ? subject : subject.Until(Growth * subject.Horizon);
                var lives = new SampledLives(context, subject);
                lives.Run(count, Array.FindAll(served, context.Sampling.Targets.Contains));
                if (lives.sum.Sum >= 0)
                    return lives;
                if (double.IsNaN(lives.sum.Sum))
                    break;
                reason = Invariant($"some histories had not failed by t = {subject.Horizon:G3}");
            }
        }
        catch (ModelException e) when (!subject.IsHomogeneous)
        {
            reason = $"histories go on past the horizon, and there {e.MarkedCause.TrimEnd('.')}";
        }
        context.Measures.LeaveOut(reason, served);
        if (served.Any(context.Sampling.Targets.Contains))
            context.Log.Record(SolveStatus.NotConverged);
        return null;
    }

    private void Run(int count, Measure[] targets)
    {
        // The pilots only set the number of histories. To reuse them would tie that number to their results.
        Walker pilot = subject.NewWalker();
        long pilotBudget = budget / FewestHistories * Pilots, left = pilotBudget;
        for (int history = 0; history < Pilots; history++)
        {
            // One life that takes so much of the pilots' budget shows that they cannot all be afforded.
            long allowed = subject is IndependentSubject ? left : Math.Min(left, pilotBudget / 3), unused = allowed;
            double time = TimeToFailure(pilot, long.MinValue + history, ref unused);
            left -= allowed - unused;
            if (!double.IsFinite(time))
            {
                sum = new(time, 0);
                return;
            }
        }
        Jumps = (pilotBudget - left) / (double)Pilots;
        long affordable = budget * Pilots / Math.Max(1, pilotBudget - left);
        if (targets.Length == 0)
        {
            // In a large plant, to start the clocks is most of the work.
            if (context.Sampling.Samples is null && subject is not IndependentSubject)
                affordable = Math.Min(affordable, FewestHistories + (budget / (subject.PartCount + 1)));
            Extend((int)Math.Min(count, affordable), done => context.Report(Stage, done));
            return;
        }
        double target = context.Sampling.RelativeError!.Value, steps = (Jumps * subject.WorkOfJump) + subject.PartCount;
        var rounds = new Rounds(target, Policy.HistoriesToTarget(context.Sampling, steps), context.Sampling.Samples is null);
        if (rounds.Run(Extend, () => Gap.Widest(targets.Select(GapOf)), done => context.Report(Stage, done)) is Gap gap)
            gap.Miss(context, target, Invariant($"{Count:N0} histories"), Policy.MoreHistories);
    }

    private Gap GapOf(Measure measure) => !double.IsFinite(Mean) ? default
        : measure == Measure.Mttf ? new("mttf", Interval!.Value.ReachFrom(Mean), Mean)
        : new("b10Life", B10Life.Interval.ReachFrom(B10Life.Life), B10Life.Life);

    private void Extend(int count, Action<double> report)
    {
        int before = Count;
        Array.Resize(ref times, count);
        var blocks = new Moments[Blocks.Count];
        Blocks.Run(count - before, context.Sampling.Threads, subject.NewWalker, Follow, report);
        sum += blocks.Aggregate((a, b) => a + b);
        Array.Sort(times);

        void Follow(Walker walker, int block, int index)
        {
            long left = budget;
            if (double.IsFinite(blocks[block].Sum))
                blocks[block] += times[before + index] = TimeToFailure(walker, ~(before + index), ref left);
        }
    }

    private double TimeToFailure(Walker walker, long stream, ref long jumpsLeft)
    {
        (double Time, int Epoch)[] schedule = subject.Schedule;
        double time = 0;
        walker.Start(context.Sampling.Seed, stream);
        for (int due = 0; walker.IsUp;)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            bool isEvent = due < schedule.Length && walker.JumpsAfter(schedule[due].Time);
            time = isEvent ? schedule[due].Time : walker.NextJump.Time;
            if (isEndless ? double.IsInfinity(time) : time > subject.Horizon)
                return isEndless ? time : Outlived;
            if (--jumpsLeft <= 0)
                return double.NaN;
            if (isEvent)
                walker.Apply(schedule[due++].Epoch, time);
            else
                walker.Jump();
        }
        return time;
    }
}
