using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Matrices;

namespace MssPinn.Reliability.Chains.Stationary;

/// <summary>
/// The limit of a chain with constant rates: the stationary distribution of each closed class of states, weighted by the
/// probability of ending in it. Not safe for several threads.
/// </summary>
internal sealed class SteadyState(RateMatrix rates, double[] initial, LongRunEffort effort)
{
    private readonly Dictionary<int[], ClosedClass> classes = [];

    /// <summary>The way into the closed classes.</summary>
    public readonly Passage Passage = new(rates, initial, effort);

    /// <summary>What is earned for each unit of time in the long run, or null if the budget ends first.</summary>
    public Bounded[]? Averages(params double[][] earnings) => RewardRates.Total(earnings, parts => IfFinite(Sums(parts)));

    /// <summary>Each state's probability, to <see cref="RewardRates.Accuracy"/>, or null if the budget ends first.</summary>
    public double[]? Probabilities()
    {
        if ((Passage.Ends.Count == 1 ? [] : Passage.Entries()) is not double[] entries)
            return null;
        var probabilities = new double[initial.Length];
        foreach (int[] end in Passage.Ends)
        {
            (int[] states, double[]? weights) = end.Length == 1
                ? (end, [1])
                : (ClassOf(end).States, ClassOf(end).Balance.Weights);
            if (weights is null)
                return null;
            double share = (Passage.Ends.Count == 1 ? 1 : states.Sum(state => entries[state])) / weights.Sum();
            for (int i = 0; i < states.Length; i++)
                probabilities[states[i]] = share * weights[i];
        }
        return IfFinite(probabilities);
    }

    private static double[]? IfFinite(double[]? values) =>
        values is not null && Array.TrueForAll(values, double.IsFinite) ? values : null;

    private double[]? Sums(double[][] earnings)
    {
        var limits = new List<double[]>();
        foreach (int[] end in Passage.Ends)
        {
            bool isUniform = Array.TrueForAll(earnings, part => Array.TrueForAll(end, state => part[state] == part[end[0]]));
            if ((isUniform ? Array.ConvertAll(earnings, part => part[end[0]]) : ClassOf(end).Averages(earnings)) is not { } limit)
                return null;
            limits.Add(limit);
        }
        if (limits.TrueForAll(limit => limit.AsSpan().SequenceEqual(limits[0])))
            return limits[0];

        double[][] worths = Array.ConvertAll(earnings, _ => new double[initial.Length]);
        for (int end = 0; end < limits.Count; end++)
        {
            foreach (int state in Passage.Ends[end])
            {
                for (int part = 0; part < worths.Length; part++)
                    worths[part][state] = limits[end][part];
            }
        }
        return Passage.SumsOnEntry(worths);
    }

    private ClosedClass ClassOf(int[] end)
    {
        if (classes.TryGetValue(end, out ClosedClass? known))
            return known;
        int[] states = [.. end];
        Array.Sort(states);
        return classes[end] = new(states, new Balance(Within(states), Array.BinarySearch(states, end[0]), effort));
    }

    private RateMatrix Within(int[] states)
    {
        if (states.Length == rates.StateCount)
            return rates;
        var within = new RateMatrixBuilder();
        for (int i = 0; i < states.Length; i++)
        {
            for (int k = rates.RowStarts[states[i]]; k < rates.RowStarts[states[i] + 1]; k++)
                within.Add(i, Array.BinarySearch(states, rates.Columns[k]), rates.Values[k]);
        }
        return within.Build(states.Length);
    }

    private sealed class ClosedClass(int[] states, Balance balance)
    {
        public readonly int[] States = states;
        public readonly Balance Balance = balance;

        private double? totalWeight;

        public double[]? Averages(double[][] earnings)
        {
            List<double[]> parts = [.. Array.ConvertAll(earnings, part => Array.ConvertAll(States, state => part[state]))];

            // Sweeps take two sums at a time, and those of up and down make the total without a third.
            bool areComplements = parts is [var a, var b] && Enumerable.Range(0, a.Length).All(i => a[i] + b[i] == 1);
            if (totalWeight is null && !areComplements)
                parts.Add(Array.ConvertAll(States, _ => 1.0));
            if (Balance.Sums([.. parts]) is not double[] sums)
                return null;
            double total = areComplements ? sums[0] + sums[1] : totalWeight ?? sums[^1];
            totalWeight = total;
            return Array.ConvertAll(sums[..earnings.Length], sum => sum / total);
        }
    }
}
