using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Chains;

/// <summary>
/// The instants at which the same events of independent chains fall together. A system is judged before and after such an
/// instant, never between its events, so switching one unit off and another on is no failure.
/// </summary>
/// <param name="times">In increasing order.</param>
/// <param name="moves">For each chain, all its events in one step; null if it has none then.</param>
internal sealed class EventEpoch(List<double> times, RateMatrix?[] moves)
{
    public readonly List<double> Times = times;
    public readonly RateMatrix?[] Moves = moves;

    /// <summary>
    /// For each semi-Markov chain, the probability that each state keeps its age: that no move takes it, even to itself.
    /// </summary>
    public readonly double[]?[] Untouched = new double[moves.Length][];

    /// <summary>The epochs before a horizon, in the order of their first times.</summary>
    public static List<EventEpoch> Of(IReadOnlyList<Chain> chains, double horizon)
    {
        var events = new List<(int Chain, ChainEvent Event)>();
        var due = new List<(double Time, int Event)>();
        for (int chain = 0; chain < chains.Count; chain++)
        {
            foreach (ChainEvent e in chains[chain].Events)
            {
                foreach (double time in e.TimesBefore(horizon))
                    due.Add((time, events.Count));
                events.Add((chain, e));
            }
        }
        return due.Count == 0 ? [] : Group(due, events, chains);
    }

    /// <summary>For each state of a chain, the probability that it ends where it began with its age set back to zero.</summary>
    public double[]? Renewals(int chain) =>
        Untouched[chain]?.Select((untouched, state) => Math.Max(0, 1 - Moves[chain]!.RowSums[state] - untouched)).ToArray();

    /// <summary>Where a state goes, itself included, and with what probability.</summary>
    public static IEnumerable<(int State, double Probability)> Outcomes(RateMatrix? moves, int from)
    {
        // Decimal probabilities that add up to 1 may leave a rounding behind, which is no chance to stay.
        double stay = 1 - (moves?.RowSums[from] ?? 0);
        if (stay > 1e-15)
            yield return (from, stay);
        for (int k = moves?.RowStarts[from] ?? 0; k < moves?.RowStarts[from + 1]; k++)
            yield return (moves.Columns[k], moves.Values[k]);
    }

    private static List<EventEpoch> Group(
        List<(double Time, int Event)> due, List<(int Chain, ChainEvent Event)> events, IReadOnlyList<Chain> chains)
    {
        due.Sort();
        var epochs = new List<EventEpoch>();
        var byEvents = new Dictionary<string, EventEpoch>();
        foreach (var instant in due.GroupBy(entry => entry.Time, entry => entry.Event))
        {
            string key = string.Join(',', instant);
            if (!byEvents.TryGetValue(key, out EventEpoch? epoch))
            {
                epochs.Add(byEvents[key] = epoch = new EventEpoch([], new RateMatrix?[chains.Count]));
                foreach ((int chain, ChainEvent happening) in instant.Select(index => events[index]))
                    epoch.Add(chain, happening, chains[chain].IsSemiMarkov);
            }
            epoch.Times.Add(instant.Key);
        }
        return epochs;
    }

    private void Add(int chain, ChainEvent happening, bool hasAges)
    {
        Moves[chain] = Moves[chain] is RateMatrix earlier ? Compose(earlier, happening.Moves) : happening.Moves;
        if (!hasAges)
            return;
        double[] untouched = Untouched[chain] ??= Array.ConvertAll(happening.Moves.RowSums, _ => 1.0);
        for (int state = 0; state < untouched.Length; state++)
            untouched[state] *= Math.Max(0, 1 - happening.Moves.RowSums[state] - (happening.Renewals?[state] ?? 0));
    }

    private static RateMatrix Compose(RateMatrix first, RateMatrix second)
    {
        var both = new RateMatrixBuilder();
        for (int from = 0; from < first.StateCount; from++)
        {
            foreach ((int middle, double reached) in Outcomes(first, from))
            {
                foreach ((int to, double onward) in Outcomes(second, middle))
                    both.Add(from, to, reached * onward);
            }
        }
        return both.Build(first.StateCount);
    }
}
