namespace MssPinn.Reliability.Chains.Matrices;

/// <summary>Collects transitions in any order. Two between the same states add; self-loops and zeros leave Q unchanged.</summary>
internal sealed class RateMatrixBuilder
{
    private const int LongestInsertionSort = 16;

    private readonly ChunkedList<(int From, int To, double Weight)> entries = new();

    public int Count => entries.Count;

    /// <summary>A negative target counts from the end, for a state that is to follow all those yet to be found.</summary>
    public void Add(int from, int to, double weight)
    {
        if (from != to && weight != 0)
            entries.Add((from, to, weight));
    }

    public RateMatrix Build(int stateCount)
    {
        var starts = new int[stateCount + 1];
        for (int k = 0; k < entries.Count; k++)
            starts[entries[k].From + 1]++;
        for (int row = 0; row < stateCount; row++)
            starts[row + 1] += starts[row];

        int[] next = starts[..^1];
        var columns = new int[entries.Count];
        var values = new double[entries.Count];
        for (int k = 0; k < entries.Count; k++)
        {
            (int from, int to, double weight) = entries[k];
            columns[next[from]] = to < 0 ? stateCount + to : to;
            values[next[from]++] = weight;
        }

        int kept = 0;
        for (int row = 0; row < stateCount; row++)
        {
            int first = starts[row], end = next[row];
            SortRow(columns, values, first, end);
            starts[row] = kept;
            for (int k = first; k < end; k++)
            {
                if (kept > starts[row] && columns[kept - 1] == columns[k])
                    values[kept - 1] += values[k];
                else
                    (columns[kept], values[kept++]) = (columns[k], values[k]);
            }
        }
        starts[stateCount] = kept;
        Array.Resize(ref columns, kept);
        Array.Resize(ref values, kept);
        return new(starts, columns, values);
    }

    // Nearly all rows are short, and the general sort takes longer to compile than a small model does to solve.
    private static void SortRow(int[] columns, double[] values, int first, int end)
    {
        if (end - first > LongestInsertionSort)
        {
            Array.Sort(columns, values, first, end - first);
            return;
        }
        for (int next = first + 1; next < end; next++)
        {
            for (int k = next; k > first && columns[k - 1] > columns[k]; k--)
                (columns[k - 1], columns[k], values[k - 1], values[k]) = (columns[k], columns[k - 1], values[k], values[k - 1]);
        }
    }
}
