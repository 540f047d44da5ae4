using System.Numerics;
using MssPinn.Engine.Sampling;
using MssPinn.PropertyTests.Engine;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Sparse;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.PropertyTests.Reliability.Chains;

public class ShiftedSystemProperties
{
    [Theory]
    [InlineData(1, 60, true)]
    [InlineData(1500, 2000, false)]
    public void The_solution_satisfies_the_system(int fewest, int most, bool direct) => Laws.ForSeeds(direct ? 100 : 6, seed =>
    {
        var random = new SeededRandom((long)seed, 0);
        int size = fewest + random.Next(most - fewest);
        var builder = new RateMatrixBuilder();
        for (int i = direct ? random.Next(4 * size) : 4 * size; i > 0; i--)
            builder.Add(random.Next(size), random.Next(size), Math.Pow(10, random.NextDouble(-6, 0)));
        RateMatrix rates = builder.Build(size);
        Complex shift = Complex.FromPolarCoordinates(Math.Pow(10, random.NextDouble(-6, 1)), random.NextDouble(-1.5, 1.5));
        Complex[] b = [.. Enumerable.Range(0, size).Select(
            _ => shift * new Complex(random.NextDouble(-1, 1), random.NextDouble(-1, 1)))];

        var system = new ShiftedSystem(new Generator(rates, []), 1, CancellationToken.None);
        Assert.Equal(direct, system.IsDirect);
        Complex[] x = [.. b];
        double tolerance = 1e-8 * b.Sum(Complex.Abs);
        Assert.True(system.Solve(shift, x, tolerance));

        double[] real = new double[size], imaginary = new double[size];
        rates.AddFlow(1, [.. x.Select(z => z.Real)], real);
        rates.AddFlow(1, [.. x.Select(z => z.Imaginary)], imaginary);
        double residual = x.Select((z, i) => Complex.Abs(shift * z - new Complex(real[i], imaginary[i]) - b[i])).Sum();
        Assert.InRange(residual, 0, tolerance);
    });
}
