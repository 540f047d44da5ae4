using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.GaussNewton;

/// <summary>
/// Maps a window of time to the network's input 0 ≤ x ≤ 1. Time runs e^Stretch times faster at the end than at the start,
/// so a fast transient gets as much of the input range as the slow drift after it, and the time unit drops out.
/// </summary>
/// <param name="origin">The start of its phase, from which its own ends are counted.</param>
/// <param name="start">Its start.</param>
/// <param name="end">Its end.</param>
/// <param name="stretch">Zero for a clock that runs evenly.</param>
internal readonly struct WindowClock(double origin, double start, double end, double stretch)
{
    public double Origin { get; init; } = origin;
    public double Start { get; init; } = start;
    public double End { get; init; } = end;
    public double Stretch { get; init; } = stretch;

    public Instant First => new(Origin, Start);

    public double Length => End - Start;

    /// <summary>The share of the window that has passed at x.</summary>
    public static double Elapsed(double stretch, double x) => stretch == 0 ? x : ExpM1(stretch * x) / ExpM1(stretch);

    /// <summary>The derivative of that share.</summary>
    public static double Pace(double stretch, double x) => stretch == 0 ? 1 : stretch * Math.Exp(stretch * x) / ExpM1(stretch);

    /// <summary>eˣ − 1 for a small x too. The base library's version subtracts.</summary>
    public static double ExpM1(double x) => 2 * Math.Exp(x / 2) * Math.Sinh(x / 2);

    /// <summary>log(1 + x) for a small x too.</summary>
    public static double LogP1(double x) => x > 1 ? Math.Log(1 + x) : 2 * Math.Atanh(x / (2 + x));

    public Instant TimeAt(double x) => First.Plus(Length * Elapsed(Stretch, x));

    /// <summary>The share of the window that has passed at a time.</summary>
    public double ShareAt(Instant time) => Math.Clamp(time.Since(First) / Length, 0, 1);

    public double InputAt(Instant time)
    {
        double elapsed = ShareAt(time);
        return Stretch == 0 ? elapsed : LogP1(elapsed * ExpM1(Stretch)) / Stretch;
    }

    public void Deconstruct(out double origin, out double start, out double end, out double stretch) =>
        (origin, start, end, stretch) = (Origin, Start, End, Stretch);
}
