using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Matrices;

/// <summary>Collects a caller's entries of a generator, and refuses a matrix that is not one.</summary>
internal sealed class GeneratorBuilder
{
    // Far above the rounding of a row's sum in any order, and admits numbers that were written to ten digits.
    private const double DiagonalTolerance = 1e-9;

    private const string RaiseLimit = "If that is intended and memory allows, raise MatrixOptions.MaxStates.";

    private readonly RateMatrixBuilder rates = new();
    private readonly int stateCount;
    private readonly long mostTransitions;
    private double[]? diagonal;

    public GeneratorBuilder(int stateCount, int maxStates)
    {
        if (stateCount < 1)
            throw new ModelException(Invariant($"a chain needs at least one state, not {stateCount}."));
        if (stateCount > maxStates)
            throw new ModelException(Invariant($"the matrix has more than {maxStates:N0} states. {RaiseLimit}"));
        this.stateCount = stateCount;
        mostTransitions = Limits.ChainBytes(maxStates) / Limits.TransitionBytes;
    }

    public static RateMatrix FromRows(
        ReadOnlySpan<int> rowStarts, ReadOnlySpan<int> columns, ReadOnlySpan<double> rates, int maxStates)
    {
        CheckLayout(rowStarts, columns.Length, rates.Length);
        var generator = new GeneratorBuilder(rowStarts.Length - 1, maxStates);
        for (int row = 0; row < rowStarts.Length - 1; row++)
        {
            for (int k = rowStarts[row]; k < rowStarts[row + 1]; k++)
                generator.Add(row, columns[k], rates[k]);
        }
        return generator.Build();
    }

    public void Add(int from, int to, double rate)
    {
        if ((uint)from >= stateCount || (uint)to >= stateCount)
            throw Fault(from, to, Invariant($"lies outside the matrix; the states are 0 to {stateCount - 1}."));
        if (!double.IsFinite(rate))
            throw Fault(from, to, $"is {(double.IsNaN(rate) ? "not a number" : "infinite")}; a rate must be finite.");
        if (from != to && rate < 0)
            throw Fault(from, to, Invariant($"is negative ({rate}); a rate must be zero or more."));
        if (from == to && rate > 0)
        {
            throw Fault(from, to, Invariant($"is positive ({rate}), but a generator's diagonal is minus the sum of its row. ")
                + "The matrix must hold rates, not the probabilities of steps.");
        }

        if (from == to && rate < 0)
            (diagonal ??= new double[stateCount])[from] += rate;
        rates.Add(from, to, rate);
        if (rates.Count > mostTransitions)
            throw new ModelException(Invariant($"the matrix has more than {mostTransitions:N0} transitions. {RaiseLimit}"));
    }

    public RateMatrix Build()
    {
        RateMatrix matrix = rates.Build(stateCount);
        if (Array.IndexOf(matrix.RowSums, double.PositiveInfinity) is >= 0 and int overflowing)
            throw new ModelException(Invariant($"the rates out of state {overflowing} are too large to add up."));
        if (FirstUnbalancedRow(matrix) is not int row)
            return matrix;
        string advice = FirstUnbalancedRow(matrix.Transposed) is null
            ? "The columns sum to zero, so the matrix is transposed: each row must hold the rates out of one state."
            : "Each row must sum to zero; or leave the whole diagonal out.";
        throw Fault(row, row, Invariant($"is {diagonal![row]}, but the rest of its row sums to {matrix.RowSums[row]}. {advice}"));
    }

    private static void CheckLayout(ReadOnlySpan<int> rowStarts, int columnCount, int rateCount)
    {
        if (columnCount != rateCount)
            throw new ModelException(Invariant($"there are {columnCount:N0} columns for {rateCount:N0} rates; give one each."));
        if (rowStarts is not [0, .., int end] || end != rateCount)
        {
            throw new ModelException(Invariant(
                $"rowStarts must begin with 0, have an item for each state, and then end with the {rateCount:N0} entries."));
        }
        for (int row = 1; row < rowStarts.Length; row++)
        {
            if (rowStarts[row] < rowStarts[row - 1])
                throw new ModelException(Invariant($"rowStarts must not decrease, but does at item {row}."));
        }
    }

    private static ModelException Fault(int from, int to, string cause) => new(Invariant($"the entry ({from}, {to}) {cause}"));

    private int? FirstUnbalancedRow(RateMatrix matrix)
    {
        for (int row = 0; diagonal is not null && row < stateCount; row++)
        {
            if (Math.Abs(diagonal[row] + matrix.RowSums[row]) > DiagonalTolerance * Math.Min(-diagonal[row], matrix.RowSums[row]))
                return row;
        }
        return null;
    }
}
