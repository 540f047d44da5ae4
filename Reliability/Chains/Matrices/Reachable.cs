namespace MssPinn.Reliability.Chains.Matrices;

/// <summary>Breadth-first search over transitions.</summary>
internal static class Reachable
{
    /// <summary>The states that can be reached from those of positive weight, without leaving a final one.</summary>
    public static bool[] From(double[] weights, List<RateMatrix> matrices, bool[]? final = null)
    {
        bool[] reached = Array.ConvertAll(weights, weight => weight > 0);
        InOrder(reached, matrices, final);
        return reached;
    }

    /// <summary>The fewest transitions that lead to each state from one of positive weight, and zero if none do.</summary>
    public static int[] Depths(double[] weights, RateMatrix rates)
    {
        (int[] depths, int[] order, int found) = (new int[weights.Length], new int[weights.Length], 0);
        for (int state = 0; state < weights.Length; state++)
        {
            if (weights[state] > 0)
                order[found++] = state;
        }
        for (int next = 0; next < found; next++)
        {
            foreach (int to in rates.Columns.AsSpan(rates.RowStarts[order[next]]..rates.RowStarts[order[next] + 1]))
            {
                if (depths[to] == 0 && !(weights[to] > 0))
                    depths[order[found++] = to] = depths[order[next]] + 1;
            }
        }
        return depths;
    }

    /// <summary>Marks all that can be reached from the marked states, and lists them all, nearest first.</summary>
    public static List<int> InOrder(bool[] reached, List<RateMatrix> matrices, bool[]? final = null)
    {
        var order = new List<int>();
        for (int state = 0; state < reached.Length; state++)
        {
            if (reached[state])
                order.Add(state);
        }
        for (int next = 0; next < order.Count; next++)
        {
            int from = order[next];
            if (final is not null && final[from])
                continue;
            foreach (RateMatrix matrix in matrices)
            {
                for (int k = matrix.RowStarts[from]; k < matrix.RowStarts[from + 1]; k++)
                {
                    if (!reached[matrix.Columns[k]])
                        order.Add(matrix.Columns[k]);
                    reached[matrix.Columns[k]] = true;
                }
            }
        }
        return order;
    }
}
