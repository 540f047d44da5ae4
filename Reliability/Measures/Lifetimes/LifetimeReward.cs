using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Rewards;

namespace MssPinn.Reliability.Measures.Lifetimes;

/// <summary>What a reward structure earns until a chain ends, with the transition or event that ends it.</summary>
/// <param name="total">It may be infinite.</param>
/// <param name="whyNot">The end of a sentence, if there is no total.</param>
internal sealed class LifetimeReward(Bounded total, string? whyNot = null)
{
    public readonly Bounded Total = total;
    public readonly string? WhyNot = whyNot;

    /// <param name="lifetime">That of a chain that stops.</param>
    /// <param name="original">The chain that it was made from.</param>
    /// <param name="rewards">Over the states of that one.</param>
    public static LifetimeReward[] Of(Lifetime lifetime, Chain original, RewardStructure[] rewards)
    {
        Bounded[]? totals = lifetime.Totals(Array.ConvertAll(rewards, reward => lifetime.Absorption.BeforeEnd(reward.Earning)));
        return [.. rewards.Select(OfReward)];

        LifetimeReward OfReward(RewardStructure reward, int index)
        {
            if (reward.Varying.Count > 0)
                return new(default, "a transition that earns has a rate that varies with time");
            if (totals?[index] + lifetime.Payments(reward, original) is not Bounded total)
                return new(default, Policy.TooMuchWork);
            return double.IsNaN(total.Value) ? new(default, "the total has no limit that can be found") : new(total);
        }
    }
}
