using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Chains.Matrices;

/// <summary>An entry of one of several matrices.</summary>
internal readonly struct MatrixEntry(int matrix, int from, int to, double value)
{
    public readonly int Matrix = matrix;
    public readonly int From = from;
    public readonly int To = to;
    public readonly double Value = value;
}

/// <summary>Numbers the entries of matrices over the same states, row by row, without copying them.</summary>
internal sealed class MatrixEntries(RateMatrix[] matrices, int stateCount)
{
    private int[]? rowStarts;

    public int Count { get; } = matrices.Sum(matrix => matrix.EntryCount);

    public MatrixEntry this[int index]
    {
        get
        {
            int[] starts = rowStarts ??= SumRowStarts();

            // The last row that starts at or before the entry, since empty rows start where the next one does.
            var search = new Bisection(stateCount);
            while (search.IsOpen)
                search.Narrow(starts[search.Middle] <= index);
            int row = search.Passed - 1;
            for (int m = 0, offset = index - starts[row]; ; m++)
            {
                RateMatrix matrix = matrices[m];
                int k = matrix.RowStarts[row] + offset;
                if (k < matrix.RowStarts[row + 1])
                    return new(m, row, matrix.Columns[k], matrix.Values[k]);
                offset = k - matrix.RowStarts[row + 1];
            }
        }
    }

    private int[] SumRowStarts()
    {
        if (matrices is [var only])
            return only.RowStarts;
        var starts = new int[stateCount];
        foreach (RateMatrix matrix in matrices)
        {
            for (int row = 0; row < stateCount; row++)
                starts[row] += matrix.RowStarts[row];
        }
        return starts;
    }
}
