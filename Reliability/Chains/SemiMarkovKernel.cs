using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Matrices;

namespace MssPinn.Reliability.Chains;

/// <summary>
/// A semi-Markov chain state by state: the delays out of each, and the race that they run with its constant rates.
/// </summary>
internal sealed class SemiMarkovKernel
{
    private readonly Chain chain;
    private readonly List<int>[] delays;

    public SemiMarkovKernel(Chain chain)
    {
        this.chain = chain;
        Constant = RateMatrix.Sum(
            chain.StateCount,
            [.. chain.Terms.Where(term => term.Rate.IsConstant).Select(term => (term.Rate.At(0), term.Weights))]);
        delays = new List<int>[chain.StateCount];
        for (int state = 0; state < delays.Length; state++)
            delays[state] = [];
        for (int delay = 0; delay < chain.Delays.Count; delay++)
            delays[chain.Delays[delay].From].Add(delay);
    }

    /// <summary>The rates that never change.</summary>
    public readonly RateMatrix Constant;

    /// <summary>The places among the chain's delays of those out of a state, in the order of its sojourn's laws.</summary>
    public IReadOnlyList<int> DelaysFrom(int state) => delays[state];

    /// <summary>A stay in a state from its start.</summary>
    public Sojourn In(int state) => new(Laws(state), Constant.RowSums[state]);

    /// <summary>What is left of a stay that began before the mission, or null if that is no different from a new one.</summary>
    public Sojourn? RemainingIn(int state) => chain.InitialAge > 0 && chain.Initial[state] > 0 && delays[state].Count > 0
        ? new(Laws(state), Constant.RowSums[state], chain.InitialAge)
        : null;

    /// <summary>Whether some states lead only to each other, and by fixed delays alone.</summary>
    public bool HasClockwork()
    {
        var next = new Dictionary<int, DelayBranch[]>();
        for (int state = 0; state < chain.StateCount; state++)
        {
            if (In(state) is { FixedShare: 1, Fixed: int place } && delays[state].Count > 0)
                next[state] = chain.Delays[delays[state][place]].Branches;
        }
        bool Leaks(DelayBranch[] branches) => branches.Any(branch => !next.ContainsKey(branch.To));
        while (next.FirstOrDefault(entry => Leaks(entry.Value)) is { Value: not null } leaking)
            next.Remove(leaking.Key);
        return next.Count > 0;
    }

    private DelayLaw[] Laws(int state) => [.. delays[state].ConvertAll(delay => chain.Delays[delay].Law)];

    /// <summary>The probability that passes through each of a chain's delays in a unit of time, at time zero.</summary>
    public static void FirstFlows(Chain chain, Span<double> flows)
    {
        var stays = new SemiMarkovKernel(chain);
        for (int state = 0; state < chain.StateCount; state++)
        {
            Sojourn first = stays.RemainingIn(state) ?? stays.In(state);
            foreach ((int place, int delay) in stays.DelaysFrom(state).Index())
                flows[delay] = chain.Initial[state] > 0 ? chain.Initial[state] * first.FirstHazard(place) : 0;
        }
    }
}
