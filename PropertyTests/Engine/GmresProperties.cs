using System.Numerics;
using System.Runtime.InteropServices;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.PropertyTests.Engine.Generators;

namespace MssPinn.PropertyTests.Engine;

public class GmresProperties
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_full_cycle_adds_the_exact_correction(bool isComplex) => Laws.ForAll(40, SquareCase.Any, square =>
    {
        var system = new DenseSystem(square, isComplex);
        double[] truth = square.Numbers(system.Length, stream: 2), x = square.Numbers(system.Length, stream: 3);
        double[] residual = system.Times(Laws.Along(truth, x, -1));

        new Gmres(system.Length, square.Size, isComplex).Improve(system, residual, x, 1e-14);

        Laws.AssertClose(truth, x, 1e-12, floor: 1);
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_cycle_reports_the_true_reduction_and_stops_when_it_has_enough(bool isComplex) =>
        Laws.ForAll(40, SquareCase.Any, square =>
        {
            const double Wanted = 1e-3;
            var system = new DenseSystem(square, isComplex);
            double[] b = square.Numbers(system.Length, stream: 2), x = new double[b.Length];

            (int steps, double reduction) = new Gmres(b.Length, square.Size, isComplex).Improve(system, b, x, Wanted);

            Assert.InRange(reduction, 0, Wanted);
            Assert.Equal(Vectors.Norm(Laws.Along(b, system.Times(x), -1)) / Vectors.Norm(b), reduction, 1e-13);
            if (steps > 1)
            {
                (int taken, double reached) =
                    new Gmres(b.Length, steps - 1, isComplex).Improve(new DenseSystem(square, isComplex), b, x, Wanted);
                Assert.Equal(steps - 1, taken);
                Assert.InRange(reached, Wanted, 1);
            }
        });

    [Theory]
    [InlineData(0, 1, 0)]
    [InlineData(1, double.PositiveInfinity, 1)]
    [InlineData(1, 0, 1)]
    public void No_residual_or_a_useless_preconditioner_changes_nothing(double residual, double gain, double reduction)
    {
        double[] x = [3, 4];
        var system = new DenseSystem(new SquareCase(2, 0), isComplex: false) { Gain = gain };

        Assert.Equal((0, reduction), new Gmres(2, 2, isComplex: false).Improve(system, [residual, residual], x, 1e-9));
        Assert.Equal([3, 4], x);
    }

    /// <summary>A well-conditioned matrix, with a preconditioner that differs from call to call.</summary>
    private sealed class DenseSystem(SquareCase square, bool isComplex) : IPreconditionedSystem
    {
        private readonly Matrix real = square.Square(diagonal: square.Size + 1), imaginary = square.Square(stream: 1);
        private int calls;

        public int Length => isComplex ? 2 * square.Size : square.Size;

        public double Gain { get; init; } = 1;

        public void Apply(double[] residual, double[] direction, double[] image)
        {
            calls++;
            for (int i = 0; i < Length; i++)
                direction[i] = Gain * residual[i] * (1 + (0.1 * Math.Sin(calls * (i + 1))));
            Times(direction).CopyTo(image, 0);
        }

        public double[] Times(double[] x)
        {
            if (!isComplex)
                return [.. x.Select((_, row) => Laws.Dot(real.Row(row).ToArray(), x))];
            var product = new Complex[square.Size];
            for (int row = 0; row < product.Length; row++)
            {
                for (int k = 0; k < product.Length; k++)
                    product[row] += new Complex(real[row, k], imaginary[row, k]) * new Complex(x[2 * k], x[(2 * k) + 1]);
            }
            return MemoryMarshal.Cast<Complex, double>(product.AsSpan()).ToArray();
        }
    }
}
