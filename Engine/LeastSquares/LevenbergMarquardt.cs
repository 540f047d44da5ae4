using MssPinn.Engine.LinearAlgebra;

namespace MssPinn.Engine.LeastSquares;

/// <summary>
/// Levenberg–Marquardt over all of a network's weights, with geodesic acceleration. It takes one step at a time and leaves
/// it to the caller when to stop.
/// </summary>
/// <remarks>
/// The plain step v solves (JᵀJ + λI)·v = −Jᵀr. A network's valleys curve, so r(w + v) misses r + J·v by half the second
/// derivative along v, and solving again for that miss is the geodesic correction (Transtrum and Sethna, 2012). Repeating it
/// gives the higher orders, each for two passes over the tape, which is little beside the cost of JᵀJ.
/// </remarks>
internal sealed class LevenbergMarquardt
{
    private const int MostCorrections = 8;
    private const int MostRejections = 12;

    /// <summary>Relative to the largest entry of JᵀJ. Much below the least, rounding makes the matrix indefinite.</summary>
    private const double FirstDamping = 1e-3, LeastDamping = 1e-15;

    private readonly LeastSquaresProblem problem;
    private readonly double[] residuals, trialResiduals, bestResiduals;
    private readonly double[] gradient, step, correction, trial, best;

    /// <param name="problem">What to minimise.</param>
    /// <param name="weights">Where to start.</param>
    /// <param name="damping">λ from an earlier fit that this one carries on.</param>
    public LevenbergMarquardt(LeastSquaresProblem problem, ReadOnlySpan<double> weights, double? damping = null)
    {
        (this.problem, Weights, Damping) = (problem, weights.ToArray(), damping);
        int rows = problem.ResidualCount, n = weights.Length;
        (residuals, trialResiduals, bestResiduals) = (new double[rows], new double[rows], new double[rows]);
        (gradient, step, correction, trial, best) =
            (new double[n], new double[n], new double[n], new double[n], new double[n]);
        problem.Residuals(Weights, residuals);
        Loss = Vectors.Dot(residuals, residuals);
    }

    public readonly double[] Weights;

    /// <summary>The sum of the tasks' losses at <see cref="Weights"/>.</summary>
    public double Loss { get; private set; }

    public double? Damping { get; private set; }

    /// <returns>False, with the weights unchanged, if no step lowers the loss.</returns>
    public bool TryStep()
    {
        double scale = problem.Linearise(Weights);
        problem.PullBack(Weights, residuals, gradient);
        double damping = Math.Max(Damping ?? (FirstDamping * scale), LeastDamping * scale);
        for (int attempt = 0; attempt < MostRejections; attempt++, damping *= 4)
        {
            if (!problem.TryFactor(damping))
                continue;
            (double loss, double promised) = Search(damping);
            if (!(loss < Loss))
                continue;

            double gain = (Loss - loss) / promised;
            (Loss, Damping) = (loss, damping * (gain > 0.7 ? 0.25 : gain > 0.3 ? 0.7 : 1.5));
            best.CopyTo(Weights, 0);
            bestResiduals.CopyTo(residuals, 0);
            return true;
        }

        return false;
    }

    /// <returns>The least loss among the plain step and its corrections, and the fall that the linear model promises.</returns>
    private (double Loss, double Promised) Search(double damping)
    {
        gradient.CopyTo(step, 0);
        problem.Solve(step);
        double promised = Vectors.Dot(gradient, step) + (damping * Vectors.Dot(step, step)), least = double.PositiveInfinity;
        Vectors.Scale(-1, step);
        for (int order = 0; ; order++)
        {
            Weights.CopyTo(trial, 0);
            Vectors.AddScaled(1, step, trial);
            problem.Residuals(trial, trialResiduals);
            double loss = Vectors.Dot(trialResiduals, trialResiduals);
            if (!(loss < least))
                return (least, promised);

            least = loss;
            trial.CopyTo(best, 0);
            trialResiduals.CopyTo(bestResiduals, 0);
            if (order == MostCorrections || Loss - loss > 0.95 * promised)
                return (least, promised);

            problem.PullBack(Weights, trialResiduals, correction);
            Vectors.AddScaled(damping, step, correction);
            problem.Solve(correction);
            Vectors.AddScaled(-1, correction, step);
        }
    }
}
