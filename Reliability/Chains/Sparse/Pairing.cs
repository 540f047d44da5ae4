using MssPinn.Reliability.Chains.Matrices;

namespace MssPinn.Reliability.Chains.Sparse;

/// <summary>Puts states that exchange probability quickly into groups, mostly pairs.</summary>
internal static class Pairing
{
    // A partner is worth having if it takes this share of what the best one would.
    private const double LeastQuality = 0.3;

    /// <param name="rates">The chain.</param>
    /// <param name="classes">Each state's strong component. No group spans two.</param>
    /// <param name="weights">A positive guess at the states' relative probabilities.</param>
    /// <returns>Each state's group, and how many there are.</returns>
    public static (int[] Groups, int Count) Groups(RateMatrix rates, int[] classes, double[] weights)
    {
        int size = rates.StateCount, count = 0;
        int[] leaders = Pair(rates, classes, weights), numbers = new int[size], groups = new int[size];
        Array.Fill(numbers, -1);
        for (int state = 0; state < size; state++)
            groups[state] = numbers[leaders[state]] >= 0 ? numbers[leaders[state]] : numbers[leaders[state]] = count++;
        return (groups, count);
    }

    /// <returns>For each state, one that stands for its group.</returns>
    private static int[] Pair(RateMatrix rates, int[] classes, double[] weights)
    {
        var leaders = new int[rates.StateCount];
        Array.Fill(leaders, -1);
        for (int state = 0; state < leaders.Length; state++)
        {
            if (leaders[state] >= 0)
                continue;
            (int State, double Quality) best = (state, 0), free = (state, 0);
            for (int k = rates.RowStarts[state]; k < rates.RowStarts[state + 1]; k++)
            {
                int other = rates.Columns[k];
                if (classes[other] != classes[state])
                    continue;

                // The flow between the two, against all that flows out of each (Notay's measure of a pair).
                double exchange = weights[state] * rates.Values[k] + weights[other] * rates.Weight(other, state);
                double quality = exchange / (weights[state] * rates.RowSums[state])
                    + exchange / (weights[other] * rates.RowSums[other]);
                if (quality > best.Quality)
                    best = (other, quality);
                if (quality > free.Quality && leaders[other] < 0)
                    free = (other, quality);
            }
            if (free.Quality >= LeastQuality * best.Quality)
                leaders[state] = leaders[free.State] = state;
            else
                leaders[state] = leaders[best.State];
        }
        return leaders;
    }
}
