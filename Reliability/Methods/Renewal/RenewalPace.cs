using MssPinn.Reliability.Chains;
using static System.FormattableString;

namespace MssPinn.Reliability.Methods.Renewal;

/// <summary>Ends a solve early, with the reason, once its pace shows that its fits cannot reach the horizon.</summary>
/// <remarks>It counts fits and not seconds, so the outcome is the same on every machine.</remarks>
internal sealed class RenewalPace(Chain chain, RenewalEquation equation, double horizon, long mostFits)
{
    // About a second's work on a small chain.
    private const int FitsBetweenChecks = 4_000;

    // Windows lengthen as the peaks of a cycle widen. Over a whole mission, this is more than they were seen to gain.
    private const double MostSpeedUp = 8;

    // The peaks of a cycle fade like exp(−2π²σ²t/μ³), and so reach rounding at this many times μ³/σ².
    private const double FadingTime = 1.5;

    // So many fits that gain less than this share of the time are going nowhere.
    private const double LeastGain = 1e-9;

    private double lastChecked;

    /// <exception cref="ModelException">The solve cannot finish.</exception>
    public void Check(long fits, double now)
    {
        if (fits % FitsBetweenChecks != 0)
            return;
        bool hasStalled = now - lastChecked <= LeastGain * now;
        lastChecked = now;
        if (!hasStalled && fits * (Math.Min(horizon, EndOfPeaks()) / now) <= MostSpeedUp * mostFits)
            return;
        if (RenewalLimits.NarrowestUniform(chain) is { } narrow && narrow.Law.Scale < LeastGain * now)
        {
            throw narrow.Location.Error(Invariant(
                $"{narrow.Description} varies too little for double precision at t = {now:G6}. Make it a fixed delay."));
        }
        throw chain.Delays[0].Location.Error(
            Invariant($"{fits:N0} fits have reached only t = {now:G6} of {horizon:G8}, since the delays keep a sharp rhythm. ")
            + $"{RenewalLimits.Remedy} Given a number of iterations, the solve goes on until they run out.");
    }

    /// <summary>When a cycle through all the states with delays would lose its rhythm. After that, windows are long.</summary>
    private double EndOfPeaks()
    {
        double mean = 0, variance = 0;
        foreach (AgeingState state in equation.States.OfType<AgeingState>())
        {
            (double ownMean, double ownVariance) = state.Histories[0].Kernel.Moments();
            mean += ownMean;
            variance += ownVariance;
        }
        foreach (MemorylessState state in equation.States.OfType<MemorylessState>().Where(state => state.ConstantRate > 0))
            variance += 1 / (state.ConstantRate * state.ConstantRate);
        return FadingTime * mean * mean * mean / variance;
    }
}
