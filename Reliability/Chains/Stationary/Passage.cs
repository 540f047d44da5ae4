using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Sparse;

namespace MssPinn.Reliability.Chains.Stationary;

/// <summary>
/// What a chain with constant rates does until it enters a closed class: a state, or a set of them, that it cannot leave. If it
/// then started again, its long-run weights would be in proportion to the times of one passage, so a <see cref="Balance"/> gives
/// them. Not safe for several threads.
/// </summary>
internal sealed class Passage
{
    private readonly double[] initial;
    private readonly List<int> passing = [];
    private readonly Lazy<Balance> balance;

    public Passage(RateMatrix rates, double[] initial, LongRunEffort effort)
    {
        (Rates, this.initial) = (rates, initial);
        var classes = new StrongComponents(rates);
        var isOpen = new bool[classes.Count];
        for (int from = 0; from < initial.Length; from++)
        {
            for (int k = rates.RowStarts[from]; k < rates.RowStarts[from + 1]; k++)
                isOpen[classes.Of[from]] |= classes.Of[rates.Columns[k]] != classes.Of[from];
        }

        bool[] reached = Array.ConvertAll(initial, weight => weight > 0);
        (int[] members, int[] starts) = classes.Group([.. Reachable.InOrder(reached, [rates])]);
        for (int c = 0; c < classes.Count; c++)
        {
            if (!isOpen[c] && starts[c + 1] > starts[c])
                Ends.Add(members[starts[c]..starts[c + 1]]);
        }
        for (int state = 0; state < initial.Length; state++)
        {
            if (reached[state] && isOpen[classes.Of[state]])
                passing.Add(state);
        }
        balance = new(() => new Balance(Restarting(), passing.Count, effort));
    }

    public readonly RateMatrix Rates;

    /// <summary>The closed classes that can be reached, each with the state nearest to the start first.</summary>
    public readonly List<int[]> Ends = [];

    /// <summary>Whether every path ends among the marked states.</summary>
    public bool AlwaysEndsIn(bool[] states) => Ends.TrueForAll(end => Array.TrueForAll(end, state => states[state]));

    /// <summary>
    /// The expected time in each state, with zero for those of closed classes. Null if the budget does not reach it.
    /// </summary>
    public double[]? Times()
    {
        var times = new double[initial.Length];
        if (passing.Count == 0)
            return times;
        if (balance.Value.Weights is not double[] weights)
            return null;
        for (int i = 0; i < passing.Count; i++)
            times[passing[i]] = weights[i] / weights[^1];
        return times;
    }

    /// <summary>
    /// The totals of earnings over <see cref="Times"/>, or null if the budget does not reach them. They are not finite if the
    /// passage is too long for a double.
    /// </summary>
    public Bounded[]? Earned(params double[][] earnings) => RewardRates.Total(earnings, Sums);

    /// <summary>
    /// How often each state is entered, the start included. For a closed class, that is the probability of entering there.
    /// </summary>
    public double[]? Entries()
    {
        if (Times() is not double[] times)
            return null;
        double[] entries = [.. initial];
        for (int from = 0; from < times.Length; from++)
        {
            for (int k = Rates.RowStarts[from]; k < Rates.RowStarts[from + 1]; k++)
                entries[Rates.Columns[k]] += times[from] * Rates.Values[k];
        }
        return entries;
    }

    /// <summary>
    /// The expected worth of the state by which the chain enters a closed class, or null as for <see cref="Earned"/>.
    /// </summary>
    /// <param name="worths">None is negative, and each is zero outside the closed classes.</param>
    public double[]? SumsOnEntry(double[][] worths)
    {
        double[]? sums = Sums(Array.ConvertAll(worths, worth => RewardRates.OfEntering(Rates, worth)));
        for (int i = 0; i < sums?.Length; i++)
            sums[i] += RewardRates.Over(initial, worths[i]);
        return sums;
    }

    private double[]? Sums(double[][] earnings)
    {
        if (passing.Count == 0)
            return new double[earnings.Length];
        var parts = new double[earnings.Length + 1][];
        for (int part = 0; part < parts.Length; part++)
            parts[part] = new double[passing.Count + 1];
        for (int part = 0; part < earnings.Length; part++)
        {
            for (int i = 0; i < passing.Count; i++)
                parts[part][i] = earnings[part][passing[i]];
        }
        parts[^1][^1] = 1;
        return balance.Value.Sums(parts) is double[] sums ? Array.ConvertAll(sums[..^1], sum => sum / sums[^1]) : null;
    }

    // One last state stands for all the closed classes. Its rates are the initial probabilities,
    // so a unit of time there is one start.
    private RateMatrix Restarting()
    {
        int restart = passing.Count, count = 0;
        var places = new int[initial.Length];
        Array.Fill(places, restart);
        for (int i = 0; i < restart; i++)
            places[passing[i]] = i;

        int room = Rates.EntryCount + initial.Length - initial.AsSpan().Count(0);
        (int[] starts, int[] columns, double[] values) = (new int[restart + 2], new int[room], new double[room]);
        for (int i = 0; i < restart; starts[++i] = count)
        {
            double ending = 0;
            for (int k = Rates.RowStarts[passing[i]]; k < Rates.RowStarts[passing[i] + 1]; k++)
            {
                if (places[Rates.Columns[k]] == restart)
                    ending += Rates.Values[k];
                else
                    (columns[count], values[count++]) = (places[Rates.Columns[k]], Rates.Values[k]);
            }
            if (ending > 0)
                (columns[count], values[count++]) = (restart, ending);
        }
        for (int i = 0; i < restart; i++)
        {
            if (initial[passing[i]] > 0)
                (columns[count], values[count++]) = (i, initial[passing[i]]);
        }
        starts[^1] = count;
        Array.Resize(ref columns, count);
        Array.Resize(ref values, count);
        return new RateMatrix(starts, columns, values);
    }
}
