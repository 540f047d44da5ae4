using FsCheck;
using FsCheck.Fluent;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Engine.Sampling;

namespace MssPinn.PropertyTests.Engine.Generators;

/// <summary>A size for a linear system, and a seed for its entries. It shrinks to a smaller system.</summary>
internal sealed record SquareCase(int Size, int Seed)
{
    // Past two vectors of the widest registers, so that every loop has whole vectors and a tail.
    private const int Largest = 21;

    public static Arbitrary<SquareCase> Any { get; } = Arb.From(
        from size in Gen.Choose(1, Largest) from seed in Gen.Choose(0, 1_000_000) select new SquareCase(size, seed),
        whole => Enumerable.Range(1, whole.Size - 1).Select(size => whole with { Size = size }));

    /// <param name="stream">Each gives other entries, between −1 and 1.</param>
    /// <param name="diagonal">What to add to the diagonal.</param>
    public Matrix Square(int stream = 0, double diagonal = 0)
    {
        var matrix = new Matrix(Size, Size);
        Numbers(Size * Size, stream).CopyTo(matrix.Values, 0);
        for (int i = 0; i < Size; i++)
            matrix[i, i] += diagonal;
        return matrix;
    }

    public double[] Numbers(int count, int stream) => RandomNumbers.Of(new SeededRandom(Seed, stream), count);
}
