using MssPinn.Reliability.Chains.Matrices;

namespace MssPinn.Reliability.Chains.Stationary;

/// <summary>
/// The stationary distribution of a large, stiff or nearly decomposable chain, by multilevel aggregation (Horton and
/// Leutenegger, 1994) with Anderson acceleration. A result counts only once <see cref="BalanceBound"/> has proved it.
/// </summary>
internal static class MultilevelAggregation
{
    // A cycle passes over each transition some twenty times, and few chains settle in less than twenty cycles.
    private const long CycleBudget = 400_000_000;
    private const int FewestCycles = 20;

    // While weights still change by more than this in a cycle, the groups that were chosen by them may be poor ones.
    private const double RoughChange = 0.1;

    // The proof costs several cycles, and cannot succeed much before rounding is all that is left.
    private const double FinalChange = 1e-13;
    private const int CyclesBetweenProofs = 5;

    // An iteration that does not halve its change in so many cycles has stalled.
    private const int Patience = 60;

    /// <returns>Weights in proportion to the probabilities, or null if the budget does not reach the relative error.</returns>
    public static double[]? Solve(RateMatrix rates, double accuracy, LongRunEffort effort)
    {
        long affordable = effort.Multiple * CycleBudget / (rates.EntryCount + rates.StateCount);
        if (affordable < FewestCycles)
            return null;

        var top = new AggregationLevel(rates);
        var mixing = new AndersonMixing(rates.StateCount);
        double[] weights = top.Weights, before = new double[rates.StateCount];
        double change = double.PositiveInfinity, least = change;
        for (int cycle = 1, lastProgress = 0, nextProof = 0; cycle <= affordable; cycle++)
        {
            effort.Cancellation.ThrowIfCancellationRequested();
            bool regroups = change > RoughChange && int.IsPow2(cycle);
            weights.CopyTo(before, 0);
            top.Cycle(regroups);
            top.Normalize();
            change = mixing.Measure(before, weights);
            if (change < least / 2)
                (least, lastProgress) = (change, cycle);

            bool hasStalled = cycle - lastProgress > Patience * effort.Multiple || !double.IsFinite(change);
            if ((change < FinalChange && cycle >= nextProof) || hasStalled || cycle == affordable)
            {
                if (BalanceBound.Of(rates, weights) <= accuracy)
                    return weights;
                if (hasStalled || (least < FinalChange && cycle - lastProgress > Patience))
                    return null;
                nextProof = cycle + CyclesBetweenProofs;
            }
            if (change > RoughChange)
                mixing.Forget();
            else
                mixing.Improve(weights);
        }
        return null;
    }
}
