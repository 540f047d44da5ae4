using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Chains.Time;

/// <summary>
/// A time, counted from the last event or jump before it. Ten years into a mission doubles are 1e-11 hours apart, which is too
/// coarse for a fast transient or a singular hazard that starts there. The time since that start keeps all its digits.
/// </summary>
/// <param name="Origin">The time of that event or jump.</param>
/// <param name="Elapsed">The time since. Zero means the origin itself, and so the values just before it.</param>
internal readonly record struct Instant(double Origin, double Elapsed = 0)
{
    /// <summary>The mission time, rounded to a double.</summary>
    public double Time => Origin + Elapsed;

    /// <summary>Whether it is time zero, before any event there.</summary>
    public bool IsStart => Time <= 0;

    /// <summary>A plain time. If it is that of an event or a jump, to within rounding, it means just before.</summary>
    public static implicit operator Instant(double time) => new(time);

    public double ValueOf(Rate rate) => Elapsed == 0 ? rate.At(Origin) : rate.At(Origin, Elapsed);

    /// <summary>A rate some time after this instant, with all the digits of that time.</summary>
    public double ValueOf(Rate rate, double later) => rate.At(Origin, DoubleDouble.Sum(Elapsed, later));

    public Instant Plus(double duration) => new(Origin, Elapsed + duration);

    /// <summary>
    /// The time from another instant to this one. It is exact to rounding in the result if they share an origin.
    /// </summary>
    public double Since(Instant earlier) => Origin - earlier.Origin + (Elapsed - earlier.Elapsed);
}
