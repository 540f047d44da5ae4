using MssPinn.Reliability.Chains.Errors;

namespace MssPinn.Reliability.Methods.Renewal;

/// <summary>Judges a fit against its share of the tolerance, and against what rounding lets any window reach.</summary>
/// <param name="wantsAllDigits">Whether to go beyond the share, to near the level of rounding.</param>
/// <param name="kernelError">The most that a kernel's table misplaces in one transition, which no window can mend.</param>
internal sealed class RenewalTolerance(bool wantsAllDigits, double kernelError)
{
    // With no tolerance given, the error of a window for each transition in it: some fifty times the kernels' own.
    private const double AllDigits = 5e-13;

    // Those digits take half as many windows again, which stops being cheap after about a second of fits.
    private const int FitsForAllDigits = 1_000;

    // Rounding leaves about this much for each transition, and of the probabilities, which sum to 1.
    private const double RoundingOfFlows = 64 * Roundoff.Unit, RoundingOfStates = 48 * Roundoff.Unit;

    // A breakpoint is a double, so it misses its time by a share of that time, and so by a share of the transitions until then.
    private const double RoundingOfTimes = 8 * Roundoff.Unit;

    // A window may always misplace this much. It ends the approach to a singularity, where little happens.
    private const double LeastError = 4 * Roundoff.Unit;

    // A window must be allowed well above the noise, or the noise alone would decide which ones pass.
    private const double AboveNoise = 3;

    // An error below this share of the transitions that a shorter window does not reduce is the rounding of a narrow law or of a
    // rate's formula. The floor that it sets fades, so that it costs digits only while it lasts.
    private const double PossibleNoise = 1e-10, StillFalling = 0.5, Fading = 0.7;

    // A jump in a probability leaves a kink in the flows, which is far less of an error.
    private const double ResidualOfJump = 0.01;

    // The checks on small outputs are estimates, so they cannot shorten a window for ever.
    private const int MostRejectionsForDigits = 6;

    private double noise = RoundingOfFlows, lastLevel = double.PositiveInfinity, transitions;
    private double jump, lastRejectedError = double.PositiveInfinity;
    private int fits, rejectionsForDigits;

    /// <param name="fit">On a window.</param>
    /// <param name="share">What it may spend of the tolerance.</param>
    /// <param name="sharpness">Its time over the width of the narrowest uniform delay, by which rounding is magnified.</param>
    /// <returns>
    /// The error over what is allowed, of which up to 1 passes; and the same without the rounding, which says how much longer a
    /// window could be.
    /// </returns>
    public (double Ratio, double Truncation) Judge(RenewalFit fit, double share, double sharpness)
    {
        double level = (fit.Residual + fit.Imbalance) / fit.Activity;
        if (level < Math.Max(PossibleNoise, RoundingOfTimes * sharpness) && level > StillFalling * lastLevel)
            noise = Math.Max(noise, level);

        double inStates = Math.Max(fit.Imbalance, fit.OutputError);

        // A jump that the rounding of a time leaves behind is as large in a short window as in a long one.
        if (inStates < fit.PossibleJump && inStates > StillFalling * lastRejectedError)
            jump = Math.Max(jump, inStates / 2);

        double flowNoise = (Math.Max(noise, kernelError) * fit.Activity) + (ResidualOfJump * jump);
        double rounding = RoundingOfStates + Math.Max(RoundingOfTimes * transitions, Math.Max(fit.BreakpointNoise, jump));
        double wanted = wantsAllDigits && ++fits <= FitsForAllDigits ? Math.Min(share, AllDigits * fit.Activity) : share;
        double ofFlows = Math.Max(wanted, AboveNoise * flowNoise) + LeastError, ofStates = ofFlows + (AboveNoise * rounding);
        double ratio = Math.Max(fit.Residual / ofFlows, inStates / ofStates);
        double truncation = Math.Max((fit.Residual - flowNoise) / ofFlows, (inStates - flowNoise - rounding) / ofStates);
        double ofDigits = rejectionsForDigits < MostRejectionsForDigits ? fit.SmallOutputRatio : 0;

        bool passes = ratio <= 1 && ofDigits <= 1;
        lastLevel = ratio > 1 ? level : double.PositiveInfinity;
        lastRejectedError = passes ? lastRejectedError : inStates;
        jump = passes ? Fading * jump : jump;
        rejectionsForDigits = passes ? 0 : rejectionsForDigits + (ratio <= 1 ? 1 : 0);
        transitions += passes ? fit.Activity : 0;
        noise = passes ? Math.Max(RoundingOfFlows, double.MinNumber(noise, double.MaxNumber(level, Fading * noise))) : noise;
        return (Math.Max(ratio, ofDigits), Math.Max(truncation, ofDigits));
    }
}
