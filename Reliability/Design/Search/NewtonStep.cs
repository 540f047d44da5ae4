using MssPinn.Engine.LinearAlgebra;

namespace MssPinn.Reliability.Design.Search;

/// <summary>The quadratic subproblem of <see cref="Sqp"/> at one stencil: where to step, and how to stay feasible.</summary>
internal sealed class NewtonStep
{
    // The longest step along any axis. A longer one would leave the basin that the scan chose.
    private const double Reach = 0.25;

    // Steps aim this many spacings inside a constraint, so that the solver's noise does not put them outside.
    private const double Inset = 1e-6;

    // A correction goes this share further than it must, for it uses the slopes at the centre.
    private const double Overshoot = 0.1;

    // Marquardt's damping starts here, where it hardly slows Newton's method, and grows tenfold until the Hessian is convex.
    private const double LeastDamping = 1e-6, MostDamping = 1e12;

    // Curvature added across a boundary that the point lies on, which leaves the step along that boundary as it is.
    private const double Stiffening = 100;

    private readonly Stencil stencil;
    private readonly int size;
    private Matrix? factor;

    public NewtonStep(Stencil stencil)
    {
        (this.stencil, size) = (stencil, stencil.Free.Length);
        List<HalfSpace> limits = Limits(stencil.Centre, new double[size], overshoot: 0);

        // The Lagrangian's Hessian needs the multipliers, and they need a Hessian; three passes settle both.
        double[] multipliers = new double[limits.Count];
        for (int pass = 0; pass < 3; pass++)
        {
            double[] weights = [1, .. multipliers[..Constraints]];
            factor = Convexify(weights, [.. limits.Where((limit, i) => multipliers[i] > 0 && IsTouching(limit))], []);
            if (factor is null || QuadraticProgram.Solve(factor, stencil.Gradients[0], limits) is not var (step, found))
                break;
            (Direction, multipliers) = (step, found);
        }
        if (Direction is null && !stencil.Centre.IsFeasible)
            Direction = TowardFeasible(limits[Constraints..]);
    }

    /// <summary>Null if the subproblem has no solution.</summary>
    public readonly double[]? Direction;

    private int Constraints => stencil.Gradients.Length - 1;

    /// <summary>A second-order correction: the nearest step that makes up for what another was found to violate.</summary>
    public double[]? Correct(double[] step, Trial reached) =>
        factor is not null && QuadraticProgram.Solve(factor, new double[size], Limits(reached, step, Overshoot)) is var (extra, _)
            ? [.. step.Zip(extra, (a, b) => a + b)]
            : null;

    /// <summary>The linearised constraints, and then the box, as seen from the end of a step.</summary>
    private List<HalfSpace> Limits(Trial from, double[] step, double overshoot)
    {
        var limits = new List<HalfSpace>();
        for (int q = 1; q <= Constraints; q++)
        {
            double excess = from.Quantities[q], inset = Inset * stencil.Span(stencil.Gradients[q]);
            limits.Add(new(stencil.Gradients[q], -excess - (overshoot * Math.Max(0, excess)) - inset));
        }
        for (int k = 0; k < size; k++)
        {
            double position = stencil.Positions[k] + step[k];
            limits.Add(new(Along(k, 1), Math.Min(Reach, 1 - position)));
            limits.Add(new(Along(k, -1), Math.Min(Reach, position)));
        }
        return limits;

        double[] Along(int axis, double sign) => [.. Enumerable.Range(0, size).Select(k => k == axis ? sign : 0)];
    }

    private bool IsTouching(HalfSpace limit) => Math.Abs(limit.Slack) <= Stiffening * stencil.Span(limit.Normal);

    /// <summary>Newton's step on the violation alone, where no step within reach meets every constraint.</summary>
    private double[]? TowardFeasible(List<HalfSpace> box)
    {
        double[] weights = [0, .. stencil.Centre.Quantities.Skip(1).Select(excess => Math.Max(0, excess))];
        double[] gradient = new double[size];
        for (int q = 1; q < weights.Length; q++)
            Vectors.AddScaled(weights[q], stencil.Gradients[q], gradient);
        factor = null;
        return Convexify(weights, [], [.. stencil.Gradients.Where((_, q) => weights[q] > 0)]) is Matrix convex
            ? QuadraticProgram.Solve(convex, gradient, box)?.Step
            : null;
    }

    /// <summary>
    /// The Cholesky factor of a weighted sum of the Hessians, plus some outer products, made positive definite.
    /// </summary>
    private Matrix? Convexify(double[] weights, HalfSpace[] touching, double[][] outer)
    {
        double[] scales = new double[size];
        for (int k = 0; k < size; k++)
            scales[k] =
                weights.Select((w, q) => w * (Math.Abs(stencil.Hessians[q][k, k]) + Math.Abs(stencil.Gradients[q][k]))).Sum();

        // An axis that changes nothing here still needs some curvature.
        double least = scales.Max() > 0 ? LeastDamping * scales.Where(scale => scale > 0).Min() : 1;
        scales = Array.ConvertAll(scales, scale => Math.Max(scale, least));
        double[] stiffness =
            Array.ConvertAll(touching, limit => Stiffening / limit.Normal.Zip(scales, (a, s) => a * a / s).Sum());

        for (double damping = LeastDamping; damping < MostDamping; damping *= 10)
        {
            var sum = new Matrix(size, size);
            for (int i = 0; i < size; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    sum[i, j] = weights.Select((weight, q) => weight * stencil.Hessians[q][i, j]).Sum()
                        + touching.Select((limit, t) => stiffness[t] * limit.Normal[i] * limit.Normal[j]).Sum()
                        + outer.Sum(vector => vector[i] * vector[j])
                        + (i == j ? damping * scales[i] : 0);
                }
            }
            if (Cholesky.TryFactor(sum))
                return sum;
        }
        return null;
    }
}
