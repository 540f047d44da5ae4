using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Matrices;
using Pair = System.Runtime.Intrinsics.Vector128<double>;

namespace MssPinn.Reliability.Chains.Sparse;

/// <summary>
/// An approximate inverse of A = σI − Q: a Gauss–Seidel sweep forward and one back, with the pivots of an incomplete
/// factorisation. It needs no matrix but Q itself, and it is exact where no transition leads to an earlier state.
/// </summary>
/// <remarks>A vector holds each state's real part and then its imaginary part.</remarks>
internal sealed class SymmetricGaussSeidel
{
    private readonly RateMatrix fromEarlier, fromLater;
    private readonly double[] exitRates, returnRates;
    private double[] inversePivots;
    private Pair shift;

    public SymmetricGaussSeidel(RateMatrix rates)
    {
        RateMatrix inflows = rates.Transposed;
        (fromEarlier, fromLater) = (Half(inflows, earlier: true), Half(inflows, earlier: false));
        (exitRates, returnRates) = (rates.RowSums, new double[fromEarlier.EntryCount]);
        inversePivots = new double[2 * rates.StateCount];
        for (int i = 0; i < rates.StateCount; i++)
        {
            for (int k = fromEarlier.RowStarts[i]; k < fromEarlier.RowStarts[i + 1]; k++)
                returnRates[k] = rates.Weight(i, fromEarlier.Columns[k]);
        }
    }

    /// <summary>Sweeps over the same matrices, with a shift of their own.</summary>
    public SymmetricGaussSeidel Twin()
    {
        var twin = (SymmetricGaussSeidel)MemberwiseClone();
        twin.inversePivots = new double[inversePivots.Length];
        return twin;
    }

    /// <summary>Each pivot is the exit rate less what comes straight back from earlier states.</summary>
    public void SetShift(Complex value)
    {
        shift = ComplexLanes.Of(value);
        Span<Pair> inverses = ComplexLanes.Of(inversePivots);
        (int[] starts, int[] sources, double[] rates) = (fromEarlier.RowStarts, fromEarlier.Columns, fromEarlier.Values);
        for (int i = 0; i < inverses.Length; i++)
        {
            Pair pivot = shift + Vector128.CreateScalar(exitRates[i]);
            for (int k = starts[i]; k < starts[i + 1]; k++)
            {
                if (returnRates[k] > 0)
                    pivot -= inverses[sources[k]] * rates[k] * returnRates[k];
            }
            inverses[i] = ComplexLanes.Reciprocal(pivot == Pair.Zero ? shift : pivot);
        }
    }

    /// <summary>
    /// With A = D − L − U and pivots P, solves (P − L) P⁻¹ (P − U) z = r, and gets A·z from the sweeps' own sums.
    /// </summary>
    /// <remarks>With a unit, r and the image are given in multiples of it.</remarks>
    public void Apply(double[] r, double[] z, double[] image, double unit = 1)
    {
        Forward(Checked(r), unit, Checked(z));
        Backward(Checked(z), Checked(image));
        Complete(Checked(z), Checked(image), 1 / unit);
    }

    /// <summary>Sets image = A·x.</summary>
    /// <returns>The size of the terms that cancel in it.</returns>
    public double Multiply(double[] x, double[] image)
    {
        Span<Pair> values = Checked(x), inflows = Checked(image);
        var later = new Gather(fromLater, values);
        for (int i = 0; i < inflows.Length; i++)
            inflows[i] = later.Inflow(i);
        return Complete(values, inflows, 1);
    }

    private void Forward(Span<Pair> r, double unit, Span<Pair> z)
    {
        var earlier = new Gather(fromEarlier, z);
        Span<Pair> inverses = ComplexLanes.Of(inversePivots);
        for (int i = 0; i < z.Length; i++)
            z[i] = Underflow.Flush(ComplexLanes.Multiply(r[i] * unit + earlier.Inflow(i), inverses[i]));
    }

    private void Backward(Span<Pair> z, Span<Pair> inflows)
    {
        var later = new Gather(fromLater, z);
        Span<Pair> inverses = ComplexLanes.Of(inversePivots);
        for (int i = z.Length - 1; i >= 0; i--)
            z[i] = Underflow.Flush(z[i] + ComplexLanes.Multiply(inflows[i] = later.Inflow(i), inverses[i]));
    }

    /// <summary>Turns the inflows from later states into A·x times a factor.</summary>
    private double Complete(Span<Pair> x, Span<Pair> image, double factor)
    {
        var earlier = new Gather(fromEarlier, x);
        ReadOnlySpan<double> exits = exitRates.AsSpan(0, x.Length);
        (Pair traffic, Pair own) = (default, shift);
        image = image[..x.Length];
        for (int i = 0; i < x.Length; i++)
        {
            Pair outflow = ComplexLanes.Multiply(x[i], own + Vector128.CreateScalar(exits[i]));
            image[i] = (outflow - earlier.Inflow(i) - image[i]) * factor;
            traffic += Vector128.Abs(outflow);
        }
        return Vector128.Sum(traffic);
    }

    private Span<Pair> Checked(double[] vector) => ComplexLanes.Of(vector)[..exitRates.Length];

    private static RateMatrix Half(RateMatrix inflows, bool earlier)
    {
        int[] starts = new int[inflows.StateCount + 1], sources = new int[inflows.EntryCount];
        var rates = new double[sources.Length];
        int count = 0;
        for (int i = 0; i < inflows.StateCount; starts[++i] = count)
        {
            for (int k = inflows.RowStarts[i]; k < inflows.RowStarts[i + 1]; k++)
            {
                if (inflows.Columns[k] < i == earlier)
                    (sources[count], rates[count++]) = (inflows.Columns[k], inflows.Values[k]);
            }
        }
        return new(starts, sources[..count], rates[..count]);
    }

    /// <summary>A matrix's indices are states, and each vector's length is checked, so the gathers go unchecked.</summary>
    private readonly ref struct Gather(RateMatrix into, Span<Pair> x)
    {
        private readonly ref int starts = ref MemoryMarshal.GetArrayDataReference(into.RowStarts);
        private readonly ref int sources = ref MemoryMarshal.GetArrayDataReference(into.Columns);
        private readonly ref double rates = ref MemoryMarshal.GetArrayDataReference(into.Values);
        private readonly ref Pair values = ref MemoryMarshal.GetReference(x);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Pair Inflow(int state)
        {
            Pair sum = default;
            for (nint k = Unsafe.Add(ref starts, state), end = Unsafe.Add(ref starts, state + 1); k < end; k++)
            {
                Pair source = Unsafe.Add(ref values, (uint)Unsafe.Add(ref sources, k));
                sum = Fused.MultiplyAdd(Vector128.Create(Unsafe.Add(ref rates, k)), source, sum);
            }
            return sum;
        }
    }
}
