using System.Numerics;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Sparse;
using static MssPinn.Reliability.Methods.GaussNewton.HiddenLayer;

namespace MssPinn.Reliability.Methods.GaussNewton;

/// <summary>Finds the output weights that have a given tested residual, when Q is constant.</summary>
internal sealed class ConstantRateStep
{
    /// <summary>How many systems of a large chain are solved side by side, whatever the number of threads.</summary>
    public const int SharedGroupSize = 2;

    private const int BlockSize = 64;

    private readonly ShiftedSystem system;
    private readonly StateParts parts;
    private readonly ShiftedProblem[] problems;
    private readonly double[]?[] scratch;

    public ConstantRateStep(ShiftedSystem system, StateParts parts)
    {
        (this.system, this.parts, scratch) = (system, parts, new double[parts.SpinningPool.Threads][]);
        problems = new ShiftedProblem[parts.StateCount < StateParts.FewestStatesToShare ? 1 : SharedGroupSize];
        for (int i = 0; i < problems.Length; i++)
            problems[i] = new(parts.StateCount);
    }

    public int GroupSize => problems.Length;

    /// <summary>Replaces a tested residual by the weights that have it.</summary>
    /// <param name="decoupling">That of the window's clock.</param>
    /// <param name="length">The window's length.</param>
    /// <param name="rows">A row for each state.</param>
    /// <param name="tolerance">About how much of the residual iterative solves may leave.</param>
    /// <returns>False if they fell short.</returns>
    public bool Solve(Decoupling decoupling, double length, double[] rows, double tolerance)
    {
        Decoupling.SchurBlock[] solved = [], next = [];
        Action<StatePart> passOn = PassOn;
        foreach (Decoupling.SchurBlock[] group in decoupling.Groups)
        {
            (solved, next) = (next, group);
            parts.Run(passOn);
            for (int i = 0; i < group.Length; i++)
                (problems[i].Shift, problems[i].Tolerance) = (group[i].Shift / length, tolerance / (group[i].Gain * length));
            if (!system.Solve(problems, group.Length, parts.SpinningPool))
                return false;
        }
        (solved, next) = (next, []);
        parts.Run(passOn);
        return true;

        // All that happens to a state between two groups is done in one visit, since a large chain's rows outgrow the cache.
        void PassOn(StatePart part)
        {
            int count = part.End - part.First;
            Span<double> own = rows.AsSpan(part.First * Width, count * Width);
            if (solved.Length == 0)
                Transform(own, decoupling.Forward, part.Worker);
            for (int i = 0; i < solved.Length; i++)
                KeepSolution(problems[i].Values.AsSpan(part.First, count), solved[i], own);
            for (int i = 0; i < next.Length; i++)
                SetRightSide(own, decoupling.Coupling, next[i], length, problems[i].Values.AsSpan(part.First, count));
            if (next.Length == 0)
                Transform(own, decoupling.Backward, part.Worker);
        }
    }

    /// <summary>The block's columns, less what the columns that are already solved put into them.</summary>
    private static void SetRightSide(
        ReadOnlySpan<double> rows, Matrix coupling, Decoupling.SchurBlock block, double length, Span<Complex> rightSide)
    {
        (int first, int last, double mixReal, double mixImaginary) =
            (block.First, block.Last, block.Mix.Real, block.Mix.Imaginary);
        int skipped = (last + 1) / Vector<double>.Count;
        ReadOnlySpan<Vector<double>> upper = Vectors.Lanes(coupling.Row(first))[skipped..];
        ReadOnlySpan<Vector<double>> lower = Vectors.Lanes(coupling.Row(last))[skipped..][..upper.Length];
        ReadOnlySpan<Vector<double>> all = Vectors.Lanes(rows);
        double perLength = 1 / length;
        for (int state = 0; state < rightSide.Length; state++)
        {
            ReadOnlySpan<Vector<double>> solved = all.Slice(state * (Width / Vector<double>.Count) + skipped, upper.Length);
            Vector<double> intoFirst = default, intoLast = default;
            for (int i = 0; i < upper.Length; i++)
            {
                intoFirst = Fused.MultiplyAdd(upper[i], solved[i], intoFirst);
                intoLast = Fused.MultiplyAdd(lower[i], solved[i], intoLast);
            }
            double a = rows[state * Width + first] - Vector.Sum(intoFirst), b = rows[state * Width + last] - Vector.Sum(intoLast);
            rightSide[state] = new((a + mixReal * b) * perLength, mixImaginary * b * perLength);
        }
    }

    private static void KeepSolution(ReadOnlySpan<Complex> solution, Decoupling.SchurBlock block, Span<double> rows)
    {
        (int first, int last, double mixReal) = (block.First, block.Last, block.Mix.Real);
        double perImaginary = block.IsPair ? 1 / block.Mix.Imaginary : 0;
        for (int state = 0; state < solution.Length; state++)
        {
            double second = rows[state * Width + last] = solution[state].Imaginary * perImaginary;
            rows[state * Width + first] = solution[state].Real - mixReal * second;
        }
    }

    private void Transform(Span<double> rows, Matrix map, int worker)
    {
        double[] copy = scratch[worker] ??= new double[Math.Min(parts.StateCount, BlockSize) * Width];
        for (int first = 0; first < rows.Length; first += copy.Length)
        {
            Span<double> block = rows.Slice(first, Math.Min(copy.Length, rows.Length - first));
            block.CopyTo(copy);
            map.MultiplyRows(copy.AsSpan(0, block.Length), block);
        }
    }
}
