using System.Diagnostics;

namespace MssPinn.Reliability.Expressions;

internal sealed record Operation(Operator Operator, Expression Left, Expression? Right) : Expression
{
    // Three copies of 0.1 make 0.3, whatever the rounding of their sum.
    private const double ComparisonRounding = 1e-12;

    /// <summary>Whether it is a comparison or logic, and so 1 or 0.</summary>
    public bool IsCondition => Operator >= Operator.AtLeast;

    public override bool ReadsPlant { get; } = Left.ReadsPlant || Right is { ReadsPlant: true };

    public override int Depth { get; } = 1 + Math.Max(Left.Depth, Right?.Depth ?? 0);

    public override bool DependsOnTime { get; } =
        Operator == Operator.Weibull || Left.DependsOnTime || Right is { DependsOnTime: true };

    public override double Slope { get; } = (Operator, Left, Right) switch
    {
        (Operator.Add or Operator.Subtract or Operator.Negate, _, _) => Compute(Operator, Left.Slope, Right?.Slope ?? 0, 0),
        (Operator.Multiply or Operator.Divide, _, Number factor) => Compute(Operator, Left.Slope, factor.Value, 0),
        (Operator.Multiply, Number factor, { } other) => factor.Value * other.Slope,
        _ => double.NaN,
    };

    public override bool RepeatsTime { get; } =
        Left.RepeatsTime || Right is { RepeatsTime: true } || (Left.DependsOnTime && Right is { DependsOnTime: true });

    public static double Compute(Operator op, double a, double b, double time) => op switch
    {
        Operator.Add => a + b,
        Operator.Subtract => a - b,
        Operator.Multiply => a * b,
        Operator.Divide => a / b,
        Operator.Power => Math.Pow(a, b),
        Operator.Min => Math.Min(a, b),
        Operator.Max => Math.Max(a, b),
        Operator.Weibull => a > 0 && b > 0 ? Weibull(a, b, time) : double.NaN,
        Operator.Negate => -a,
        Operator.Exp => Math.Exp(a),
        Operator.Log => Math.Log(a),
        Operator.Sqrt => Math.Sqrt(a),
        Operator.Sin => Math.Sin(a),
        Operator.Cos => Math.Cos(a),
        Operator.Abs => Math.Abs(a),
        _ => double.IsNaN(a) || double.IsNaN(b) ? double.NaN : Holds(op, a, b) ? 1 : 0,
    };

    public override double At(double time) => Compute(Operator, Left.At(time), Right?.At(time) ?? 0, time);

    public override double At(double time, ReadOnlySpan<double> readings) =>
        Compute(Operator, Left.At(time, readings), Right?.At(time, readings) ?? 0, time);

    /// <remarks>Arithmetic is done in full. A function of a double is corrected by its derivative times the low part.</remarks>
    public override DoubleDouble Precisely(in LocalTime time)
    {
        // A line such as t/300 - 200/300 is meant to be zero at its origin, however its constants were rounded.
        if (Operator is Operator.Add or Operator.Subtract && double.IsFinite(Slope) && At(time.Origin) == 0)
            return new DoubleDouble(Slope) * time.Elapsed;

        DoubleDouble a = Left.Precisely(time), b = Right?.Precisely(time) ?? default;
        return Operator switch
        {
            Operator.Add => a + b,
            Operator.Subtract => a - b,
            Operator.Multiply => a * b,
            Operator.Divide => a / b,
            Operator.Negate => -a,
            Operator.Abs => a.High < 0 ? -a : a,
            Operator.Min when !double.IsNaN(a.High - b.High) => a.IsBelow(b) ? a : b,
            Operator.Max when !double.IsNaN(a.High - b.High) => a.IsBelow(b) ? b : a,
            Operator.Power when b is { High: 2, Low: 0 } => a * a,
            _ => Corrected(Compute(Operator, a.High, b.High, time.Sum.High)),
        };

        DoubleDouble Corrected(double value) => a.Low == 0 ? new(value) : DoubleDouble.Corrected(value, a.Low * Operator switch
        {
            Operator.Power => value * b.High / a.High,
            Operator.Sqrt => 0.5 / value,
            Operator.Exp => value,
            Operator.Log => 1 / a.High,
            Operator.Sin => Math.Cos(a.High),
            Operator.Cos => -Math.Sin(a.High),
            _ => 0,
        });
    }

    public override Expression Bind(IReadOnlyDictionary<string, double> values) =>
        Apply(Operator, Left.Bind(values), Right?.Bind(values));

    public override Expression WithOperands(Func<Expression, Expression> change) =>
        Apply(Operator, change(Left), Right is null ? null : change(Right));

    public override void CollectSymbols(ICollection<string> names)
    {
        Left.CollectSymbols(names);
        Right?.CollectSymbols(names);
    }

    public override void CollectReadings(ICollection<int> indices)
    {
        Left.CollectReadings(indices);
        Right?.CollectReadings(indices);
    }

    private static bool Holds(Operator op, double a, double b) => op switch
    {
        Operator.Less => a < b && !AreEqual(a, b),
        Operator.LessOrEqual or Operator.AtLeast => a < b || AreEqual(a, b),
        Operator.Greater => a > b && !AreEqual(a, b),
        Operator.GreaterOrEqual => a > b || AreEqual(a, b),
        Operator.Equal => AreEqual(a, b),
        Operator.NotEqual => !AreEqual(a, b),
        Operator.Not => a == 0,
        Operator.And => a != 0 && b != 0,
        Operator.Or => a != 0 || b != 0,
        _ => throw new UnreachableException(),
    };

    private static bool AreEqual(double a, double b) =>
        a == b || Math.Abs(a - b) <= ComparisonRounding * Math.Min(Math.Abs(a), Math.Abs(b));

    // A small shape matters at times so early that their ratio to a large scale underflows.
    private static double Weibull(double shape, double scale, double time) => time > 0 && !double.IsNormal(time / scale)
        ? shape / time * Math.Exp(shape * (Math.Log(time) - Math.Log(scale)))
        : shape / scale * Math.Pow(time / scale, shape - 1);
}
