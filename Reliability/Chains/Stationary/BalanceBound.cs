using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Matrices;

namespace MssPinn.Reliability.Chains.Stationary;

/// <summary>
/// Proves how near some weights are to the stationary distribution, however stiff the chain. What their flows lack of balance is
/// sent along a spanning tree of the heaviest flows, which makes them exact for a chain whose rates differ by small fractions.
/// By the Markov chain tree theorem each probability is a ratio of sums of products of rates, in which no rate comes twice. So
/// its relative error is at most twice the sum of those fractions.
/// </summary>
internal static class BalanceBound
{
    // A smaller flow may have lost digits to underflow.
    private const double LeastFlow = 1e-290;

    /// <returns>The largest relative error of any state's share of the weights. It may be infinite, but is never NaN.</returns>
    public static double Of(RateMatrix rates, double[] weights)
    {
        var surpluses = new LongSum[weights.Length];
        for (int from = 0; from < weights.Length; from++)
        {
            for (int k = rates.RowStarts[from]; k < rates.RowStarts[from + 1]; k++)
            {
                double flow = weights[from] * rates.Values[k];
                if (!(flow > LeastFlow && double.IsFinite(flow)))
                    return double.PositiveInfinity;
                surpluses[from].Add(-flow);
                surpluses[rates.Columns[k]].Add(flow);
            }
        }

        // Rounding the flows was itself such a change, of the rates out of every state.
        double fractions = weights.Length * Roundoff.Unit;
        (List<int> order, int[] parents, double[] links) = HeaviestTree(rates, weights);
        for (int i = order.Count - 1; i > 0; i--)
        {
            int state = order[i];
            fractions += surpluses[state].Magnitude / links[state];
            surpluses[parents[state]].Add(surpluses[state]);
        }
        return fractions < 0.5 ? 2 * fractions / (1 - (2 * fractions)) : double.PositiveInfinity;
    }

    // Prim's algorithm, on transitions in either direction. From the heaviest state, each branch is the light side of its link.
    private static (List<int> Order, int[] Parents, double[] Links) HeaviestTree(RateMatrix rates, double[] weights)
    {
        var order = new List<int>(weights.Length);
        var parents = new int[weights.Length];
        var links = new double[weights.Length];
        var isInTree = new bool[weights.Length];
        var candidates = new PriorityQueue<int, double>();
        candidates.Enqueue(Array.IndexOf(weights, weights.Max()), 0);
        RateMatrix inflows = rates.Transposed;
        while (candidates.TryDequeue(out int state, out _))
        {
            if (isInTree[state])
                continue;
            isInTree[state] = true;
            order.Add(state);
            for (int k = rates.RowStarts[state]; k < rates.RowStarts[state + 1]; k++)
                Offer(state, rates.Columns[k], weights[state] * rates.Values[k]);
            for (int k = inflows.RowStarts[state]; k < inflows.RowStarts[state + 1]; k++)
                Offer(state, inflows.Columns[k], weights[inflows.Columns[k]] * inflows.Values[k]);
        }
        return (order, parents, links);

        void Offer(int parent, int state, double flow)
        {
            if (isInTree[state] || flow <= links[state])
                return;
            (parents[state], links[state]) = (parent, flow);
            candidates.Enqueue(state, -flow);
        }
    }

    /// <summary>
    /// A sum to twice the usual digits, since the fast flows within a branch must cancel and leave the slow ones.
    /// </summary>
    private struct LongSum
    {
        private double high, low, lost;

        /// <summary>At least the size of the exact sum.</summary>
        public readonly double Magnitude => Math.Abs(high + low) + lost;

        // Knuth's two-sum. Only the addition to the low part rounds.
        public void Add(double term)
        {
            double sum = high + term, taken = sum - high;
            low += high - (sum - taken) + (term - taken);
            lost += Roundoff.Unit * Math.Abs(low);
            high = sum;
        }

        public void Add(LongSum other)
        {
            Add(other.high);
            Add(other.low);
            lost += other.lost;
        }
    }
}
