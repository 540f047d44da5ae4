using MssPinn.Reliability.Chains.Matrices;

namespace MssPinn.Reliability.Chains.Sparse;

/// <summary>A smaller chain whose states are groups, mostly pairs, of states that exchange probability quickly.</summary>
internal sealed class Coarsening
{
    private const int BalancingSweeps = 12;

    private Coarsening(RateMatrix rates, int[] classes, double[] weights)
    {
        int size = rates.StateCount;
        (Groups, int count) = Pairing.Groups(rates, classes, weights);
        (Weights, Classes, Shares) = (new double[count], new int[count], new double[size]);
        for (int state = 0; state < size; state++)
        {
            Weights[Groups[state]] += weights[state];
            Classes[Groups[state]] = classes[state];
        }
        for (int state = 0; state < size; state++)
            Shares[state] = weights[state] / Weights[Groups[state]];
        Rates = rates.Mapped(Groups, count, Shares);
    }

    /// <summary>Each state's group.</summary>
    public readonly int[] Groups;

    /// <summary>Each state's share of its group's probability, once the group is in balance.</summary>
    public readonly double[] Shares;

    public readonly RateMatrix Rates;

    public readonly int[] Classes;

    /// <summary>Each group's probability, to start the next level's balancing from.</summary>
    public readonly double[] Weights;

    /// <param name="rates">The chain.</param>
    /// <param name="classes">Each state's strong component. No group spans two.</param>
    /// <param name="weights">A positive guess at the states' relative probabilities, which is improved in place.</param>
    /// <param name="slowRate">Transitions slower than this have no time to reach balance.</param>
    /// <returns>Null if the chain would hardly shrink.</returns>
    public static Coarsening? TryBuild(RateMatrix rates, int[] classes, double[] weights, double slowRate)
    {
        RateMatrix inflows = rates.Transposed;
        for (int step = 0; step < BalancingSweeps * weights.Length; step++)
        {
            int place = step % weights.Length, state = step / weights.Length % 2 == 0 ? place : weights.Length - 1 - place;
            double inflow = slowRate * weights[state];
            for (int k = inflows.RowStarts[state]; k < inflows.RowStarts[state + 1]; k++)
                inflow += inflows.Values[k] * weights[inflows.Columns[k]];
            weights[state] = Math.Clamp(inflow / (slowRate + rates.RowSums[state]), 1e-100, 1e100);
        }
        var coarsening = new Coarsening(rates, classes, weights);
        return coarsening.Rates.StateCount < 0.9 * rates.StateCount ? coarsening : null;
    }
}
