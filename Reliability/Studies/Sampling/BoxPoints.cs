using MssPinn.Engine.LinearAlgebra;
using MssPinn.Engine.Sampling;

namespace MssPinn.Reliability.Studies.Sampling;

/// <summary>What a set of random points is for. Each purpose has its own, so no point serves twice.</summary>
internal enum Purpose
{
    Scaling = 1,
    Training,
    Monitoring,
    Validation,
    Corners,
    Study,
}

/// <summary>Sets of points in the cube from −1 to 1, a row for each.</summary>
internal static class BoxPoints
{
    public static ulong Scramble(int seed, Purpose purpose, int round = 0) =>
        SeededRandom.Hash(SeededRandom.Hash(SeededRandom.Hash(0, seed), (long)purpose), round);

    /// <summary>Points that crowd toward the faces, as Chebyshev's do, since that is where a fit is free to stray.</summary>
    public static Matrix Crowded(int count, int dimensions, ulong scramble) =>
        Mapped(count, dimensions, scramble, u => -double.CosPi(u));

    /// <summary>Every corner, or as many as are allowed.</summary>
    public static Matrix Corners(int most, int dimensions, ulong scramble)
    {
        if (dimensions > int.Log2(most))
            return Mapped(most, dimensions, scramble, u => u < 0.5 ? -1 : 1);
        var corners = new Matrix(1 << dimensions, dimensions);
        for (int corner = 0; corner < corners.Rows; corner++)
        {
            for (int i = 0; i < dimensions; i++)
                corners[corner, i] = (2 * ((corner >> i) & 1)) - 1;
        }
        return corners;
    }

    /// <summary>The parameters' values at points of the cube.</summary>
    public static Matrix ValuesAt(this ParameterRange[] box, Matrix points)
    {
        var values = new Matrix(points.Rows, box.Length);
        for (int i = 0; i < values.Values.Length; i++)
            values.Values[i] = box[i % box.Length].ValueAt(points.Values[i]);
        return values;
    }

    public static Matrix Slice(this Matrix points, int first, int count)
    {
        var some = new Matrix(count, points.Columns);
        points.RowRange(first, count).CopyTo(some.Values);
        return some;
    }

    public static Matrix Join(Matrix first, Matrix second)
    {
        var both = new Matrix(first.Rows + second.Rows, first.Columns);
        first.Values.CopyTo(both.Values, 0);
        second.Values.CopyTo(both.Values, first.Values.Length);
        return both;
    }

    private static Matrix Mapped(int count, int dimensions, ulong scramble, Func<double, double> fromUnit)
    {
        var sequence = new SobolSequence(dimensions);
        var points = new Matrix(count, dimensions);
        for (int i = 0; i < count; i++)
            sequence.Point(i, scramble, points.Row(i));
        foreach (ref double coordinate in points.Values.AsSpan())
            coordinate = fromUnit(coordinate);
        return points;
    }
}
