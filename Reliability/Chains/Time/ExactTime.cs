using System.Runtime.CompilerServices;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Chains.Time;

/// <summary>
/// A sum of delays that carries its own rounding along. So a thousand delays of 0.1 still end with an event at 100, and a
/// simulated stay of a nanosecond keeps its length after ten years.
/// </summary>
/// <param name="time">The sum, rounded.</param>
/// <param name="rest">What that rounding left out.</param>
internal readonly struct ExactTime(double time, double rest = 0)
{
    public readonly double Time = time;
    public readonly double Rest = rest;

    public Instant Instant => new(Time, Rest);

    public static ExactTime Of(Instant instant) => new ExactTime(instant.Origin).Plus(instant.Elapsed);

    public bool IsBefore(ExactTime other) => Time < other.Time || (Time == other.Time && Rest < other.Rest);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Since(ExactTime earlier) => Instant.Since(earlier.Instant);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ExactTime Plus(double delay)
    {
        (double time, double rest) = new DoubleDouble(Time, Rest) + new DoubleDouble(delay);
        return new(time, rest);
    }
}
