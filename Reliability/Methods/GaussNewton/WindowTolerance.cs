using MssPinn.Reliability.Chains.Errors;

namespace MssPinn.Reliability.Methods.GaussNewton;

/// <summary>The local tolerance: how much a window may add to the error bound.</summary>
/// <param name="share">Its share of the tolerance.</param>
/// <param name="wantsAllDigits">Whether to go beyond that share, to near the level of rounding.</param>
/// <param name="noiseFloor">Up to this <see cref="WindowError.Level"/>, an error is rounding that must be borne.</param>
internal readonly struct WindowTolerance(double share, bool wantsAllDigits, double noiseFloor)
{
    // The error for each unit of activity when all digits are wanted. It is empirical, at some thousands of roundings: each
    // digit nearer to the noise floor takes shorter windows, and each window adds rounding of its own.
    private const double AllDigitsError = 5e-13;

    // Twice what handing on the probabilities is charged, so that a window in which nothing happens can pass.
    private const double IdleError = 4 * Roundoff.Unit;

    public readonly double Share = share;
    public readonly bool WantsAllDigits = wantsAllDigits;
    public readonly double NoiseFloor = noiseFloor;

    /// <summary>What to aim for before the window's activity is known.</summary>
    public double Target => WantsAllDigits ? Math.Min(Share, AllDigitsError) : Share;

    public double For(WindowError error) =>
        Math.Max(WantsAllDigits ? Math.Min(Share, AllDigitsError * error.Activity + IdleError) : Share, Noise(error));

    public bool IsMetBy(WindowError error) => error.Bound <= For(error);

    public double Noise(WindowError error) => NoiseFloor * error.Scale;
}
