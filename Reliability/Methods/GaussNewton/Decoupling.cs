using System.Numerics;
using MssPinn.Engine.LinearAlgebra;
using static MssPinn.Reliability.Methods.GaussNewton.HiddenLayer;

namespace MssPinn.Reliability.Methods.GaussNewton;

/// <summary>
/// With constant rates, the tested residual of output weights W is K·W − M·W·hQ. This is the change of features, from the
/// Schur form L⁻¹K L⁻ᵀ = U T Uᵀ with M = L Lᵀ, that turns it into T·Z − Z·hQ: one shifted system after another.
/// </summary>
internal sealed class Decoupling
{
    private const int Size = Width - 1;

    /// <param name="tested">Kᵀ above −Mᵀ, each with an unused first row and column for the constant feature.</param>
    /// <param name="groupSize">How many systems are to be solved side by side.</param>
    public Decoupling(Matrix tested, int groupSize)
    {
        Matrix factor = Part(tested, Width, -1), reduced = Part(tested, 0, 1);
        if (!Cholesky.TryFactor(factor))
            throw new ArithmeticException("The features' mass matrix is not positive definite.");
        for (int row = 0; row < Size; row++)
            Cholesky.SolveLower(factor, reduced.Row(row));
        reduced = reduced.Transposed();
        for (int row = 0; row < Size; row++)
            Cholesky.SolveLower(factor, reduced.Row(row));

        var schur = new RealSchur(reduced);
        (Matrix t, Matrix vectors, Matrix duals) = (schur.T, schur.U.Transposed(), schur.U.Transposed());
        List<int> ends = BlockEnds(t);
        for (int block = 0; block + 2 < ends.Count; block++)
        {
            int groupStart = ends[Math.Min(ends.Count - 1, block - block % groupSize + groupSize)];
            if (groupStart < ends[block + 1])
                Separate(schur, vectors, duals, groupStart, ends[block + 1], ends[block]);
        }

        Matrix effects = (factor * vectors.Transposed()).Transposed();
        (Backward, Forward) = (InFeatures(factor, vectors), InFeatures(factor, duals).Transposed());
        var blocks = new SchurBlock[ends.Count - 1];
        for (int block = 0; block < blocks.Length; block++)
        {
            int last = ends[block] - 1;
            blocks[block] = ends[block + 1] < last
                ? Pair(t, effects, last - 1)
                : new(last + 1, t[last, last], Complex.Zero, Vectors.Norm(effects.Row(last)));
            for (int row = blocks[block].First; row <= last + 1; row++)
                t.Row(row - 1)[(last + 1)..].CopyTo(Coupling.Row(row)[(last + 2)..]);
        }
        for (int block = 0; block < blocks.Length; block += groupSize)
            Groups.Add(blocks[block..Math.Min(blocks.Length, block + groupSize)]);
    }

    /// <summary>Takes a state's tested residual to its right-hand sides.</summary>
    public readonly Matrix Forward;

    /// <summary>Takes a state's row of Z to its output weights.</summary>
    public readonly Matrix Backward;

    /// <summary>T without its diagonal blocks.</summary>
    public readonly Matrix Coupling = new(Width, Width);

    /// <summary>The diagonal blocks in the order of their solves, last first. None depends on another of its group.</summary>
    public readonly List<SchurBlock[]> Groups = [];

    /// <summary>Where each diagonal block ends, last first, and then zero.</summary>
    private static List<int> BlockEnds(Matrix t)
    {
        List<int> ends = [Size];
        while (ends[^1] is > 0 and int end)
            ends.Add(end - (end > 1 && t[end - 1, end - 2] != 0 ? 2 : 1));
        return ends;
    }

    /// <summary>Changes the basis so that a block no longer enters the rows just above it.</summary>
    private static void Separate(RealSchur schur, Matrix vectors, Matrix duals, int first, int middle, int end)
    {
        Matrix t = schur.T, x = schur.Separator(first, middle, end);
        for (int i = first; i < middle; i++)
        {
            for (int j = middle; j < end; j++)
            {
                double mix = x[i - first, j - middle];
                Vectors.AddScaled(-mix, vectors.Row(i), vectors.Row(j));
                Vectors.AddScaled(mix, duals.Row(j), duals.Row(i));
                Vectors.AddScaled(mix, t.Row(j)[end..], t.Row(i)[end..]);
                for (int row = 0; row < first; row++)
                    t[row, j] -= mix * t[row, i];
                t[i, j] = 0;
            }
        }
    }

    private static Matrix InFeatures(Matrix factor, Matrix vectors)
    {
        var padded = new Matrix(Width, Width);
        for (int row = 0; row < Size; row++)
        {
            Cholesky.SolveUpper(factor, vectors.Row(row));
            vectors.Row(row).CopyTo(padded.Row(row + 1)[1..]);
        }
        return padded;
    }

    private static Matrix Part(Matrix tested, int firstRow, double sign)
    {
        var part = new Matrix(Size, Size);
        for (int row = 0; row < Size; row++)
            Vectors.AddScaled(sign, tested.Row(firstRow + row + 1)[1..], part.Row(row));
        return part;
    }

    private static SchurBlock Pair(Matrix t, Matrix effects, int first)
    {
        double half = (t[first + 1, first + 1] - t[first, first]) / 2;
        var offset = new Complex(half, Math.Sqrt(-(half * half + t[first, first + 1] * t[first + 1, first])));
        Complex mix = offset / t[first + 1, first];
        Vectors.AddScaled(-mix.Real, effects.Row(first), effects.Row(first + 1));
        double gain = Math.Max(Vectors.Norm(effects.Row(first)), Vectors.Norm(effects.Row(first + 1)) / Math.Abs(mix.Imaginary));
        return new(first + 1, t[first, first] + offset, mix, gain);
    }

    /// <param name="first">Its first column of Z.</param>
    /// <param name="shift">Its eigenvalue.</param>
    /// <param name="mix">For a pair, z = first + Mix · second obeys one complex system with that shift. Otherwise zero.</param>
    /// <param name="gain">How much of that system's residual reaches the tested residual.</param>
    internal sealed class SchurBlock(int first, Complex shift, Complex mix, double gain)
    {
        public readonly int First = first;
        public readonly Complex Shift = shift;
        public readonly Complex Mix = mix;
        public readonly double Gain = gain;

        public bool IsPair => Mix.Imaginary != 0;

        public int Last => IsPair ? First + 1 : First;
    }
}
