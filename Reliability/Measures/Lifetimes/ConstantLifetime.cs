using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Stationary;
using MssPinn.Reliability.Measures.Rewards;
using MssPinn.Reliability.Measures.Steady;
using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability.Measures.Lifetimes;

/// <summary>The lifetime of a chain whose rates are constant and which has no events, from linear systems.</summary>
internal sealed class ConstantLifetime : Lifetime
{
    // Sweeps settle two sums at a time, so for more than this it is quicker to find the time in every state.
    private const int MostSweptOutcomes = 6;

    // An outcome that is possible must not seem impossible because it is too rare for the solvers.
    private const double Underflow = 1e-200;

    private readonly Passage passage;
    private readonly EmbeddedChain? embedded;
    private readonly double[] firstTimes;

    // The up states of closed classes.
    private readonly int[] traps;

    public ConstantLifetime(Absorption absorption, LongRunEffort effort)
        : base(absorption)
    {
        embedded = absorption.Chain.IsSemiMarkov ? new EmbeddedChain(absorption.Chain) : null;
        Chain chain = embedded?.Equivalent ?? absorption.Chain;
        firstTimes = embedded?.FirstTimes ?? [];
        passage = new Passage(chain.ConstantRates(), chain.Initial, effort);
        traps = [.. passage.Ends.Where(end => end[0] < absorption.FirstEnd).SelectMany(end => end)];
    }

    public override bool MayNeverEnd => traps.Length > 0;

    public override Bounded[]? Outcomes()
    {
        var outcomes = new Bounded[Absorption.EndCount + 1];
        IGrouping<int, int>[] possible = [.. passage.Ends.SelectMany(end => end).GroupBy(OutcomeOf)];
        if (possible is [var certain])
        {
            outcomes[certain.Key] = new(1, 0);
            return outcomes;
        }

        double[]? chances = possible.Length <= MostSweptOutcomes ? passage.SumsOnEntry(Array.ConvertAll(possible, Worth))
            : passage.Entries() is double[] entries ? Array.ConvertAll(possible, states => states.Sum(state => entries[state]))
            : null;
        if (chances is null || !Array.TrueForAll(chances, double.IsFinite))
            return null;
        for (int i = 0; i < possible.Length; i++)
            outcomes[possible[i].Key] = RewardRates.Bound(chances[i]) + new Bounded(0, Underflow);
        return outcomes;
    }

    public override Bounded[]? Times()
    {
        if (passage.Times() is not double[] times || !Array.TrueForAll(times, double.IsFinite))
            return null;
        for (int state = 0; state < firstTimes.Length; state++)
            times[state] += firstTimes[state];
        Bounded[] bounded = Array.ConvertAll(times[..Absorption.FirstEnd], RewardRates.Bound);
        foreach (int state in traps)
            bounded[state] = new(double.PositiveInfinity, 0);
        return bounded;
    }

    public override Bounded[]? Totals(params double[][] earnings) =>
        AfterFirstStay(earnings)?.Select((total, i) => total + RewardRates.Bound(RewardRates.Over(firstTimes, earnings[i])))
            .ToArray();

    public override Bounded? Payments(RewardStructure structure, Chain original)
    {
        if (embedded is null || structure.Delays.Length == 0)
            return default(Bounded);

        // This chain has the delays out of the states that it passes through, in the same order.
        double[] amounts = [.. structure.Delays.Where((_, delay) => Absorption.Passes(original.Delays[delay].From))];
        var earnings = new double[Absorption.Chain.StateCount];
        for (int delay = 0; delay < amounts.Length; delay++)
            earnings[Absorption.Chain.Delays[delay].From] += amounts[delay] * embedded.DelayRates[delay];
        return AfterFirstStay([earnings])?[0] + RewardRates.Bound(RewardRates.Over(embedded.FirstEndings, amounts));
    }

    private Bounded[]? AfterFirstStay(double[][] earnings)
    {
        Bounded[] totals = Array.ConvertAll(earnings, part => Endless(traps.Select(state => part[state])));
        int[] finite = [.. Enumerable.Range(0, totals.Length).Where(part => totals[part].Value == 0)];
        if (passage.Earned(Array.ConvertAll(finite, part => earnings[part])) is not Bounded[] earned)
            return null;
        for (int i = 0; i < finite.Length; i++)
            totals[finite[i]] = double.IsFinite(earned[i].Value) ? earned[i] : new(double.NaN, 0);
        return totals;
    }

    private int OutcomeOf(int state) => state < Absorption.FirstEnd ? Absorption.EndCount : state - Absorption.FirstEnd;

    private double[] Worth(IEnumerable<int> states)
    {
        var worth = new double[Absorption.Chain.StateCount];
        foreach (int state in states)
            worth[state] = 1;
        return worth;
    }
}
