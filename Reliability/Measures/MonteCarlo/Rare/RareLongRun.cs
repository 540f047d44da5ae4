using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.MonteCarlo.Subjects;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Simulation;

namespace MssPinn.Reliability.Measures.MonteCarlo.Rare;

/// <summary>
/// MTTF and the steady state of a system that forgets its start long before it fails. From then on it fails at a constant rate
/// and is down for a constant share of the time, so both are read from the later part of a mission that is long enough.
/// </summary>
/// <param name="from">When it has settled.</param>
/// <param name="to">The end of the mission.</param>
internal sealed class RareLongRun(double from, double to)
{
    // What is left of the start is then about exp(−10). A delay with a memory may keep a rhythm for many of its periods.
    private const double SettlingTimes = 10, PeriodsOfDelay = 10, LeastSettledShare = 0.125;

    private const int Pilots = 16, FewFailures = 4;

    /// <summary>The halves of the span must agree to within so many standard errors.</summary>
    private const double Agreement = 4;

    public readonly double From = from;
    public readonly double To = to;

    public Quantity Failures => Quantity.FirstFailures(From, To);

    public Quantity DownShare => Quantity.DownShare(From, To) with { Key = "steadyState.unavailability" };

    /// <summary>The span for a subject, which is within its own mission if that is long enough.</summary>
    public static RareLongRun Of(Subject subject, double settlingTime)
    {
        double longestDelay = subject.Laws.Where(law => law is not { Kind: LawKind.Weibull or LawKind.Gamma, Shape: 1, Onset: 0 })
            .Select(law => law.Onset + (law.IsFixed ? 0 : law.PastOnsetAt(-1))).DefaultIfEmpty().Max();
        double settled = SettlingTimes * Math.Max(settlingTime, PeriodsOfDelay * longestDelay);
        return new(Math.Max(settled, LeastSettledShare * subject.Horizon), Math.Max(2 * settled, subject.Horizon));
    }

    /// <summary>Follows a few plain histories over the span.</summary>
    /// <returns>Whether they show that failure is not rare on that scale, and whether they take too many jumps.</returns>
    public (bool FailsSooner, bool IsTooLong) Try(SolveContext context, Subject subject)
    {
        Walker walker = subject.NewWalker();
        int failed = 0;
        for (int history = 0; history < Pilots; history++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            walker.Start(context.Sampling.Seed, long.MinValue + history);
            for (int jumps = 0; walker.IsUp && walker.NextJump.Time < To; walker.Jump())
            {
                if (++jumps > Policy.JumpsToSettle && To > subject.Horizon)
                    return (false, true);
            }
            failed += walker.IsUp ? 0 : 1;
        }
        return (failed >= FewFailures, false);
    }

    /// <summary>The mean time up before the span, and then the mean of an exponential life for those that last so long.</summary>
    public (double Value, ConfidenceInterval Interval) Mttf(OutageSample sample)
    {
        Estimate early = sample.Mean(Quantity.FailedBy(From).Of), late = sample.Mean(Failures.Of);
        double before = From - sample.Mean(outage => outage.IsFirst ? Math.Max(0, From - outage.Start) : 0).Mean;
        double lost = sample.Mean(outage => Failures.Of(outage) * (To - outage.Start)).Mean;
        double Life(double failedEarly, double failedLate) =>
            before + (Math.Max(0, 1 - failedEarly) * Math.Max(0, ((1 - failedEarly) * (To - From)) - lost) / failedLate);
        double shortest = Life(early.Interval.High, late.Interval.High), longest = Life(early.Interval.Low, late.Interval.Low);
        return (Life(early.Mean, late.Mean), new(shortest, longest));
    }

    /// <summary>Whether the two halves of the span agree on the rate of first failures, or on the time down.</summary>
    public bool HasSettled(OutageSample sample, bool ofFailures)
    {
        double middle = (From + To) / 2;
        Func<double, double, Quantity> over = ofFailures ? Quantity.FirstFailures : Quantity.DownShare;
        Estimate first = sample.Mean(over(From, middle).Of), second = sample.Mean(over(middle, To).Of);

        // Fewer are left to fail in the second half.
        double left = ofFailures ? 1 - (first.Mean / (1 - sample.Mean(Quantity.FailedBy(From).Of).Mean)) : 1;
        return Math.Abs(Math.Log(second.Mean / (left * first.Mean))) <= Agreement * Math.Sqrt(first.Variance + second.Variance);
    }
}
