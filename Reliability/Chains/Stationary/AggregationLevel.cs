using System.Runtime.CompilerServices;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Sparse;

namespace MssPinn.Reliability.Chains.Stationary;

/// <summary>
/// One chain of <see cref="MultilevelAggregation"/>. Sweeps balance the states that exchange probability quickly. The slow drift
/// between groups of them is left to a smaller chain of those groups, whose result scales each group as a whole.
/// </summary>
internal sealed class AggregationLevel
{
    // Weights add up to the first, which leaves five hundred decades for the rare states and room above for any rate.
    private const double TotalWeight = 1e200, LeastWeight = 1e-300;

    // Sweeps before the groups are chosen, since the choice goes by the flows.
    private const int SweepsBeforeGrouping = 3;

    // Row i lists the transitions into state i. Below the top level their rates change with every cycle.
    private readonly int[] rowStarts, sources;
    private readonly double[] rates, exitRates;
    private readonly int depth;

    private AggregationLevel? next;
    private int[] groups = [], entriesOfNext = [];
    private double[] groupWeights = [];

    public AggregationLevel(RateMatrix chain, int depth = 0)
    {
        RateMatrix inflows = chain.Transposed;
        (rowStarts, sources, rates, exitRates) = (inflows.RowStarts, inflows.Columns, inflows.Values, chain.RowSums);
        this.depth = depth;
        Weights = new double[chain.StateCount];
        Array.Fill(Weights, TotalWeight / chain.StateCount);
    }

    public readonly double[] Weights;

    /// <param name="regroups">Chooses the groups afresh, at this level and all below, by the present weights.</param>
    public void Cycle(bool regroups)
    {
        for (int sweep = regroups ? SweepsBeforeGrouping : 1; sweep > 0; sweep--)
            Sweep(forward: sweep % 2 == 1);
        if (regroups)
            Regroup();
        if (next is not null)
        {
            Restrict(next);
            next.Cycle(regroups);

            // Levels halve in size, so two visits to every other one make up for the crude groups at a bounded cost.
            if (depth % 2 == 1)
                next.Cycle(regroups: false);
            for (int state = 0; state < Weights.Length; state++)
                Weights[state] = Weights[state] / groupWeights[groups[state]] * next.Weights[groups[state]];
        }
        Sweep(forward: false);
    }

    public void Normalize()
    {
        double total = 0;
        foreach (double weight in Weights)
            total += weight;
        for (int state = 0; state < Weights.Length; state++)
            Weights[state] = Math.Max(LeastWeight, Weights[state] * (TotalWeight / total));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(bool forward)
    {
        double[] weights = Weights;
        for (int i = 0; i < weights.Length; i++)
        {
            int state = forward ? i : weights.Length - 1 - i;
            double inflow = 0;
            for (int k = rowStarts[state], end = rowStarts[state + 1]; k < end; k++)
                inflow += rates[k] * weights[sources[k]];
            weights[state] = Math.Max(LeastWeight, inflow / exitRates[state]);
        }
    }

    private void Regroup()
    {
        // One sweep balances two states exactly.
        next = null;
        if (Weights.Length <= 2)
            return;
        RateMatrix chain = new RateMatrix(rowStarts, sources, rates).Transposed;
        (groups, int count) = Pairing.Groups(chain, new int[Weights.Length], Weights);
        if (count == 1 || count == Weights.Length)
            return;

        RateMatrix ofGroups = chain.Mapped(groups, count);
        (next, groupWeights, entriesOfNext) = (new(ofGroups, depth + 1), new double[count], new int[sources.Length]);
        for (int state = 0; state < Weights.Length; state++)
        {
            for (int k = rowStarts[state]; k < rowStarts[state + 1]; k++)
                entriesOfNext[k] = ofGroups.Transposed.IndexOf(groups[state], groups[sources[k]]);
        }
    }

    // A group's rate is the flow out of its states over their weight. Flows within a group have no entry.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Restrict(AggregationLevel coarse)
    {
        Array.Clear(groupWeights);
        for (int state = 0; state < Weights.Length; state++)
            groupWeights[groups[state]] += Weights[state];
        groupWeights.CopyTo(coarse.Weights, 0);

        Array.Clear(coarse.rates);
        for (int k = 0; k < sources.Length; k++)
        {
            if (entriesOfNext[k] >= 0)
                coarse.rates[entriesOfNext[k]] += rates[k] * Weights[sources[k]];
        }
        Array.Clear(coarse.exitRates);
        for (int k = 0; k < coarse.sources.Length; k++)
            coarse.exitRates[coarse.sources[k]] += coarse.rates[k] /= groupWeights[coarse.sources[k]];
    }
}
