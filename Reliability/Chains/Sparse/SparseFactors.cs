using System.Numerics;
using System.Runtime.Intrinsics;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Matrices;
using static MssPinn.Engine.LinearAlgebra.ComplexLanes;
using Pair = System.Runtime.Intrinsics.Vector128<double>;

namespace MssPinn.Reliability.Chains.Sparse;

/// <summary>
/// σI − Q = (I − L)(D − U) within each class of states. As in the method of Grassmann, Taksar and Heyman, a pivot is the
/// sum of what leaves its state and never a difference, so a slow rate keeps its digits beside a fast one.
/// </summary>
internal sealed class SparseFactors(Elimination plan)
{
    private readonly Pair[] entries = new Pair[plan.Columns.Length];
    private readonly Pair[] inversePivots = new Pair[plan.States.Length];
    private readonly Pair[] leaks = new Pair[plan.States.Length];
    private readonly Pair[] work = new Pair[plan.States.Length];

    public void Factor(RateMatrix rates, Complex shift)
    {
        int[] columns = plan.Columns, rowStarts = plan.RowStarts, upperStarts = plan.UpperStarts;
        int[] starts = plan.TransitionStarts, leavingStarts = plan.LeavingStarts;
        ((int Entry, int Target)[] transitions, double[] values) = (plan.Transitions, rates.Values);
        (Pair[] row, Pair[] factors, Pair[] inverses, Pair[] lost) = (work, entries, inversePivots, leaks);
        Array.Clear(row);
        for (int i = 0; i < row.Length; i++)
        {
            for (int k = starts[i], end = leavingStarts[i]; k < end; k++)
                row[transitions[k].Target] = Vector128.CreateScalar(values[transitions[k].Entry]);

            // What leaks out of the class, to the shift or to later classes.
            Pair leak = ComplexLanes.Of(shift);
            for (int k = leavingStarts[i], end = starts[i + 1]; k < end; k++)
                leak += Vector128.CreateScalar(values[transitions[k].Entry]);

            for (int e = rowStarts[i], diagonal = upperStarts[i]; e < diagonal; e++)
            {
                int via = columns[e];
                Pair share = factors[e] = Multiply(row[via], inverses[via]);
                row[via] = default;
                leak += Multiply(lost[via], share);
                for (int f = upperStarts[via], end = rowStarts[via + 1]; f < end; f++)
                    row[columns[f]] += Multiply(factors[f], share);
            }

            Pair pivot = lost[i] = leak;
            for (int e = upperStarts[i], end = rowStarts[i + 1]; e < end; e++)
            {
                pivot += factors[e] = row[columns[e]];
                row[columns[e]] = default;
            }
            (inverses[i], row[i]) = (Reciprocal(pivot), default);
        }
    }

    /// <summary>Replaces the right side b by the x with x(σI − Q) = b.</summary>
    public void Solve(RateMatrix rates, Span<Complex> rightSide)
    {
        Span<Pair> b = ComplexLanes.Of(rightSide);
        int[] columns = plan.Columns, rowStarts = plan.RowStarts, upperStarts = plan.UpperStarts, states = plan.States;
        int[] starts = plan.TransitionStarts, leavingStarts = plan.LeavingStarts, classStarts = plan.ClassStarts;
        ((int Entry, int Target)[] transitions, double[] values) = (plan.Transitions, rates.Values);
        (Pair[] rest, Pair[] factors, Pair[] inverses) = (work, entries, inversePivots);
        for (int i = 0; i < rest.Length; i++)
            rest[i] = b[states[i]];
        for (int c = 1; c < classStarts.Length; c++)
        {
            int first = classStarts[c - 1], last = classStarts[c] - 1;
            for (int i = first; i <= last; i++)
            {
                Pair y = rest[i] = Underflow.Flush(Multiply(rest[i], inverses[i]));
                for (int e = upperStarts[i], end = rowStarts[i + 1]; e < end; e++)
                    rest[columns[e]] += Multiply(factors[e], y);
            }
            for (int i = last; i >= first; i--)
            {
                Pair x = b[states[i]] = Underflow.Flush(rest[i]);
                for (int e = rowStarts[i], end = upperStarts[i]; e < end; e++)
                    rest[columns[e]] += Multiply(factors[e], x);
                for (int k = leavingStarts[i], end = starts[i + 1]; k < end; k++)
                    rest[transitions[k].Target] += x * values[transitions[k].Entry];
            }
        }
    }
}
