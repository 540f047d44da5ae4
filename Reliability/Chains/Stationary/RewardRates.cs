using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Matrices;

namespace MssPinn.Reliability.Chains.Stationary;

/// <summary>
/// What each state earns for each unit of time. The solvers never subtract, so they take gains and losses apart.
/// </summary>
internal static class RewardRates
{
    /// <summary>
    /// The relative error of every long-run probability, time and sum of one sign. Each is a ratio of two results of
    /// <see cref="Balance"/>, or a sum of products of two such ratios.
    /// </summary>
    public const double Accuracy = 5 * Balance.Accuracy;

    public static Bounded Bound(double value) => new(value, Accuracy * Math.Abs(value));

    /// <summary>One for each marked state.</summary>
    public static double[] In(bool[] states) => Array.ConvertAll(states, isMarked => isMarked ? 1.0 : 0);

    /// <summary>For each state, its rates into others, each times what it is worth to enter that one.</summary>
    public static double[] OfEntering(RateMatrix rates, double[] worth)
    {
        var earnings = new double[rates.StateCount];
        for (int from = 0; from < earnings.Length; from++)
        {
            for (int k = rates.RowStarts[from]; k < rates.RowStarts[from + 1]; k++)
                earnings[from] += rates.Values[k] * worth[rates.Columns[k]];
        }
        return earnings;
    }

    /// <summary>Totals of earnings of either sign, from a solver of those that are not negative.</summary>
    /// <returns>Null if the solver gives null.</returns>
    public static Bounded[]? Total(double[][] earnings, Func<double[][], double[]?> solve)
    {
        var parts = new List<(int Owner, int Sign, double[] Amounts)>();
        for (int i = 0; i < earnings.Length; i++)
        {
            if (Array.Exists(earnings[i], amount => amount > 0))
                parts.Add((i, 1, Array.ConvertAll(earnings[i], amount => Math.Max(0, amount))));
            if (Array.Exists(earnings[i], amount => amount < 0))
                parts.Add((i, -1, Array.ConvertAll(earnings[i], amount => Math.Max(0, -amount))));
        }
        var totals = new Bounded[earnings.Length];
        if ((parts.Count == 0 ? [] : solve([.. parts.ConvertAll(part => part.Amounts)])) is not double[] sums)
            return null;
        for (int i = 0; i < parts.Count; i++)
            totals[parts[i].Owner] += Bound(parts[i].Sign * sums[i]);
        return totals;
    }

    /// <summary>The total of earnings over a weight for each state.</summary>
    public static double Over(double[] weights, double[] earnings)
    {
        double sum = 0;
        for (int state = 0; state < weights.Length; state++)
            sum += earnings[state] == 0 ? 0 : weights[state] * earnings[state];
        return sum;
    }
}
