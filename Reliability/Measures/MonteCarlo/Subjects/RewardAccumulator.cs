using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Simulation;
using MssPinn.Reliability.Systems;

namespace MssPinn.Reliability.Measures.MonteCarlo.Subjects;

/// <summary>
/// What one history has earned under one reward structure. A transition or a move earns its mean, given the state that it would
/// leave, which has the same expectation as paying when it is taken and less variance.
/// </summary>
internal sealed class RewardAccumulator(SlotRewards rewards, IndependentCopies space) : Account
{
    private double earning;

    public override void Empty() => Instant = Earned = earning = 0;

    /// <summary>A copy leaves one slot for another; at the start, it leaves −1.</summary>
    public void Move(int from, int to)
    {
        if (from >= 0)
            (Instant, earning) = (Instant - rewards.PerSlot[from], earning - rewards.Earning[from]);
        (Instant, earning) = (Instant + rewards.PerSlot[to], earning + rewards.Earning[to]);
    }

    public void EndDelay(int chain, int delay) => Earned += rewards.Delays[chain][delay];

    public override double EarnedBy(ExactTime now, ExactTime later)
    {
        double total = Earned + (earning * later.Since(now));
        foreach ((Unit unit, double[] perState, TimeIntegral hazard) in rewards.Varying)
        {
            if (Sum(unit, perState) is not 0 and double weight)
                total += weight * (hazard.Until(0, later.Instant) - hazard.Until(0, now.Instant));
        }
        return total;
    }

    /// <summary>Call this before the events' moves are made.</summary>
    public void Pay(int epoch)
    {
        foreach ((Unit unit, EventReward reward) in rewards.Payments[epoch])
            Earned += (unit.Count * reward.Fixed) + Sum(unit, reward.PerState);
    }

    private double Sum(Unit unit, double[] perState)
    {
        ReadOnlySpan<int> copies = space.Counts.Slice(unit.FirstSlot, perState.Length);
        double sum = 0;
        for (int state = 0; state < perState.Length; state++)
            sum += copies[state] * perState[state];
        return sum;
    }
}
