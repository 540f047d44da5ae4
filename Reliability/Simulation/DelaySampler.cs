using MssPinn.Engine.Sampling;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Simulation;

/// <summary>The end of a stay, as drawn at its start.</summary>
/// <param name="When">Infinite if it never ends.</param>
/// <param name="State">Where it leads.</param>
/// <param name="Delay">Which of the chain's delays ends it, or −1 if a rate does.</param>
internal readonly record struct StayEnd(ExactTime When, int State, int Delay = -1);

/// <summary>Draws the delays of one semi-Markov chain.</summary>
internal sealed class DelaySampler(Chain chain, SemiMarkovKernel stays)
{
    /// <summary>Lets a state's delays race against the jump that its rates would make.</summary>
    /// <param name="byRates">That jump.</param>
    /// <param name="state">The state.</param>
    /// <param name="now">The present time.</param>
    /// <param name="age">How long the stay has already lasted.</param>
    /// <param name="random">The history's generator.</param>
    public StayEnd Race(StayEnd byRates, int state, ExactTime now, double age, SeededRandom random)
    {
        // Waits are compared, not times, which could not tell the shortest waits apart.
        (double shortest, int winner) = (byRates.When.Since(now), -1);
        IReadOnlyList<int> delays = stays.DelaysFrom(state);
        for (int i = 0; i < delays.Count; i++)
        {
            double wait = chain.Delays[delays[i]].Law.Draw(random, age);
            (shortest, winner) = wait < shortest ? (wait, delays[i]) : (shortest, winner);
        }
        if (winner < 0)
            return byRates;

        DelayBranch[] branches = chain.Delays[winner].Branches;
        int branch = 0;
        for (double point = branches.Length > 1 ? random.NextDouble() : 0; branch < branches.Length - 1; branch++)
        {
            if ((point -= branches[branch].Share) < 0)
                break;
        }
        return new StayEnd(now.Plus(shortest), branches[branch].To, winner);
    }

    /// <summary>
    /// The rate at which a stay of some age ends by a random delay, with a weight for each state that it may lead to.
    /// </summary>
    public double Hazard(int state, double age, Func<int, double> weightOf)
    {
        double sum = 0;
        foreach (int index in stays.DelaysFrom(state))
        {
            (_, DelayLaw law, DelayBranch[] branches, _, _) = chain.Delays[index];
            double weight = 0, past = age - law.Onset;
            foreach ((int to, double share) in branches)
                weight += share * weightOf(to);
            sum += weight == 0 ? 0 : weight * (past == 0 ? law.FirstHazard : law.Density(past, -law.LogSurvival(past)));
        }
        return sum;
    }
}
