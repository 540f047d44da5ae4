using FsCheck.Fluent;
using MssPinn.Engine;
using MssPinn.Engine.Autodiff;

namespace MssPinn.PropertyTests.Engine;

public class WideDualProperties
{
    private const int Directions = WideDual.Directions;

    [Fact]
    public void Each_direction_holds_the_partial_derivative() =>
        Laws.ForAll(60, ArbMap.Default.ArbFor<byte[]>(), bytes =>
        {
            double[] at = [.. Enumerable.Range(0, Directions).Select(i => 0.5 + (bytes.ElementAtOrDefault(i) / 128.0))];
            WideDual[] x = WideDual.Variables(Array.ConvertAll(at, Dual.Variable), 0);

            WideDual y = (WideDual.Exp(-x[0] * x[1]) / (x[2] + x[6])) - (2 * WideDual.Log(x[3]) * WideDual.Pow(x[4], x[5]));

            Laws.AssertClose([Plain(at)], [y.Value], 1e-14, floor: 1);
            for (int direction = 0; direction < Directions; direction++)
            {
                double[] unit = new double[Directions];
                unit[direction] = 1;
                double[] slope = Laws.Differentiate(step => [Plain(Laws.Along(at, unit, step))]);
                Laws.AssertClose(slope, [y.Derivative(direction)], 1e-9, floor: 1);
            }

            static double Plain(double[] x) =>
                (Math.Exp(-x[0] * x[1]) / (x[2] + x[6])) - (2 * Math.Log(x[3]) * Math.Pow(x[4], x[5]));
        });

    [Fact]
    public void Only_seven_numbers_from_the_first_vary()
    {
        WideDual[] x = WideDual.Variables([.. Enumerable.Range(0, 10).Select(i => new Dual<double>(i, i + 1))], first: 2);

        for (int i = 0; i < x.Length; i++)
        {
            Assert.Equal(i, x[i].Value);
            Assert.Equal(i is < 2 or > 8, x[i].IsConstant);
            for (int direction = 0; direction < Directions; direction++)
                Assert.Equal(direction == i - 2 ? i + 1 : 0, x[i].Derivative(direction));
        }
    }

    [Fact]
    public void An_infinite_slope_spoils_only_the_directions_that_vary()
    {
        WideDual root = WideDual.Pow(WideDual.Variable(Dual.Variable(0.0), 5), 0.5);

        Assert.Equal((0, 0, double.PositiveInfinity), (root.Value, root.Derivative(0), root.Derivative(5)));
        Assert.False(root.IsFinite);
        Assert.True(WideDual.Pow(0, WideDual.Variable(Dual.Variable(2.0), 1)).IsZero);
    }

    [Fact]
    public void A_negative_number_has_whole_powers()
    {
        WideDual cube = WideDual.Pow(WideDual.Variable(Dual.Variable(-2.0), 3), 3);

        Assert.Equal((-8, 12, 20), (cube.Value, cube.Derivative(3), cube.Magnitude));
    }
}
