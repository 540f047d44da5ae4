using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Stationary;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using static MssPinn.Reliability.Chains.Matrices.StateSets;

namespace MssPinn.Reliability.Properties;

/// <summary>
/// Reduces left U[from, to] right to probabilities in chains that stop, as Baier, Haverkort, Hermanns and Katoen (2003) do. The
/// left side must hold throughout [0, from], and from then on the chain stops as soon as the formula is decided.
/// </summary>
internal sealed class UntilPlanner(Chain chain, SharedSolves solves)
{
    /// <param name="left">Where the left side holds.</param>
    /// <param name="right">Where the right side holds.</param>
    /// <param name="from">Zero or more.</param>
    /// <param name="to">At least that; it may be infinite.</param>
    /// <param name="isNegated">
    /// Whether the probability is that of the negation, summed on its own so that it keeps its digits.
    /// </param>
    public Func<Answer> Plan(bool[] left, bool[] right, double from, double to, bool isNegated)
    {
        bool[] decided = Either(Not(left), right);
        bool[] Asked(bool[] states) => isNegated ? Not(states) : states;

        if (to == 0 && RewardRates.Over(chain.Initial, RewardRates.In(Asked(right))) is var atStart)
            return () => Answer.Exactly(Math.Min(1, atStart));
        if (from == 0)
            return double.IsFinite(to)
                ? solves.Timed(decided).Probability(Asked(right), to)
                : solves.Endless(decided).Probability(right, isNegated);
        if (from == to)
            return solves.Timed(Not(left)).Probability(Asked(Both(left, right)), to);
        if (chain.IsSemiMarkov)
            throw new ModelException(
                "a time interval that starts after 0 is not supported on a model with delays; <=t and =t are.");
        if (double.IsFinite(to))
            return solves.Staged(left, decided, from, last => InTwoStages(left, decided, from, last))
                .Probability(Asked([.. right, false]), to);
        return chain.IsHomogeneous
            ? FromThenOn(left, right, decided, from, isNegated)
            : throw new ModelException(">=t is not supported on a model with events or rates that vary with time; [a,b] is.");
    }

    /// <summary>
    /// Only the states whose outcome the graph leaves open need a linear system, from their probabilities at that time.
    /// </summary>
    private Func<Answer> FromThenOn(bool[] left, bool[] right, bool[] decided, double from, bool isNegated)
    {
        RateMatrix backward = chain.ConstantRates().WithoutRows(decided).Transposed;
        bool[] canHold = [.. right];
        Reachable.InOrder(canHold, [backward]);
        bool[] canFail = Not(canHold);
        Reachable.InOrder(canFail, [backward]);
        bool[] isOpen = Both(left, Both(canHold, canFail));
        int[] open = Members(isOpen);

        TimedQuestions first = solves.Timed(Not(left));
        Func<Answer> settled = first.Probability(isNegated ? Not(Both(left, canHold)) : Both(left, Not(canFail)), from);
        if (open.Length == 0)
            return settled;
        Func<(double[] Chances, double Error)> spread = first.Distribution(isOpen, from);
        return () =>
        {
            (double[] chances, double error) = spread();
            double mass = chances.Sum();
            var start = new double[chain.StateCount];
            for (int i = 0; i < open.Length && mass > 0; i++)
                start[open[i]] = chances[i] / mass;
            Answer later = mass > 0
                ? solves.Alone(chain with { Initial = start }, decided).Probability(right, isNegated)()
                : default;
            return error == 0
                ? settled()
                : Answer.Probability(new(settled().Value + (mass * later.Value), error + (mass * later.Error)));
        };
    }

    /// <summary>
    /// The chain with one more state, where it goes if the left side fails too soon. Its rates change over at a time.
    /// </summary>
    private Chain InTwoStages(bool[] left, bool[] decided, double from, double to)
    {
        int lost = chain.StateCount;
        int[] same = [.. Enumerable.Range(0, lost)], early = Array.ConvertAll(same, state => left[state] ? state : lost);
        RateMatrix Early(RateMatrix matrix) => matrix.WithoutRows(Not(left)).Mapped(early, lost + 1);
        RateMatrix Late(RateMatrix matrix) => matrix.WithoutRows(decided).Mapped(same, lost + 1);

        var initial = new double[lost + 1];
        for (int state = 0; state < lost; state++)
            initial[early[state]] += chain.Initial[state];
        var terms = new List<RateTerm>();
        foreach ((Rate rate, RateMatrix weights) in chain.Terms)
        {
            RatePiece[] before = [.. rate.Pieces.Where(piece => piece.Until < from), new(from, rate.FormulaAt(from))];
            RatePiece[] after = [.. rate.Pieces.Where(piece => piece.Until > from)];
            terms.Add(new(rate with { Pieces = [.. before, new(double.PositiveInfinity, new Number(0))] }, Early(weights)));
            terms.Add(new(rate with { Pieces = [new(from, new Number(0)), .. after] }, Late(weights)));
        }

        // Events at one instant happen together, so no state between them counts.
        var events = new List<ChainEvent>();
        foreach ((List<double> times, RateMatrix?[] moves) in EventEpoch.Of([chain], to).Select(o => (o.Times, o.Moves)))
        {
            events.Add(new(null, times.FindAll(time => TimeMesh.Precedes(time, from)), Early(moves[0]!)));
            double[] later = [.. times.Where(time => !TimeMesh.Precedes(time, from)).Select(time => Math.Max(time, from))];
            events.Add(new(null, later, Late(moves[0]!)));
        }
        return new(initial, terms, events.FindAll(e => e.At.Count > 0));
    }
}
