using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Systems.Flows;

namespace MssPinn.Reliability.Measures.Failures;

/// <summary>The chain behind reliability and MTTF: the up states that can be reached, then one state for "has failed".</summary>
internal static class FirstFailure
{
    public static Chain Of(Chain chain, bool[] down, double horizon) => Split(chain, down, horizon, []).Chain;

    /// <summary>The same with as many failed states as it takes to tell which of some sets of states the failure is in.</summary>
    public static Absorption Split(Chain chain, bool[] down, double horizon, IReadOnlyList<int[]> sets)
    {
        var events = new List<ChainEvent>();
        foreach (EventEpoch epoch in EventEpoch.Of([chain], horizon))
            events.Add(new ChainEvent(null, epoch.Times, epoch.Moves[0]!) { Renewals = epoch.Renewals(0) });
        chain = chain with { Events = events };

        bool[] reached = Reachable.From(chain.Initial, Matrices(chain), down);
        var places = new int[down.Length];
        int failed = 0;
        for (int state = 0; state < down.Length; state++)
            places[state] = reached[state] && !down[state] ? failed++ : -1;
        int size = failed + PlaceEnds(places, failed, reached, down, sets);

        bool Passes(int state) => places[state] >= 0 && places[state] < failed;
        Chain stopped = chain.Restricted(places, failed, size) with
        {
            Delays = chain.IsSemiMarkov ? Restrict([.. chain.Delays.Where(delay => Passes(delay.From))], places, failed) : [],
            InitialAge = chain.InitialAge,
        };
        return new(stopped, size - failed) { Places = places };
    }

    /// <summary>Whether nothing leads from a down state to an up one, so that reliability is availability.</summary>
    public static bool IsFinal(Chain chain, bool[] down)
    {
        foreach (RateMatrix matrix in Matrices(chain))
        {
            for (int from = 0; from < down.Length; from++)
            {
                for (int k = matrix.RowStarts[from]; k < matrix.RowStarts[from + 1] && down[from]; k++)
                {
                    if (!down[matrix.Columns[k]])
                        return false;
                }
            }
        }
        return true;
    }

    /// <summary>Every way to change state: the terms whose rate is not plainly zero, the events and the delays.</summary>
    public static List<RateMatrix> Matrices(Chain chain)
    {
        var matrices = new List<RateMatrix>();
        foreach (RateTerm term in chain.Terms)
        {
            if (!term.Rate.IsConstant || term.Rate.At(0) > 0)
                matrices.Add(term.Weights);
        }
        foreach (ChainEvent e in chain.Events)
            matrices.Add(e.Moves);
        if (chain.IsSemiMarkov)
            matrices.Add(DelayFlows.Routes(chain));
        return matrices;
    }

    /// <summary>Gives one place to the down states that can be reached and are in the same sets.</summary>
    /// <returns>The number of such places, and at least 1.</returns>
    private static int PlaceEnds(int[] places, int failed, bool[] reached, bool[] down, IReadOnlyList<int[]> sets)
    {
        // Each set parts every kind so far into those within it and those without.
        var kinds = new int[places.Length];
        int kindCount = 1;
        foreach (int[] set in sets)
        {
            var within = new Dictionary<int, int>();
            foreach (int state in set)
                kinds[state] = within.TryGetValue(kinds[state], out int kind) ? kind : within[kinds[state]] = kindCount++;
        }
        var ends = new Dictionary<int, int>();
        for (int state = 0; state < places.Length; state++)
        {
            if (reached[state] && down[state])
                places[state] = ends.TryGetValue(kinds[state], out int end) ? end : ends[kinds[state]] = failed + ends.Count;
        }
        return Math.Max(1, ends.Count);
    }

    private static List<Delay> Restrict(IReadOnlyList<Delay> delays, int[] places, int failed) =>
    [
        .. delays.Select(delay => delay with
        {
            From = places[delay.From],
            Branches = Array.ConvertAll(
                delay.Branches, branch => branch with { To = places[branch.To] < 0 ? failed : places[branch.To] }),
        }),
    ];
}
