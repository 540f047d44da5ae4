using System.Numerics;

namespace MssPinn.Engine.Sampling;

/// <summary>
/// Sobol's low-discrepancy points in any number of dimensions, with Owen's nested scrambling. Each scramble gives an unbiased
/// estimate of an integral, so the spread over several scrambles measures the sampling error.
/// </summary>
internal sealed class SobolSequence
{
    private const int Bits = 32;

    private readonly uint[] directions;

    public SobolSequence(int dimensions)
    {
        Dimensions = dimensions;
        directions = new uint[dimensions * Bits];
        var random = new SeededRandom(0);
        ReadOnlySpan<byte> published = PublishedStarts;
        uint polynomial = 1;
        for (int dimension = 0; dimension < dimensions; dimension++)
        {
            Span<uint> v = directions.AsSpan(dimension * Bits, Bits);
            if (dimension == 0)
            {
                for (int i = 0; i < Bits; i++)
                    v[i] = 1u << (Bits - 1 - i);
                continue;
            }

            do
                polynomial += 2;
            while (!IsPrimitive(polynomial));

            // Any odd starting numbers below 2, 4, 8 and so on give a valid sequence.
            int degree = BitOperations.Log2(polynomial);
            for (int i = 0; i < degree; i++)
                v[i] = (published.IsEmpty ? (uint)((2 * random.Next(1 << i)) + 1) : published[i]) << (Bits - 1 - i);
            published = published.IsEmpty ? published : published[degree..];
            for (int i = degree; i < Bits; i++)
            {
                v[i] = v[i - degree] >> degree;
                for (int back = 1; back <= degree; back++)
                    v[i] ^= ((polynomial >> (degree - back)) & 1) * v[i - back];
            }
        }
    }

    public readonly int Dimensions;

    /// <summary>The starting numbers of dimensions 2 to 16 that Joe and Kuo (2008) found to give the evenest pairs.</summary>
    private static ReadOnlySpan<byte> PublishedStarts =>
    [
        1, 1, 3, 1, 3, 1, 1, 1, 1, 1, 1, 3, 3, 1, 3, 5, 13,
        1, 1, 5, 5, 17, 1, 1, 5, 5, 5, 1, 1, 7, 11, 19, 1, 1, 5, 1, 1, 1, 1, 1, 3, 11, 1, 3, 5, 5, 31,
        1, 3, 3, 9, 7, 49, 1, 1, 1, 15, 21, 21, 1, 3, 1, 13, 27, 49,
    ];

    /// <summary>Writes one point of the open unit cube. The first 2ᵏ points of a scramble are the evenest sets.</summary>
    public void Point(int index, ulong scramble, Span<double> point)
    {
        for (int dimension = 0; dimension < Dimensions; dimension++)
        {
            uint digits = 0;
            for (uint rest = (uint)index; rest != 0; rest &= rest - 1)
                digits ^= directions[(dimension * Bits) + BitOperations.TrailingZeroCount(rest)];

            // Whether a digit flips depends on all the digits before it. The leading 1 tells prefixes of different lengths apart.
            ulong key = SeededRandom.Hash(scramble, dimension), flips = 0;
            for (int bit = 0; bit < Bits; bit++)
                flips |= (SeededRandom.Hash(key, ((1L << Bits) | digits) >> (bit + 1)) & 1) << bit;
            point[dimension] = ((digits ^ flips) + 0.5) / (1L << Bits);
        }
    }

    /// <summary>Whether the powers of x, modulo a polynomial over GF(2), run through every remainder but zero.</summary>
    private static bool IsPrimitive(uint polynomial)
    {
        uint top = 1u << BitOperations.Log2(polynomial), power = 1, order = 0;
        do
        {
            power <<= 1;
            power ^= power >= top ? polynomial : 0;
            order++;
        }
        while (power != 1);
        return order == top - 1;
    }
}
