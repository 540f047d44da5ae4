using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Time;
using static System.FormattableString;

namespace MssPinn.Reliability.Methods.Renewal;

/// <summary>Refuses, before any fitting, a semi-Markov chain that would take too long.</summary>
internal static class RenewalLimits
{
    /// <summary>Eliminating so many states takes seconds in every window if each leads to all the others.</summary>
    public const int MaxStates = 500;

    /// <summary>Each instant with a point mass ends a window, and a few windows take a millisecond.</summary>
    public const int MaxInstants = 50_000;

    // What ends within the shortest window is lost. More than this leaves small probabilities no digits, so it takes
    // a tolerance that allows for it.
    private const double MostAtOnce = 1e-7;

    // Sums of delays that are this close count as one instant here. The solve itself keeps them exactly.
    private const double SameInstant = 1e-11;

    public const string Remedy = $"Shorten the horizon, or use {Mention.MonteCarlo}.";

    /// <exception cref="ModelException">The chain has too many states, or too many instants with a point mass.</exception>
    public static void Check(Chain chain, SemiMarkovKernel stays, IReadOnlyList<Phase> phases, double horizon, double tolerance)
    {
        Delay first = chain.Delays[0];
        if (chain.StateCount > MaxStates)
        {
            throw first.Location.Error(Invariant(
                $"a chain with delays can have {MaxStates} states, not {chain.StateCount:N0}. ")
                + $"Use components, or {Mention.MonteCarlo}.");
        }
        if (phases.Count > MaxInstants)
        {
            throw first.Location.Error(Invariant(
                $"a chain with delays can have {MaxInstants:N0} events and jumps of its rates, not {phases.Count:N0}. {Remedy}"));
        }
        foreach (Delay delay in chain.Delays)
            CheckStart(delay, tolerance);
        if (chain.Delays.Any(delay => delay.Law.IsFixed))
            CountInstants(chain, stays, phases, horizon);
    }

    /// <summary>Of all delays it feels the rounding of time most, since its density jumps.</summary>
    public static Delay? NarrowestUniform(Chain chain) =>
        chain.Delays.Where(delay => delay.Law.Kind == LawKind.Uniform).MinBy(delay => delay.Law.Scale);

    private static void CheckStart(Delay delay, double tolerance)
    {
        double share = 1 - Math.Exp(delay.Law.LogSurvival(RenewalPlanner.Shortest));
        if (share > Math.Max(MostAtOnce, tolerance))
        {
            throw delay.Location.Error(
                Invariant($"{delay.Description} ends within {RenewalPlanner.Shortest:0e0} of its start with a probability of ")
                + Invariant($"{share:G2}, which is too soon for double precision. Give that case a branch with a delay of 0, ")
                + $"ask for a tolerance above that, or use {Mention.MonteCarlo}.");
        }
    }

    /// <summary>
    /// Follows the point masses through the fixed delays, as if every event moved all the probability there is.
    /// </summary>
    private static void CountInstants(Chain chain, SemiMarkovKernel stays, IReadOnlyList<Phase> phases, double horizon)
    {
        Sojourn[] sojourns = [.. Enumerable.Range(0, chain.StateCount).Select(stays.In)];
        var due = new PriorityQueue<(Delay Delay, double Mass), double>();
        for (int state = 0; state < chain.StateCount; state++)
            Schedule(state, stays.RemainingIn(state) ?? sojourns[state], 0, chain.Initial[state]);
        foreach (Phase phase in phases)
        {
            foreach (ChainEvent happening in phase.Events)
            {
                for (int state = 0; state < chain.StateCount; state++)
                    Schedule(state, sojourns[state], phase.Start,
                        happening.Moves.Transposed.RowSums[state] + (happening.Renewals?[state] ?? 0));
            }
        }

        var entering = new Dictionary<int, double>();
        for (int instants = 1; due.TryPeek(out (Delay Delay, double) next, out double now); instants++)
        {
            if (instants > MaxInstants)
            {
                throw next.Delay.Location.Error(Invariant(
                    $"{next.Delay.Description} and any other fixed delays end at over {MaxInstants:N0} distinct times ")
                    + Invariant($"by t = {now:G4}, which is the limit. {Remedy} ")
                    + "Delays that are multiples of one step end at fewer times.");
            }
            entering.Clear();
            while (due.TryPeek(out (Delay Delay, double Mass) ending, out double time) && time <= now * (1 + SameInstant))
            {
                due.Dequeue();
                foreach ((int to, double share) in ending.Delay.Branches)
                    entering[to] = entering.GetValueOrDefault(to) + (share * ending.Mass);
            }
            foreach ((int state, double mass) in entering)
                Schedule(state, sojourns[state], now, mass);
        }

        void Schedule(int state, Sojourn sojourn, double time, double mass)
        {
            double leaving = Math.Min(1, mass) * sojourn.FixedShare;
            if (leaving >= EntryHistory.NegligibleMass && time + sojourn.Limit < horizon)
                due.Enqueue((chain.Delays[stays.DelaysFrom(state)[sojourn.Fixed]], leaving), time + sojourn.Limit);
        }
    }
}
