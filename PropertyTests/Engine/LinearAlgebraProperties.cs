using MssPinn.Engine.Features;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Engine.Sampling;

namespace MssPinn.PropertyTests.Engine;

public class LinearAlgebraProperties
{
    [Fact]
    public void A_product_is_the_sum_of_its_terms() => Laws.ForSeeds(60, seed =>
    {
        var random = new SeededRandom((long)seed, 0);
        Matrix a = Random(random, 1 + random.Next(11), 1 + random.Next(9)), b = Random(random, a.Columns, 1 + random.Next(40));
        var expected = new Matrix(a.Rows, b.Columns);
        for (int i = 0; i < expected.Values.Length; i++)
            expected.Values[i] = Enumerable.Range(0, a.Columns).Sum(k => a[i / b.Columns, k] * b[k, i % b.Columns]);
        Laws.AssertClose(expected.Values, (a * b).Values, 1e-14, floor: 1);
    });

    [Fact]
    public void The_Schur_form_is_an_orthogonal_similarity_to_a_block_triangle() => Laws.ForSeeds(60, seed =>
    {
        var random = new SeededRandom((long)seed, 0);
        int size = 1 + random.Next(20);
        Matrix a = Random(random, size, size);
        var schur = new RealSchur(a);
        Matrix t = schur.T;
        Laws.AssertClose(a.Values, (schur.U * t * schur.U.Transposed()).Values, 1e-13);
        Laws.AssertClose(Matrix.Identity(size).Values, (schur.U * schur.U.Transposed()).Values, 1e-13);
        for (int row = 1; row < size; row++)
        {
            Assert.All(t.Row(row)[..(row - 1)].ToArray(), entry => Assert.Equal(0, entry));
            if (t[row, row - 1] != 0)
                Assert.True(Math.Pow(t[row, row] - t[row - 1, row - 1], 2) + 4 * t[row, row - 1] * t[row - 1, row] < 0);
        }
    });

    [Fact]
    public void The_orthonormal_features_span_exactly_the_tanh_units() => Laws.ForSeeds(20, seed =>
    {
        var random = new SeededRandom((long)seed, 0);
        int units = 1 + random.Next(12);
        double slope = random.NextDouble(0.5, 3);
        double[] centres = [.. Enumerable.Range(0, units).Select(k => (k + random.NextDouble(0.2, 0.8)) / units)];
        (double[] nodes, double[] weights) = GaussLegendre.UnitRule(48);
        var layer = OrthonormalTanhLayer.Create(slope, centres, nodes, weights);

        // As many orthonormal features as units, and each unit is its own projection on them, away from the nodes too.
        foreach (double centre in centres)
        {
            double Unit(double x) => Math.Tanh(slope * (x - centre)) + Math.Tanh(slope * centre);
            double[] projection = new double[units], features = new double[units + 1], derivatives = new double[units + 1];
            for (int i = 0; i < nodes.Length; i++)
            {
                layer.Evaluate(nodes[i], features);
                Vectors.AddScaled(weights[i] * Unit(nodes[i]), features.AsSpan(1), projection);
            }
            double x = random.NextDouble();
            layer.Evaluate(x, features, derivatives);
            Assert.Equal(Unit(x), Vectors.Dot(projection, features.AsSpan(1)), 1e-12);
            double derivative = slope / Math.Pow(Math.Cosh(slope * (x - centre)), 2);
            Assert.Equal(derivative, Vectors.Dot(projection, derivatives.AsSpan(1)), 1e-10);
        }
    });

    private static Matrix Random(SeededRandom random, int rows, int columns)
    {
        var matrix = new Matrix(rows, columns);
        for (int i = 0; i < matrix.Values.Length; i++)
            matrix.Values[i] = random.NextDouble(-1, 1);
        return matrix;
    }
}
