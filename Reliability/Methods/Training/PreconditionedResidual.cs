using MssPinn.Engine;
using MssPinn.Engine.Autodiff;
using MssPinn.Engine.LinearAlgebra;

namespace MssPinn.Reliability.Methods.Training;

/// <summary>One state's entry of the preconditioned residual at one point, as a linear function of the distribution.</summary>
/// <param name="resolvent">M = (I − Q/κ)⁻¹ at the point, with Q in the units of the network's input.</param>
/// <param name="pace">κ.</param>
/// <param name="state">Whose entry it is.</param>
/// <param name="weight">One over that state's scale.</param>
internal readonly struct ResidualEntry(Matrix resolvent, double pace, int state, double weight)
{
    public readonly Matrix Resolvent = resolvent;
    public readonly double Pace = pace;
    public readonly int State = state;
    public readonly double Weight = weight;

    /// <summary>What one state's probability and slope add. (p′ − p·Q)·M/κ is p′·M/κ + p·(I − M), which needs no Q.</summary>
    public double Effect(int from, Dual<double> p)
    {
        double m = Resolvent[from, State];
        return Weight * ((p.Derivative * m / Pace) + (p.Value * ((from == State ? 1 : 0) - m)));
    }
}

/// <summary>
/// The Kolmogorov residual at a set of points, weighted so that it is about as large as the relative error that it causes.
/// It is linear in a network's outputs and their slopes, with coefficients that are worked out once, in double precision.
/// </summary>
/// <remarks>
/// An error e obeys e′ − e·Q = r. Where e varies at a pace κ, that makes it r·(κI − Q)⁻¹. Without this weight, a stiff chain's
/// fit would spend itself on residuals that repair wipes out at once.
/// </remarks>
/// <param name="points">The number of points.</param>
/// <param name="columns">The entries of the residual at each.</param>
/// <param name="outputs">The network's outputs.</param>
internal sealed class PreconditionedResidual(int points, int columns, int outputs)
{
    private readonly Matrix byValue = new(points, columns * outputs), bySlope = new(points, columns * outputs);

    /// <summary>Sets the part that one output has in one entry.</summary>
    /// <param name="point">The point.</param>
    /// <param name="column">The entry's column there.</param>
    /// <param name="output">The output.</param>
    /// <param name="size">The probability that an output of 1 stands for, and its slope.</param>
    /// <param name="effect">What that probability, with its slope, adds to the entry.</param>
    public void Set(int point, int column, int output, Dual<double> size, Func<Dual<double>, double> effect)
    {
        byValue[point, (column * outputs) + output] = effect(size);
        bySlope[point, (column * outputs) + output] = effect(new(0, size.Value));
    }

    /// <summary>One entry, for a point's outputs and their slopes.</summary>
    public double At(int point, int column, ReadOnlySpan<double> values, ReadOnlySpan<double> slopes, double constant) =>
        constant
        + Vectors.Dot(values, byValue.Row(point)[(column * outputs)..])
        + Vectors.Dot(slopes, bySlope.Row(point)[(column * outputs)..]);

    /// <summary>Records the residual on the tape of the outputs.</summary>
    /// <param name="values">The outputs at the points.</param>
    /// <param name="negligible">A coefficient below this is dropped, which saves work and keeps out subnormal numbers.</param>
    public Node Record(Node values, double negligible = 0) =>
        Product(values, byValue, negligible) + Product(values.Derivative(), bySlope, negligible);

    private Node Product(Node x, Matrix factors, double negligible)
    {
        bool Counts(double factor) => !(Math.Abs(factor) < negligible);
        int[] kept = [.. Enumerable.Range(0, factors.Columns)
            .Where(k => k == 0 || Enumerable.Range(0, points).Any(point => Counts(factors[point, k])))];
        var data = new Matrix(points, kept.Length);
        for (int point = 0; point < points; point++)
        {
            for (int term = 0; term < kept.Length; term++)
                data[point, term] = Counts(factors[point, kept[term]]) ? factors[point, kept[term]] : 0;
        }
        SparseEntry[] entries = [.. kept.Select((k, term) => new SparseEntry(term, k % outputs, k / outputs, 1))];
        return x.Tape.SparseProduct(x, x.Tape.Data(x.Batch, data.Columns, data.Values), entries, columns);
    }
}
