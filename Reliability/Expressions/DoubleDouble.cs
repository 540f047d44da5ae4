using System.Runtime.CompilerServices;

namespace MssPinn.Reliability.Expressions;

/// <summary>
/// A number as the sum of two doubles (Dekker, 1971). A late time carries what has elapsed in its low part, so a formula keeps
/// the digits of t − 8760, and the angle of a daily cycle after ten years.
/// </summary>
internal readonly struct DoubleDouble(double high, double low = 0)
{
    public readonly double High = high;
    public readonly double Low = low;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        DoubleDouble sum = Sum(a.High, b.High);
        return Corrected(sum.High, sum.Low + a.Low + b.Low);
    }

    public static DoubleDouble operator -(DoubleDouble a) => new(-a.High, -a.Low);

    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + -b;

    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        double product = a.High * b.High;
        return Corrected(product, Math.FusedMultiplyAdd(a.High, b.High, -product) + a.High * b.Low + a.Low * b.High);
    }

    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        double quotient = a.High / b.High;
        return Corrected(quotient, (Math.FusedMultiplyAdd(-quotient, b.High, a.High) + a.Low - quotient * b.Low) / b.High);
    }

    /// <summary>The exact sum of two doubles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble Sum(double a, double b)
    {
        double sum = a + b, part = sum - a;
        return new(sum, a - (sum - part) + (b - part));
    }

    /// <summary>A value plus a small correction, which means nothing where the value is singular or has overflowed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble Corrected(double value, double correction) =>
        correction != 0 && double.IsFinite(correction) ? Sum(value, correction) : new(value);

    public bool IsBelow(DoubleDouble other) => High < other.High || (High == other.High && Low < other.Low);

    public void Deconstruct(out double high, out double low) =>
        (high, low) = (High, Low);
}
