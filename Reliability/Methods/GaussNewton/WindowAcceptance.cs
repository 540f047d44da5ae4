using MssPinn.Reliability.Chains.Errors;

namespace MssPinn.Reliability.Methods.GaussNewton;

/// <summary>Accepts or rejects the windows of one phase, and learns the noise floor below which no window can get.</summary>
internal sealed class WindowAcceptance(bool wantsAllDigits)
{
    // Four times the roundings that the bound charges to each term, so that those alone never reject a window.
    private const double FirstNoiseFloor = 32 * Roundoff.Unit;

    // A rate's formula can lose digits by cancellation. Up to six of the sixteen are put down to that.
    private const double HighestNoiseLevel = 1e-10;

    // Truncation error falls by orders of magnitude when a window is cut. An error that keeps this share is something else.
    private const double StagnationShare = 0.7;

    // Noise varies from window to window, so the floor is set this far above the level that was seen.
    private const double NoiseMargin = 1.5;

    // A guess at truncation's share of a residual that an inner iteration dominates. It lets the next window grow by about half.
    private const double HiddenTruncation = 1e-3;

    // The checks on small outputs are estimates, so they cannot shorten a window for ever. By now it is a tenth or less.
    private const int MaxRejectionsForDigits = 8;

    private double noiseFloor = FirstNoiseFloor;
    private double rejectedLevel = double.PositiveInfinity;
    private int rejections;

    /// <summary>The tolerance of a window that has this share of the error budget.</summary>
    public WindowTolerance ToleranceFor(double share, double leniency) =>
        new(leniency * share, wantsAllDigits && leniency == 1, noiseFloor);

    /// <param name="fit">The window's fit.</param>
    /// <param name="share">Its share of the error budget.</param>
    /// <param name="leniency">See <see cref="WorkLimits.Leniency"/>.</param>
    /// <param name="isLastResort">No shorter window can be tried, so this one is accepted with whatever error it has.</param>
    /// <returns>The verdict, and the error ratio (error over tolerance) from which the next window's span is chosen.</returns>
    public (bool IsAccepted, double ErrorRatio) Judge(WindowFit fit, double share, double leniency, bool isLastResort)
    {
        WindowError error = fit.Error;

        // Shorter windows would only add noise of their own.
        if (error.Bound > ToleranceFor(share, leniency).For(error) && LooksLikeNoise(error))
            noiseFloor = NoiseMargin * error.Level;

        WindowTolerance tolerance = ToleranceFor(share, leniency);
        double allowed = tolerance.For(error);
        double smallOutputRatio = rejections < MaxRejectionsForDigits ? fit.SmallOutputRatio / leniency : 0;
        bool passes = error.Bound <= allowed && smallOutputRatio <= 1;
        if (passes || isLastResort)
        {
            (rejections, rejectedLevel) = (0, double.PositiveInfinity);

            // Only truncation grows steeply with the span, so only it holds the next window back.
            double truncation = (error.Residual - tolerance.Noise(error)) * (fit.IsIterationBound ? HiddenTruncation : 1);
            return (true, Math.Max(truncation / allowed, smallOutputRatio));
        }

        rejections++;
        rejectedLevel = error.Bound > allowed ? error.Level : double.PositiveInfinity;
        return (false, Math.Max(error.Bound / allowed, smallOutputRatio));
    }

    /// <summary>It is small, and did not fall when the window was cut.</summary>
    private bool LooksLikeNoise(WindowError error) =>
        error.Level < HighestNoiseLevel && error.Level > StagnationShare * rejectedLevel;
}
