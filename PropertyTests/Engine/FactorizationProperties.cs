using MssPinn.Engine.LinearAlgebra;
using MssPinn.PropertyTests.Engine.Generators;

namespace MssPinn.PropertyTests.Engine;

public class FactorizationProperties
{
    [Fact]
    public void Lu_solves_each_row_to_rounding_even_with_a_zero_diagonal() => Laws.ForAll(60, SquareCase.Any, square =>
    {
        Matrix a = square.Square(), b = square.Square(stream: 1), x = b.Copy();
        for (int i = 0; i < square.Size && square.Size > 1; i++)
            a[i, i] = 0;

        new Lu(a.Copy()).SolveRows(x.Values);

        // Partial pivoting keeps the residual small beside the solution, whatever the condition.
        Laws.AssertClose(b.Values, (x * a).Values, 1e-14, floor: x.Values.Max(Math.Abs));
    });

    [Fact]
    public void Lu_pivots_past_a_tiny_entry()
    {
        double[] x = [1, 2];
        new Lu(TwoByTwo(1e-20, 1, 1, 1)).SolveRows(x);
        Laws.AssertClose([1, 1], x, 1e-15);
    }

    [Fact]
    public void Lu_gives_no_finite_answer_for_a_singular_matrix()
    {
        double[] x = [1, 1];
        new Lu(TwoByTwo(1, 2, 2, 4)).SolveRows(x);
        Assert.DoesNotContain(x, double.IsFinite);
    }

    [Fact]
    public void Cholesky_finds_the_factor_from_the_lower_triangle_alone() => Laws.ForAll(60, SquareCase.Any, square =>
    {
        Matrix lower = Lower(square), a = lower * lower.Transposed();
        for (int row = 0; row < square.Size; row++)
            a.Row(row)[(row + 1)..].Fill(double.NaN);

        Assert.True(Cholesky.TryFactor(a));
        Laws.AssertClose(lower.Values, a.Values, 1e-14);
    });

    [Fact]
    public void Cholesky_solves_with_the_factor_and_with_its_transpose() => Laws.ForAll(60, SquareCase.Any, square =>
    {
        Matrix lower = Lower(square);
        double[] x = square.Numbers(square.Size, stream: 1), forward = Times(lower, x), back = Times(lower.Transposed(), x);

        Cholesky.SolveLower(lower, forward);
        Cholesky.SolveUpper(lower, back);

        Laws.AssertClose(x, forward, 1e-14);
        Laws.AssertClose(x, back, 1e-14);
    });

    [Theory]
    [InlineData(-1, 0, 1)]
    [InlineData(1, 2, 1)]
    [InlineData(1, 2, 4)]
    [InlineData(1, double.NaN, 1)]
    public void Cholesky_refuses_what_is_not_positive_definite(double first, double off, double last) =>
        Assert.False(Cholesky.TryFactor(TwoByTwo(first, off, off, last)));

    private static Matrix Lower(SquareCase square)
    {
        Matrix lower = square.Square(diagonal: square.Size + 1);
        for (int row = 0; row < square.Size; row++)
            lower.Row(row)[(row + 1)..].Clear();
        return lower;
    }

    private static double[] Times(Matrix a, double[] x) => [.. x.Select((_, row) => Laws.Dot(a.Row(row).ToArray(), x))];

    private static Matrix TwoByTwo(double a, double b, double c, double d) =>
        new(2, 2) { [0, 0] = a, [0, 1] = b, [1, 0] = c, [1, 1] = d };
}
