using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Systems.Flows;

namespace MssPinn.Reliability.Measures.Rewards;

/// <summary>What a semi-Markov chain's delays add to a reward structure, by their flows and by their point masses.</summary>
internal sealed class DelayRewards(RewardStructure reward, Chain chain, double horizon)
{
    private readonly List<(List<double> Times, EventReward Reward)> payments = reward.Payments(chain, horizon);

    /// <summary>What they earn in a unit of time.</summary>
    public double Earning(Trajectory trajectory, Instant time) =>
        Vectors.Dot(reward.Delays, DelayFlows.At(chain, trajectory, time));

    public bool IsPriced => reward.Delays.AsSpan().ContainsAnyExcept(0);

    /// <summary>What a point mass earns by its delay.</summary>
    public double Earned(Impulse impulse) => impulse.Mass * reward.Delays.ElementAtOrDefault(impulse.Delay);

    /// <summary>What it changes in the earnings of events.</summary>
    public double EarnedByEvents(Impulse impulse)
    {
        (int from, _, DelayBranch[] branches, _, _) = chain.Delays[impulse.Delay];
        double amount = 0;

        // Events at the same instant are paid by the state just before it, but find the one that the delay has led to.
        foreach ((List<double> times, EventReward reward) in impulse.Round < Impulse.EventRound ? payments : [])
        {
            int found = times.BinarySearch(TimeMesh.JustBefore(impulse.Time)), next = found >= 0 ? found : ~found;
            if (next < times.Count && !TimeMesh.Precedes(impulse.Time, times[next]))
                amount += branches.Sum(branch => branch.Share * reward.PerState[branch.To]) - reward.PerState[from];
        }
        return impulse.Mass * amount;
    }

    /// <summary>About the most that a unit of probability, wherever it starts, can earn by a time.</summary>
    public double Gain(double time) => reward.Delays
        .Select((amount, delay) =>
            amount == 0 ? 0 : Math.Abs(amount) * DelayFlows.MostEndings(chain.Delays, [chain.Delays[delay]], time))
        .Sum();
}
