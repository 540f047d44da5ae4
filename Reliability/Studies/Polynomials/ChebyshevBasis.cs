using MssPinn.Engine.LinearAlgebra;

namespace MssPinn.Reliability.Studies.Polynomials;

/// <summary>The products of Chebyshev polynomials in a box's inputs, up to a total degree.</summary>
internal sealed class ChebyshevBasis(ParameterRange[] box, int degree)
{
    private readonly int[][] terms = [.. Degrees(box.Length, degree)];

    public int Count => terms.Length;

    /// <summary>How many terms it would have.</summary>
    public static double CountOf(int inputs, int degree) =>
        Enumerable.Range(1, degree).Aggregate(1.0, (count, d) => count * (inputs + d) / d);

    /// <returns>A row of terms for each row of the parameters' values.</returns>
    public Matrix At(Matrix values)
    {
        Matrix rows = new(values.Rows, Count), single = new(box.Length, degree + 1);
        for (int row = 0; row < values.Rows; row++)
        {
            for (int i = 0; i < box.Length; i++)
            {
                double x = box[i].InputOf(values[row, i]);
                for (int d = 0; d <= degree; d++)
                    single[i, d] = d == 0 ? 1 : d == 1 ? x : (2 * x * single[i, d - 1]) - single[i, d - 2];
            }
            for (int term = 0; term < Count; term++)
            {
                rows[row, term] = 1;
                for (int i = 0; i < box.Length; i++)
                    rows[row, term] *= single[i, terms[term][i]];
            }
        }
        return rows;
    }

    private static IEnumerable<int[]> Degrees(int inputs, int most) => inputs == 0
        ? [[]]
        : Enumerable.Range(0, most + 1)
            .SelectMany(first => Degrees(inputs - 1, most - first), (first, rest) => (int[])[first, .. rest]);
}
