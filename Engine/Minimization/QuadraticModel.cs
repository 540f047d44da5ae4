using MssPinn.Engine.LinearAlgebra;

namespace MssPinn.Engine.Minimization;

/// <summary>A convex quadratic that stands for a function near a point.</summary>
internal sealed class QuadraticModel
{
    // A direction in which the function is flat still needs some curvature, for its step to be finite.
    private const double LeastCurvature = 1e-12;

    // Powell's damping: an update leaves at least this share of the curvature along its step, so the model stays convex.
    private const double LeastShareKept = 0.2;

    // A step need not meet the radius closely.
    private const double RadiusSlack = 1.02;

    /// <param name="hessian">A negative curvature is taken as positive, which leads away from a saddle and not to it.</param>
    public QuadraticModel(Matrix hessian) => Curvature = new SymmetricEigen(hessian).Map(Convex);

    public readonly Matrix Curvature;

    /// <summary>The best step that is no longer than a radius, and by how much it should lower the function.</summary>
    public (double[] Step, double Gain) Step(double[] gradient, double radius)
    {
        var eigen = new SymmetricEigen(Curvature);
        double[] curvatures = Array.ConvertAll(eigen.Values, Convex);
        double[] slopes = [.. curvatures.Select((_, k) => Vectors.Dot(eigen.Axes.Row(k), gradient))];
        double shift = Shift(curvatures, slopes, radius), gain = 0;
        var step = new double[gradient.Length];
        for (int k = 0; k < slopes.Length; k++)
        {
            double length = -slopes[k] / (curvatures[k] + shift);
            Vectors.AddScaled(length, eigen.Axes.Row(k), step);
            gain -= length * (slopes[k] + (curvatures[k] * length / 2));
        }
        return (step, gain);
    }

    /// <summary>The BFGS update, from the change in the gradient over a step.</summary>
    public void Learn(double[] step, double[] change)
    {
        var expected = new double[step.Length];
        Curvature.MultiplyRows(step, expected);
        double modelled = Vectors.Dot(step, expected), seen = Vectors.Dot(step, change);
        if (!(modelled > 0))
            return;
        double trust = seen >= LeastShareKept * modelled ? 1 : (1 - LeastShareKept) * modelled / (modelled - seen);
        double[] damped = [.. change.Select((part, i) => (trust * part) + ((1 - trust) * expected[i]))];
        seen = Vectors.Dot(step, damped);
        for (int i = 0; i < step.Length; i++)
        {
            Vectors.AddScaled(damped[i] / seen, damped, Curvature.Row(i));
            Vectors.AddScaled(-expected[i] / modelled, expected, Curvature.Row(i));
        }
    }

    private static double Convex(double curvature) => Math.Max(Math.Abs(curvature), LeastCurvature);

    // What to add to each curvature for the step to fit: Newton's iteration on 1/length, which rises to its root (Moré and
    // Sorensen).
    private static double Shift(double[] curvatures, double[] slopes, double radius)
    {
        for (double shift = 0; ;)
        {
            double squared = 0, falling = 0;
            for (int k = 0; k < slopes.Length; k++)
            {
                double part = slopes[k] / (curvatures[k] + shift);
                squared += part * part;
                falling += part * part / (curvatures[k] + shift);
            }
            double excess = Math.Sqrt(squared) / radius, next = shift + ((excess - 1) * squared / falling);
            if (!(excess > RadiusSlack && next > shift))
                return shift;
            shift = next;
        }
    }
}
