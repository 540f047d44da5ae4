using MssPinn.Engine.LinearAlgebra;

namespace MssPinn.Reliability.Design.Search;

/// <summary>The gradient and Hessian of each quantity at a point, by finite differences that stay within the box.</summary>
internal sealed class Stencil
{
    // Of each axis's scale. The error of a slope is the cube of this, and the solver's noise is divided by it.
    private const double Spacing = 1e-4;

    private readonly Landscape landscape;

    private Stencil(Landscape landscape, Trial centre, int[] free)
    {
        (this.landscape, Centre, Free) = (landscape, centre, free);
        Positions = Array.ConvertAll(free, i => landscape.Axes[i].PositionOf(centre.Point[i]));
        Spacings = Array.ConvertAll(free, i => Spacing * landscape.Axes[i].ScaleAt(centre.Point[i]));
        Gradients = Array.ConvertAll(centre.Quantities, _ => new double[free.Length]);
        Hessians = Array.ConvertAll(centre.Quantities, _ => new Matrix(free.Length, free.Length));
    }

    public readonly Trial Centre;

    /// <summary>The axes that it spans. Its vectors have an entry for each.</summary>
    public readonly int[] Free;

    public readonly double[] Positions;

    public readonly double[] Spacings;

    public readonly double[][] Gradients;

    /// <summary>Their lower triangles.</summary>
    public readonly Matrix[] Hessians;

    /// <returns>Null if one of its points fails, or has a quantity that is not finite.</returns>
    public static Stencil? Around(Landscape landscape, Trial centre, int[] free)
    {
        var stencil = new Stencil(landscape, centre, free);
        return IsFinite(centre) && stencil.TryMeasure() ? stencil : null;
    }

    /// <summary>
    /// The centre's point after a step. A value that does not move keeps its bits, so that its chains are reused.
    /// </summary>
    public double[] After(double[] step)
    {
        // A step to a limit may fall short of it by rounding.
        const double Reached = 1e-9;

        double[] point = [.. Centre.Point];
        for (int k = 0; k < Free.Length; k++)
        {
            double position = Positions[k] + step[k], margin = Reached * Spacings[k];
            position = position < margin ? 0 : position > 1 - margin ? 1 : position;
            point[Free[k]] = step[k] == 0 ? point[Free[k]] : landscape.Axes[Free[k]].At(position);
        }
        return point;
    }

    /// <summary>How much a linear function changes across it.</summary>
    public double Span(double[] gradient) => gradient.Zip(Spacings, (slope, h) => Math.Abs(slope) * h).Sum();

    /// <summary>How far a quantity bends over one spacing. Across a kink or a jump, that is thousands of times more.</summary>
    public double Bend(int quantity, int k) => Math.Abs(Hessians[quantity][k, k]) * Spacings[k] * Spacings[k];

    private static bool IsFinite(Trial trial) => trial.IsSolved && Array.TrueForAll(trial.Quantities, double.IsFinite);

    private bool TryMeasure()
    {
        // Each axis has three points, which beside a limit all lie on one side. Each pair of axes has one more.
        int n = Free.Length;
        double[] near = [.. Spacings.Select((h, k) => Positions[k] + (2 * h) > 1 ? -h : h)];
        double[] opposite = [.. near.Select((h, k) => Positions[k] - h is < 0 or > 1 ? 3 * h : -h)];
        double[] far = [.. near.Select(h => 2 * h)];
        double[] Moved(double[] by, int i, int j) => After([.. by.Select((h, k) => k == i || k == j ? h : 0)]);

        IEnumerable<double[]> points = Enumerable.Range(0, n).SelectMany(
            i => Enumerable.Range(0, i + 1).Select(j => Moved(near, i, j)).Concat([Moved(opposite, i, i), Moved(far, i, i)]));
        if (!Array.TrueForAll(landscape.At(points), IsFinite))
            return false;

        for (int q = 0; q < Gradients.Length; q++)
        {
            double Rise(double[] by, int i, int j) => landscape.At(Moved(by, i, j)).Quantities[q] - Centre.Quantities[q];

            for (int i = 0; i < n; i++)
            {
                // Newton's divided differences. The cubic term corrects the slope alone, which is what places a minimum.
                double first = Rise(near, i, i) / near[i];
                double Second(double[] by) => ((Rise(by, i, i) / by[i]) - first) / (by[i] - near[i]);
                double second = Second(opposite), third = (Second(far) - second) / (far[i] - opposite[i]);
                Gradients[q][i] = first - (near[i] * (second - (third * opposite[i])));
                Hessians[q][i, i] = 2 * second;
                for (int j = 0; j < i; j++)
                    Hessians[q][i, j] = (Rise(near, i, j) - Rise(near, i, i) - Rise(near, j, j)) / (near[i] * near[j]);
            }
        }
        return true;
    }
}
