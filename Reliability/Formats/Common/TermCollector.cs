using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Formats.Common;

/// <summary>Groups transitions into few terms: one for all plain numbers, and one for each formula with its multiples.</summary>
internal sealed class TermCollector
{
    private readonly RateMatrixBuilder plain = new();
    private readonly List<Group> groups = [];
    private readonly Dictionary<IReadOnlyList<RatePiece>, Group> byShape = new(new SamePieces());

    /// <summary>Adds a transition whose rate is a weight times a formula.</summary>
    public void Add(int from, int to, Rate rate, double weight = 1)
    {
        if (rate.Pieces is [{ Formula: Number number }])
        {
            plain.Add(from, to, weight * number.Value);
            return;
        }
        (double multiple, IReadOnlyList<RatePiece> shape) = (1, rate.Pieces);
        if (rate.Pieces is [var only])
        {
            (multiple, Expression formula) = Multiples.Factor(only.Formula);
            shape = [only with { Formula = formula }];
        }

        // A term keeps its first transition's rate as written, so that an error about it gives that transition's value.
        if (!byShape.TryGetValue(shape, out Group? group))
            groups.Add(byShape[shape] = group = new(rate, multiple, new()));
        group.Weights.Add(from, to, weight * multiple / group.Multiple);
    }

    public List<RateTerm> Build(int stateCount, LoadOptions options, SourceLocation location)
    {
        Limits.CheckPerState(groups.Count, "distinct rate formulas", stateCount, options.MaxStates, location);
        List<RateTerm> terms = groups.ConvertAll(group => new RateTerm(group.Rate, group.Weights.Build(stateCount)));
        if (plain.Count > 0 || terms.Count == 0)
            terms.Insert(0, new(Rate.One, plain.Build(stateCount)));
        return terms;
    }

    private sealed class Group(Rate rate, double multiple, RateMatrixBuilder weights)
    {
        public readonly Rate Rate = rate;
        public readonly double Multiple = multiple;
        public readonly RateMatrixBuilder Weights = weights;
    }

    private sealed class SamePieces : IEqualityComparer<IReadOnlyList<RatePiece>>
    {
        public bool Equals(IReadOnlyList<RatePiece>? x, IReadOnlyList<RatePiece>? y)
        {
            for (int i = 0; i < x!.Count && i < y!.Count; i++)
            {
                if (x[i].Until != y[i].Until || x[i].Formula != y[i].Formula)
                    return false;
            }
            return x.Count == y!.Count;
        }

        public int GetHashCode(IReadOnlyList<RatePiece> pieces)
        {
            int hash = 0;
            for (int i = 0; i < pieces.Count; i++)
                hash = 31 * hash + pieces[i].Until.GetHashCode() + pieces[i].Formula.GetHashCode();
            return hash;
        }
    }
}
