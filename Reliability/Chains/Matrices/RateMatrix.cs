namespace MssPinn.Reliability.Chains.Matrices;

/// <summary>
/// Non-negative weights between distinct states, in compressed rows with increasing columns. The diagonal of the generator
/// is implied, so rows sum to zero exactly and no method has to recover a small rate from a cancellation.
/// </summary>
internal sealed class RateMatrix
{
    private RateMatrix? transposed;

    /// <summary>
    /// Takes arrays that are already sorted, merged and free of self-loops. <see cref="RateMatrixBuilder"/> does that.
    /// </summary>
    public RateMatrix(int[] rowStarts, int[] columns, double[] values)
    {
        RowStarts = rowStarts;
        Columns = columns;
        Values = values;
        RowSums = new double[StateCount];
        for (int row = 0; row < RowSums.Length; row++)
        {
            for (int k = rowStarts[row]; k < rowStarts[row + 1]; k++)
                RowSums[row] += values[k];
            MaxRowSum = Math.Max(MaxRowSum, RowSums[row]);
        }
    }

    public readonly int[] RowStarts;

    public readonly int[] Columns;

    public readonly double[] Values;

    /// <summary>Each state's exit rate.</summary>
    public readonly double[] RowSums;

    public readonly double MaxRowSum;

    public int StateCount => RowStarts.Length - 1;

    public int EntryCount => Columns.Length;

    /// <summary>Row j lists the transitions into state j, which lets a product gather instead of scatter.</summary>
    public RateMatrix Transposed => transposed ??= Transpose();

    public static RateMatrix Empty(int stateCount) => new(new int[stateCount + 1], [], []);

    /// <summary>The weighted sum of matrices over the same states.</summary>
    public static RateMatrix Sum(int stateCount, IReadOnlyList<(double Factor, RateMatrix Matrix)> terms)
    {
        if (terms is [(1, var only)])
            return only;
        var sum = new RateMatrixBuilder();
        foreach ((double factor, RateMatrix matrix) in terms)
        {
            for (int from = 0; from < stateCount; from++)
            {
                for (int k = matrix.RowStarts[from]; k < matrix.RowStarts[from + 1]; k++)
                    sum.Add(from, matrix.Columns[k], factor * matrix.Values[k]);
            }
        }
        return sum.Build(stateCount);
    }

    /// <summary>Where an entry is stored; negative if there is none.</summary>
    public int IndexOf(int row, int column) =>
        Array.BinarySearch(Columns, RowStarts[row], RowStarts[row + 1] - RowStarts[row], column);

    public double Weight(int row, int column) => IndexOf(row, column) is >= 0 and int index ? Values[index] : 0;

    /// <summary>Adds factor · p · Q to the result, where Q is this matrix with its implied diagonal.</summary>
    public void AddFlow(double factor, ReadOnlySpan<double> p, Span<double> result)
    {
        for (int from = 0; from < p.Length; from++)
        {
            double mass = factor * p[from];
            result[from] -= mass * RowSums[from];
            for (int k = RowStarts[from]; k < RowStarts[from + 1]; k++)
                result[Columns[k]] += mass * Values[k];
        }
    }

    /// <summary>The state that a point between zero and a row's sum falls on, with the row's weights laid end to end.</summary>
    public int Target(int from, double point)
    {
        int k = RowStarts[from];
        while (k < RowStarts[from + 1] - 1 && (point -= Values[k]) > 0)
            k++;
        return Columns[k];
    }

    /// <summary>The same matrix with nothing leaving the marked states.</summary>
    public RateMatrix WithoutRows(bool[] removed)
    {
        var starts = new int[StateCount + 1];
        for (int row = 0; row < StateCount; row++)
            starts[row + 1] = starts[row] + (removed[row] ? 0 : RowStarts[row + 1] - RowStarts[row]);
        var columns = new int[starts[^1]];
        var values = new double[starts[^1]];
        for (int row = 0; row < StateCount; row++)
        {
            Array.Copy(Columns, RowStarts[row], columns, starts[row], starts[row + 1] - starts[row]);
            Array.Copy(Values, RowStarts[row], values, starts[row], starts[row + 1] - starts[row]);
        }
        return new(starts, columns, values);
    }

    /// <inheritdoc cref="Chain.Restricted"/>
    public RateMatrix Restricted(int[] places, int kept, int size)
    {
        int count = 0;
        for (int from = 0; from < places.Length; from++)
            count += (uint)places[from] < kept ? RowStarts[from + 1] - RowStarts[from] : 0;
        (int[] starts, int[] columns, double[] values) = (new int[size + 1], new int[count], new double[count]);
        (var leaving, var ends) = (new double[size - kept], new List<int>());
        count = 0;
        for (int from = 0; from < places.Length; from++)
        {
            if ((uint)places[from] >= kept)
                continue;
            for (int k = RowStarts[from]; k < RowStarts[from + 1]; k++)
            {
                int to = places[Columns[k]], end = Math.Max(0, to - kept);
                if ((uint)to < kept)
                    (columns[count], values[count++]) = (to, Values[k]);
                else if ((leaving[end] += Values[k]) > 0 && !ends.Contains(end))
                    ends.Add(end);
            }
            ends.Sort();
            foreach (int end in ends)
                (columns[count], values[count++], leaving[end]) = (kept + end, leaving[end], 0);
            ends.Clear();
            starts[places[from] + 1] = count;
        }
        starts.AsSpan(kept + 1).Fill(count);
        return new(starts, columns[..count], values[..count]);
    }

    /// <summary>The chain with its states renumbered, or merged where several get one number.</summary>
    /// <param name="numbers">Each state's new number.</param>
    /// <param name="count">How many new numbers there are.</param>
    /// <param name="shares">Each state's share of the one it merges into; 1 if null.</param>
    public RateMatrix Mapped(int[] numbers, int count, double[]? shares = null)
    {
        var mapped = new RateMatrixBuilder();
        for (int from = 0; from < StateCount; from++)
        {
            for (int k = RowStarts[from]; k < RowStarts[from + 1]; k++)
                mapped.Add(numbers[from], numbers[Columns[k]], (shares?[from] ?? 1) * Values[k]);
        }
        return mapped.Build(count);
    }

    private RateMatrix Transpose()
    {
        var starts = new int[StateCount + 1];
        foreach (int column in Columns)
            starts[column + 1]++;
        for (int row = 0; row < StateCount; row++)
            starts[row + 1] += starts[row];

        int[] next = starts[..^1];
        var columns = new int[EntryCount];
        var values = new double[EntryCount];
        for (int row = 0; row < StateCount; row++)
        {
            for (int k = RowStarts[row]; k < RowStarts[row + 1]; k++)
            {
                int slot = next[Columns[k]]++;
                columns[slot] = row;
                values[slot] = Values[k];
            }
        }
        return new(starts, columns, values);
    }
}
