namespace MssPinn.Reliability.Methods.GaussNewton;

/// <summary>
/// The stopping rule of iterative refinement, after one of its steps. Another step helps only against the algebraic error,
/// which the steps have left unsolved, and never against truncation, which the features cannot express.
/// See Higham, Accuracy and Stability of Numerical Algorithms, chapter 12.
/// </summary>
/// <param name="step">Counted from 1.</param>
/// <param name="error">The window's error after it.</param>
/// <param name="meetsTolerance">Whether that is within the window's tolerance.</param>
/// <param name="truncationRatio">See <see cref="SmallOutputs.ErrorRatios"/>.</param>
/// <param name="correctionRatio">Likewise.</param>
internal readonly struct Refinement(
    int step, WindowError error, bool meetsTolerance, double truncationRatio, double correctionRatio)
{
    // The solve and five refinements, as in LAPACK. Refinement that needs more is converging too slowly to pay.
    private const int MaxSteps = 6;

    // A step must have gained a digit, and what it left must be at least a tenth of the residual, for another to pay.
    private const double SlowestContraction = 0.1;
    private const double LeastUnsolvedShare = 0.1;

    // How far a solve in working precision may amplify rounding. It is empirical: a larger factor wastes steps on
    // windows that are too long, and a smaller one cuts windows that one more step would have saved.
    private const double RoundingAmplification = 1e3;

    // The unsolved part is measured in another norm than the residual, so somewhat under half counts as most of it.
    private const double DominantShare = 0.4;

    public readonly int Step = step;
    public readonly WindowError Error = error;
    public readonly bool MeetsTolerance = meetsTolerance;
    public readonly double TruncationRatio = truncationRatio;
    public readonly double CorrectionRatio = correctionRatio;

    public bool IsOutOfSteps => Step == MaxSteps;

    public bool HasConverged => MeetsTolerance && TruncationRatio <= 1 && CorrectionRatio <= 1;

    private bool MayBeRounding => Step == 1 && Error.Residual < RoundingAmplification * Error.Rounding;

    /// <summary>Whether the residual is mostly what the step left unsolved.</summary>
    public bool IsIterationBound(double unsolved) => unsolved > DominantShare * Error.Residual;

    /// <param name="before">The size of the tested residual before the step.</param>
    /// <param name="unsolved">Its size now.</param>
    /// <param name="isDirect">Whether the step was a direct solve, which leaves nothing but rounding.</param>
    public bool IsWorthAnotherStep(double before, double unsolved, bool isDirect)
    {
        if (MeetsTolerance)
        {
            bool mayBeAlgebraicError = TruncationRatio < RoundingAmplification || !isDirect;
            return CorrectionRatio > 1 && mayBeAlgebraicError;
        }

        bool unsolvedMatters = unsolved > LeastUnsolvedShare * Error.Residual;
        bool isContracting = unsolved < SlowestContraction * before;
        return (unsolvedMatters && isContracting) || MayBeRounding;
    }
}
