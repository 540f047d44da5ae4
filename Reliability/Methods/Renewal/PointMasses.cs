using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Renewal;

/// <summary>
/// Moves the point masses that the start, the events and the fixed delays make. They are kept exactly, not fitted.
/// </summary>
internal sealed class PointMasses(Chain chain, SemiMarkovKernel stays, StateResponse[] states)
{
    private readonly (int State, AgeingState Response)[] ageing =
        [.. states.Index().Where(entry => entry.Item is AgeingState).Select(entry => (entry.Index, (AgeingState)entry.Item))];

    /// <summary>What the fixed delays have moved so far.</summary>
    public readonly List<Impulse> Impulses = [];

    /// <summary>When the next fixed delay ends with a point mass; infinite if none will.</summary>
    public ExactTime Next
    {
        get
        {
            var next = new ExactTime(double.PositiveInfinity);
            foreach ((_, AgeingState response) in ageing)
            {
                foreach (EntryHistory history in response.Histories)
                    next = history.Next is { When: var when } && when.Time < next.Time ? when : next;
            }
            return next;
        }
    }

    /// <summary>Carries out all that happens at one instant: the fixed delays that end, then the events.</summary>
    public void Move(ExactTime now, IReadOnlyList<ChainEvent> events)
    {
        EndDelays(now.Time, 0);
        foreach (ChainEvent happening in events)
            Apply(happening);
        if (events.Count > 0)
            EndDelays(now.Time, Impulse.EventRound + 1);
        foreach ((_, AgeingState response) in ageing)
            response.Settle(now);
    }

    /// <summary>
    /// The shortest median stay in a state that events are about to refill while it holds older probability. The new and the old
    /// then leave at different paces but to the same total, so no balance would show a window that stepped over the difference.
    /// </summary>
    public double ShortestMixedStay(IReadOnlyList<ChainEvent> events)
    {
        double shortest = double.PositiveInfinity;
        foreach ((int state, AgeingState response) in ageing)
        {
            if (response.Probability == 0 || !events.Any(e => e.Renewals?[state] > 0 || e.Moves.Transposed.RowSums[state] > 0))
                continue;
            foreach ((double Edge, double Past)[] median in response.Histories[0].Kernel.Sojourn.Quantiles([-Math.Log(2)]))
                shortest = Math.Min(shortest, median[0].Edge + median[0].Past);
        }
        return shortest;
    }

    private void EndDelays(double now, int round)
    {
        for (; ; round++)
        {
            int first = Impulses.Count;
            foreach ((int state, AgeingState response) in ageing)
            {
                if (response.Depart(now) is double mass and not 0)
                    Impulses.Add(
                        new Impulse(now, round, stays.DelaysFrom(state)[response.Histories[0].Kernel.Sojourn.Fixed], mass));
            }
            if (first == Impulses.Count)
                return;
            for (int i = first; i < Impulses.Count; i++)
            {
                foreach ((int to, double share) in chain.Delays[Impulses[i].Delay].Branches)
                    states[to].Enter(share * Impulses[i].Mass);
            }
        }
    }

    private void Apply(ChainEvent happening)
    {
        RateMatrix moves = happening.Moves;
        double[] before = Array.ConvertAll(states, state => state.Probability);
        for (int state = 0; state < states.Length; state++)
        {
            double renewed = happening.Renewals?[state] ?? 0, kept = 1 - moves.RowSums[state] - renewed;

            // Decimal probabilities that add up to 1 may leave a rounding behind, which is no chance to stay.
            states[state].Keep(kept > 4 * Roundoff.Unit ? kept : 0);
            states[state].Enter(renewed * before[state]);
        }
        for (int from = 0; from < states.Length; from++)
        {
            for (int k = moves.RowStarts[from]; k < moves.RowStarts[from + 1]; k++)
                states[moves.Columns[k]].Enter(before[from] * moves.Values[k]);
        }
    }
}
