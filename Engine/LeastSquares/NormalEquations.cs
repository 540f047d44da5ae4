using System.Runtime.CompilerServices;
using MssPinn.Engine.Backends.Simd;
using MssPinn.Engine.Backends.Simd.Vectors;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Engine.Threading;

namespace MssPinn.Engine.LeastSquares;

/// <summary>
/// JᵀJ and the Cholesky factor of JᵀJ + λI. Threads share out the rows of the result, so each number is summed by one thread
/// in one order, and the bits do not depend on how many there are.
/// </summary>
internal sealed unsafe class NormalEquations<TV>
    where TV : unmanaged, ILanes<TV, double>
{
    /// <summary>A multiple of the kernel's rows and of every vector's lanes.</summary>
    private const int Block = 24;

    private const int Rows = RowProducts<TV>.Rows;

    /// <summary>The rows of JᵀJ for which a thread reads the Jacobian from memory once.</summary>
    private const int Band = 2 * Block;

    /// <summary>The multiplications that make it worth waking another thread.</summary>
    private const long LeastSharedWork = 1 << 21;

    private readonly int threads;
    private readonly AlignedBuffer<double> gram;
    private readonly AlignedBuffer<double> factor;

    public NormalEquations(int unknowns, int threads)
    {
        this.threads = threads;
        Size = (unknowns + Block - 1) / Block * Block;
        gram = new AlignedBuffer<double>((long)Size * Size);
        factor = new AlignedBuffer<double>((long)Size * Size);
    }

    /// <summary>The unknowns, padded to whole blocks.</summary>
    public readonly int Size;

    public double LargestDiagonal => Enumerable.Range(0, Size).Max(i => gram.Span[(i * Size) + i]);

    public void Clear() => gram.Span.Clear();

    /// <summary>Adds rows of J.</summary>
    /// <param name="panels">Each has <see cref="Size"/> runs of vectors: some rows' derivatives by one unknown.</param>
    /// <param name="count">The number of panels.</param>
    /// <param name="length">The vectors in a run.</param>
    public void Add(AlignedBuffer<TV> panels, int count, int length)
    {
        int bands = (Size + Band - 1) / Band;
        Share(bands, (long)Size * Size * count * length, band =>
        {
            // The longest bands go first, so that the threads finish together.
            int first = (bands - 1 - band) * Band;
            for (int panel = 0; panel < count; panel++)
            {
                TV* j = panels.Start + ((long)panel * Size * length);
                for (int i = first; i < Math.Min(first + Band, Size); i += Rows)
                    RowProducts<TV>.Add(j + (i * length), j, i + Rows, length, length, gram.Start + ((long)i * Size), Size);
            }
        });
    }

    /// <returns>False if JᵀJ + λI is not positive definite to working precision.</returns>
    public bool TryFactor(double damping)
    {
        // The kernel only adds, so the part that is not yet factored is kept negated.
        gram.Span.CopyTo(factor.Span);
        Vectors.Scale(-1, factor.Span);
        for (int first = 0; first < Size; first += Block)
        {
            int column = first;
            for (int row = column; row < column + Block; row += Rows)
                AddEarlierColumns(row, column);
            if (!TryFactorDiagonal(column, damping))
                return false;

            int below = Size - column - Block;
            Share(below / Rows, (long)below * Block * column, group =>
            {
                int row = column + Block + (group * Rows);
                AddEarlierColumns(row, column);
                Substitute(row, Rows, column, Block);
            });
        }

        return true;
    }

    /// <summary>Replaces b by (JᵀJ + λI)⁻¹·b.</summary>
    public void Solve(Span<double> b)
    {
        Span<double> factor = this.factor.Span;
        for (int i = 0; i < b.Length; i++)
            b[i] = (b[i] - Vectors.Dot(b[..i], factor[(i * Size)..])) / factor[(i * Size) + i];
        for (int i = b.Length - 1; i >= 0; i--)
        {
            b[i] /= factor[(i * Size) + i];
            Vectors.AddScaled(-b[i], factor.Slice(i * Size, i), b);
        }
    }

    private double* Row(int row) => factor.Start + ((long)row * Size);

    private void Share(int parts, long work, Action<int> part) =>
        Workers.For(parts, work < LeastSharedWork ? 1 : threads, (i, _) => part(i));

    private void AddEarlierColumns(int row, int column)
    {
        if (column > 0)
            RowProducts<TV>.Add(
                (TV*)Row(row), (TV*)Row(column), Block, Size / TV.Count, column / TV.Count, Row(row) + column, Size);
    }

    private bool TryFactorDiagonal(int column, double damping)
    {
        for (int i = 0; i < Block; i++)
        {
            Substitute(column + i, 1, column, i);
            var row = new Span<double>(Row(column + i) + column, Block);
            double pivot = damping - row[i] - Vectors.Dot(row[..i], row);
            if (!(pivot > 0))
                return false;
            row[i] = Math.Sqrt(pivot);
        }

        return true;
    }

    /// <summary>Finishes some rows' entries under a diagonal block. Going across the rows keeps their sums independent.</summary>
    [MethodImpl(Jit.Kernel)]
    private void Substitute(int firstRow, int rows, int column, int columns)
    {
        for (int j = 0; j < columns; j++)
        {
            double* pivots = Row(column + j) + column, x = Row(firstRow) + column;
            double scale = -1 / pivots[j];
            for (int i = 0; i < rows; i++, x += Size)
            {
                double sum = x[j];
                for (int k = 0; k < j; k++)
                    sum += x[k] * pivots[k];
                x[j] = sum * scale;
            }
        }
    }
}
