using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Models;

namespace MssPinn.Reliability.Measures.Rewards;

/// <summary>A reward structure as the sums of state probabilities that it needs of a trajectory.</summary>
internal sealed class RewardOutputs
{
    /// <param name="reward">That of one copy.</param>
    /// <param name="chain">Its chain.</param>
    /// <param name="horizon">The end of the mission.</param>
    /// <param name="meter">Arranges for a sum with these weights, which it may overwrite.</param>
    public RewardOutputs(RewardStructure reward, Chain chain, double horizon, Func<double[], Output> meter)
    {
        Delays = chain.IsSemiMarkov ? new DelayRewards(reward, chain, horizon) : null;
        Instant = meter([.. reward.PerState]);
        Earning = reward.Earning.AsSpan().SequenceEqual(reward.PerState) ? Instant : meter([.. reward.Earning]);
        foreach (RewardFlow flow in reward.Varying)
            Varying.Add((flow, meter([.. flow.PerState])));
        foreach ((List<double> times, EventReward payment) in reward.Payments(chain, horizon))
            Payments.Add((times, payment.Fixed, meter(payment.PerState)));
    }

    /// <summary>Null for a Markov chain.</summary>
    public readonly DelayRewards? Delays;

    public readonly Output Instant;

    public readonly Output Earning;

    public readonly List<(RewardFlow Flow, Output Weight)> Varying = [];

    public readonly List<(List<double> Times, double Fixed, Output Moves)> Payments = [];
}
