using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Expressions.Enclosures;

namespace MssPinn.Reliability.Measures.Lifetimes;

/// <summary>
/// Bounds how long a chain with varying rates can go on after a time, whatever its state then. Over each doubling of time the
/// rates lie within their enclosures. Those give a least probability of leaving the live states in a run of quick jumps, which
/// is a trial that the chain faces again and again.
/// </summary>
/// <param name="chain">A Markov chain.</param>
/// <param name="live">
/// The states in which it is still going on. They lead only to each other and to those where it is not.
/// </param>
/// <param name="periods">Those of the events, between which the trials must fit.</param>
internal sealed class TailBound(Chain chain, bool[] live, double[] periods)
{
    // Enough for a Weibull hazard of shape 0.1.
    private const int MostDoublings = 160;

    // A probability this small, times the longest time that a double can hold, changes no digit.
    private const double NegligibleLog = -750;

    private readonly int[] states = [.. Enumerable.Range(0, live.Length).Where(state => live[state])];

    /// <summary>At least the expected time that is left; infinite if the rates show no limit to it.</summary>
    /// <param name="start">A time after which each rate keeps its formula.</param>
    public double After(double start)
    {
        double time = 0, logSurvival = 0;
        for (int doubling = 0; doubling < MostDoublings && logSurvival > NegligibleLog; doubling++, start *= 2)
        {
            (double length, double logEscape) = Trial(start);
            time += Math.Exp(logSurvival) * (logEscape < 0 ? Math.Min(start, length / Within(-logEscape)) : start);
            logSurvival += logEscape < 0 && length <= start ? Math.Floor(start / length) * logEscape : 0;
        }
        return logSurvival > NegligibleLog ? double.PositiveInfinity : time;
    }

    /// <returns>
    /// How long a trial takes between a time and its double, and the logarithm of the chance to come through it.
    /// </returns>
    private (double Length, double LogEscape) Trial(double start)
    {
        Interval[] ranges = [.. chain.Terms.Select(term => Enclosure.Of(term.Rate.Pieces[^1].Formula, start, 2 * start).Range)];
        RateMatrix least = Rates(ranges, range => range.Low > 0 ? Math.Min(range.Low, 1e150) : 0);
        RateMatrix most = Rates(ranges, range => range.High < 1e150 ? Math.Max(0, range.High) : double.PositiveInfinity);
        double slowest = states.Min(state => least.RowSums[state]);

        // No event comes twice in the shortest period, so a share of that period is free of them all.
        int jumps = states.Length;
        double room = periods.Length > 0 ? Math.Min(start, periods.Min() / (periods.Length + 1)) : start;
        double wait = Math.Min(room / jumps, (Math.Log(jumps) + 2) / slowest);
        double[] chances = Array.ConvertAll(live, isLive => isLive ? 0.0 : 1);
        for (int jump = 0; jump < jumps && slowest > 0; jump++)
            chances = AfterOneMoreJump(least, most, wait, chances);

        // The logarithm of 1 − x is at most −x.
        double logEscape = -states.Min(state => chances[state]);
        return periods.Length > 0 ? (periods.Min(), Math.Floor(room / jumps / wait) * logEscape) : (jumps * wait, logEscape);
    }

    // Some jump comes within the wait at least as surely as the least rates say, and each as surely as its own against the most.
    private double[] AfterOneMoreJump(RateMatrix least, RateMatrix most, double wait, double[] chances)
    {
        double[] next = [.. chances];
        foreach (int state in states)
        {
            double worst = 1, better = 0, fastest = most.RowSums[state];
            for (int k = most.RowStarts[state]; k < most.RowStarts[state + 1]; k++)
                worst = Math.Min(worst, chances[most.Columns[k]]);
            for (int k = least.RowStarts[state]; k < least.RowStarts[state + 1]; k++)
                better += least.Values[k] * (chances[least.Columns[k]] - worst);
            next[state] = (Within(least.RowSums[state] * wait) * worst) + (Within(fastest * wait) / fastest * better);
        }
        return next;
    }

    // At most 1 − exp(−x), without its cancellation.
    private static double Within(double expectedJumps) =>
        expectedJumps < 1e-4 ? expectedJumps / (1 + expectedJumps) : 1 - Math.Exp(-expectedJumps);

    private RateMatrix Rates(Interval[] ranges, Func<Interval, double> limit) =>
        RateMatrix.Sum(chain.StateCount, [.. chain.Terms.Select((term, i) => (limit(ranges[i]), term.Weights))]);
}
