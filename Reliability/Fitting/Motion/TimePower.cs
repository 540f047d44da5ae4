using MssPinn.Engine.Autodiff;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Fitting.Motion;

/// <summary>Factor·(t/Unit)^Exponent. The unit is a typical time, so that the power does not overflow.</summary>
internal readonly struct TimePower(WideDual factor, WideDual exponent, double unit)
{
    // Near the power −1, the integral is a small difference over a small divisor.
    private const double LeastDivisor = 1e-4;
    private const int MostTerms = 16;

    public WideDual Factor { get; init; } = factor;
    public WideDual Exponent { get; init; } = exponent;
    public double Unit { get; init; } = unit;

    /// <summary>A rate as a sum of powers, none negative and each with an integral from zero. Null if it is not one.</summary>
    public static TimePower[]? Sum(Expression formula, Symbols symbols, double unit)
    {
        return Terms(formula) is { } terms && Array.TrueForAll(terms, IsPlain) ? terms : null;

        static bool IsPlain(TimePower term) => term.Factor.Value >= 0 && term.Exponent.Value + 1 > LeastDivisor;

        TimePower[]? Terms(Expression part)
        {
            if (part is Conditional conditional)
                return Terms(symbols.Taken(conditional));
            if (part is not Operation { DependsOnTime: true } operation)
                return One(part.DependsOnTime ? 1 : 0);
            return (operation.Operator, Terms(operation.Left), operation.Right is null ? null : Terms(operation.Right)) switch
            {
                (Operator.Add, { } a, { } b) => [.. a, .. b],
                (Operator.Multiply, [var x], [var y]) => [x.Times(y)],
                (Operator.Multiply, { } a, { } b) when a.Length * b.Length <= MostTerms =>
                    [.. a.SelectMany(_ => b, (x, y) => x.Times(y))],
                (Operator.Divide, { } a, [var y]) => Array.ConvertAll(a, new TimePower(1 / y.Factor, -y.Exponent, unit).Times),
                (Operator.Sqrt, [var x], _) => One(0.5 * x.Exponent),
                (Operator.Power, [var x], [{ Exponent.IsZero: true } y]) => One(x.Exponent * y.Factor),
                (Operator.Weibull, [{ Exponent.IsZero: true } shape], [{ Exponent.IsZero: true }]) => One(shape.Factor - 1),
                _ => null,
            };

            TimePower[] One(WideDual exponent) => [new(symbols.Evaluate(part, unit), exponent, unit)];
        }
    }

    public WideDual Integral(double from, double to)
    {
        WideDual raised = Exponent + 1;
        return Exponent.IsZero
            ? (to - from) * Factor
            : Unit * Factor / raised * (WideDual.Pow(to / Unit, raised) - (from > 0 ? WideDual.Pow(from / Unit, raised) : 0));
    }

    private TimePower Times(TimePower other) => new(Factor * other.Factor, Exponent + other.Exponent, Unit);
}
