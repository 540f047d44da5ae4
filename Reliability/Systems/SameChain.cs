using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Systems;

/// <summary>Compares chains by their numbers, whatever they are called and wherever they were written.</summary>
internal sealed class SameChain : IEqualityComparer<Chain>
{
    public bool Equals(Chain? x, Chain? y) =>
        x!.Initial.AsSpan().SequenceEqual(y!.Initial) && x.Terms.Count == y.Terms.Count && x.Events.Count == y.Events.Count
        && !x.Terms.Zip(y.Terms, Same).Contains(false) && !x.Events.Zip(y.Events, Same).Contains(false)
        && x.InitialAge == y.InitialAge && x.Delays.Count == y.Delays.Count && !x.Delays.Zip(y.Delays, Same).Contains(false);

    public int GetHashCode(Chain chain)
    {
        var hash = default(HashCode);
        hash.Add(chain.Initial[^1]);
        hash.Add(chain.Initial[0]);
        foreach (RateTerm term in chain.Terms)
        {
            hash.Add(term.Rate.Pieces[0].Formula);
            foreach (double weight in term.Weights.Values)
                hash.Add(weight);
        }
        foreach (Delay delay in chain.Delays)
            hash.Add(delay.Law);
        foreach (ChainEvent scheduled in chain.Events)
            hash.Add(scheduled.Every);
        return hash.ToHashCode();
    }

    private static bool Same(RateTerm a, RateTerm b) => a.Rate.Pieces.SequenceEqual(b.Rate.Pieces) && Same(a.Weights, b.Weights);

    private static bool Same(Delay a, Delay b) => a.From == b.From && a.Law == b.Law && a.Branches.SequenceEqual(b.Branches);

    private static bool Same(ChainEvent a, ChainEvent b) =>
        a.Every == b.Every && a.First == b.First && a.At.SequenceEqual(b.At) && Same(a.Moves, b.Moves)
        && a.Renewals.AsSpan().SequenceEqual(b.Renewals);

    private static bool Same(RateMatrix a, RateMatrix b) => a.RowStarts.AsSpan().SequenceEqual(b.RowStarts)
        && a.Columns.AsSpan().SequenceEqual(b.Columns) && a.Values.AsSpan().SequenceEqual(b.Values);
}
