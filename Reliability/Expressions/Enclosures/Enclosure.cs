using System.Diagnostics;

namespace MssPinn.Reliability.Expressions.Enclosures;

/// <summary>What interval arithmetic shows of a formula over a stretch of time.</summary>
/// <param name="range">Holds every value.</param>
/// <param name="isSmooth">
/// No operation changes branch, nears a singularity or runs through a wide range there. The formula is then smooth on the
/// scale of the stretch, so it cannot hide a spike between a handful of samples.
/// </param>
internal readonly struct Enclosure(Interval range, bool isSmooth)
{
    // A dozen samples resolve a factor of e^4, or one period, to many digits.
    private const double MaxLogRange = 4;
    private const double MaxRatio = 4;
    private const int MaxDegree = 8;

    // Below this an exponential is zero in double precision, however fast its argument moves.
    private const double UnderflowExponent = -746;

    public Interval Range { get; init; } = range;
    public bool IsSmooth { get; init; } = isSmooth;

    /// <summary>By interval arithmetic alone, an operation at a time. <see cref="Stretch.Enclose"/> sees more.</summary>
    public static Enclosure Of(Expression formula, double start, double end)
    {
        var time = new Interval(start, end);
        if (formula is not Operation operation)
            return new(formula is Time ? time : Interval.Point(formula.At(start)), true);

        Enclosure left = Of(operation.Left, start, end);
        return Of(operation, left, operation.Right is null ? left : Of(operation.Right, start, end), time);
    }

    /// <summary>That of an operation, from those of its operands.</summary>
    public static Enclosure Of(Operation operation, Enclosure left, Enclosure right, Interval time)
    {
        Interval a = left.Range, b = right.Range;
        Enclosure own = operation.Operator switch
        {
            Operator.Add => new(a + b, true),
            Operator.Subtract => new(a - b, true),
            Operator.Negate => new(-a, true),
            Operator.Multiply => new(operation.Left == operation.Right ? a.Pow(Interval.Point(2)) : a * b, true),
            Operator.Divide => new(a / b, IsClearOfZero(b)),
            Operator.Power => Power(a, b),
            Operator.Sqrt => Power(a, Interval.Point(0.5)),
            Operator.Weibull => Weibull(a, b, time),
            Operator.Exp => new(a.Exp(), a.Width <= MaxLogRange || a.High < UnderflowExponent),
            Operator.Log => new(a.Log(), IsClearOfZero(a)),
            Operator.Sin => new(a.Sin(), a.Width <= Math.Tau),
            Operator.Cos => new(a.Cos(), a.Width <= Math.Tau),
            Operator.Abs => new(a.Abs(), a.Low >= 0 || a.High <= 0),
            Operator.Min => new(Interval.Min(a, b), a.High <= b.Low || b.High <= a.Low),
            Operator.Max => new(Interval.Max(a, b), a.High <= b.Low || b.High <= a.Low),
            _ => throw new UnreachableException(),
        };
        return own with { IsSmooth = own.IsSmooth && left.IsSmooth && right.IsSmooth };
    }

    private static bool IsClearOfZero(Interval value) => value.Abs() is { Low: > 0 } size && size.High <= MaxRatio * size.Low;

    private static Enclosure Power(Interval root, Interval exponent)
    {
        Interval range = root.Pow(exponent);
        bool polynomial = exponent.IsPoint && double.IsInteger(exponent.Low) && exponent.Low is >= 0 and <= MaxDegree;
        bool vanishes = range is { Low: 0, High: 0 };
        return new(range, polynomial || vanishes || (IsClearOfZero(root) && (root.Abs().Log() * exponent).Width <= MaxLogRange));
    }

    private static Enclosure Weibull(Interval shape, Interval scale, Interval time)
    {
        if (!(shape.Low > 0 && scale.Low > 0))
            return new(Interval.Unknown, false);
        bool isFalling = shape.IsPoint && scale.IsPoint && shape.Low < 1;
        if (isFalling && time.Low > 0 && !double.IsNormal(time.Low / scale.Low))
            return new(Interval.Between(At(time.Low), At(time.High)), IsClearOfZero(time));
        Enclosure power = Power(time / scale, shape - Interval.Point(1));
        return new(shape / scale * power.Range, power.IsSmooth && IsClearOfZero(scale));

        double At(double moment) => Operation.Compute(Operator.Weibull, shape.Low, scale.Low, moment);
    }

    public void Deconstruct(out Interval range, out bool isSmooth) =>
        (range, isSmooth) = (Range, IsSmooth);
}
