using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Steady;
using MssPinn.Reliability.Simulation;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.MonteCarlo;

/// <summary>MTTF from histories that run on, past the horizon, until they fail.</summary>
internal static class SampledMttf
{
    private const int Pilots = 30, FewestHistories = 100;

    /// <summary>Uses as many of the histories as a budget of jumps allows, and leaves MTTF out if that is too few.</summary>
    public static (double Mttf, ConfidenceInterval? Interval) Estimate(SolveContext context, Experiment experiment, int count)
    {
        context.Report("simulating to failure");
        long budget = context.Policy.JumpsToFailure;

        // The pilots only set the number of histories. To reuse them would tie that number to their results.
        Walker pilot = experiment.NewWalker();
        long pilotBudget = budget / FewestHistories * Pilots, left = pilotBudget;
        for (int history = 0; history < Pilots && left > 0; history++)
        {
            if (double.IsInfinity(TimeToFailure(context, pilot, long.MinValue + history, ref left)))
                return (LongRun.Infinite(context), null);
        }
        int affordable = (int)Math.Min(count, budget * Pilots / Math.Max(1, pilotBudget - left));
        Moments times = left > 0 ? Simulate(context, experiment, affordable, budget) : new(double.NaN, 0);
        if (double.IsNaN(times.Sum))
        {
            context.Measures.LeaveOut("the joint chain is too large, and failure too rare to simulate", Measure.Mttf);
            return default;
        }
        if (double.IsInfinity(times.Sum))
            return (LongRun.Infinite(context), null);
        context.Log.Note(Invariant($"MTTF is the mean of {affordable:N0} histories, each followed until it failed."));
        return (times.Sum / affordable, times.Interval(affordable, (0, 0)));
    }

    private static Moments Simulate(SolveContext context, Experiment experiment, int count, long jumpsOfOne)
    {
        var blocks = new Moments[Blocks.Count];
        Blocks.Run(
            count,
            experiment.Options.Threads,
            experiment.NewWalker,
            (walker, block, history) =>
            {
                long left = jumpsOfOne;
                if (double.IsFinite(blocks[block].Sum))
                    blocks[block] += TimeToFailure(context, walker, ~history, ref left);
            },
            done => context.Report("simulating to failure", done));
        return blocks.Aggregate((a, b) => a + b);
    }

    /// <returns>Infinity if the history comes to rest while up, and NaN if its jumps run out.</returns>
    private static double TimeToFailure(SolveContext context, Walker walker, long stream, ref long jumpsLeft)
    {
        double time = 0;
        for (walker.Start(context.Sampling.Seed, stream); walker.IsUp; walker.Jump())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (double.IsInfinity(time = walker.NextJump.Time))
                break;
            if (--jumpsLeft <= 0)
                return double.NaN;
        }
        return time;
    }
}
