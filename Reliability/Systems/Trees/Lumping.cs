using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Trees;

/// <summary>
/// Joins the states of a chain without cycles that look the same and have the same rates into every other class: ordinary
/// lumpability, which is exact. A state's class follows from those of its successors, so one pass from the end finds them all.
/// </summary>
internal static class Lumping
{
    /// <param name="initial">The probability of each state at time zero.</param>
    /// <param name="rates">Between the states.</param>
    /// <param name="looks">For each state, a number for all that is to be read of it.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>The chain of the classes, in which moves only go forward, and the look of each.</returns>
    public static (Chain Chain, int[] Looks) Of(
        double[] initial, RateMatrix rates, List<int> looks, CancellationToken cancellation)
    {
        var classOf = new int[initial.Length];
        var classes = new List<(int Look, (int To, double Rate)[] Exits)>();
        var known = new Dictionary<int, Dictionary<(int, double)[], int>>();
        foreach (int state in FromTheEnd(rates))
        {
            cancellation.ThrowIfCancellationRequested();
            (int To, double Rate)[] exits = Exits(rates, state, classOf);
            if (!known.TryGetValue(looks[state], out Dictionary<(int, double)[], int>? alike))
                known[looks[state]] = alike = new(new SameItems<(int, double)>());

            // A move within a class counts for nothing. It can only be the move to the class that was found last.
            if (exits is [.. var others, var (last, _)] && alike.GetValueOrDefault(others, -1) == last)
                classOf[state] = last;
            else if (!alike.TryGetValue(exits, out classOf[state]))
            {
                classOf[state] = alike[exits] = classes.Count;
                classes.Add((looks[state], exits));
            }
        }

        classes.Reverse();
        int end = classes.Count - 1;
        var start = new double[classes.Count];
        for (int state = 0; state < initial.Length; state++)
            start[end - classOf[state]] += initial[state];
        var lumped = new RateMatrixBuilder();
        for (int from = 0; from <= end; from++)
        {
            foreach ((int to, double rate) in classes[from].Exits)
                lumped.Add(from, end - to, rate);
        }
        return (new(start, [new(Rate.One, lumped.Build(classes.Count))], []), [.. classes.Select(own => own.Look)]);
    }

    // Added up in sorted order, so that like states have the same sums to the last bit.
    private static (int To, double Rate)[] Exits(RateMatrix rates, int state, int[] classOf)
    {
        int first = rates.RowStarts[state], count = 0;
        var exits = new (int To, double Rate)[rates.RowStarts[state + 1] - first];
        for (int k = 0; k < exits.Length; k++)
            exits[k] = (classOf[rates.Columns[first + k]], rates.Values[first + k]);
        Array.Sort(exits);
        for (int k = 0; k < exits.Length; k++)
        {
            if (count > 0 && exits[count - 1].To == exits[k].To)
                exits[count - 1].Rate += exits[k].Rate;
            else
                exits[count++] = exits[k];
        }
        return exits[..count];
    }

    private static List<int> FromTheEnd(RateMatrix rates)
    {
        var entries = new int[rates.StateCount];
        for (int k = 0; k < rates.EntryCount; k++)
            entries[rates.Columns[k]]++;
        List<int> order = [.. Enumerable.Range(0, entries.Length).Where(state => entries[state] == 0)];
        for (int i = 0; i < order.Count; i++)
        {
            for (int k = rates.RowStarts[order[i]]; k < rates.RowStarts[order[i] + 1]; k++)
            {
                if (--entries[rates.Columns[k]] == 0)
                    order.Add(rates.Columns[k]);
            }
        }
        order.Reverse();
        return order.Count == entries.Length ? order : throw new InvalidOperationException("The chain has a cycle.");
    }
}
