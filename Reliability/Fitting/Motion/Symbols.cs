using System.Diagnostics;
using MssPinn.Engine;
using MssPinn.Engine.Autodiff;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Fitting.Motion;

/// <summary>Values for what a fit leaves open in a model's formulas, and those formulas on dual numbers.</summary>
/// <param name="slots">The place of each name among the estimated parameters, followed by the covariates.</param>
/// <param name="estimated">They carry the derivatives.</param>
/// <param name="covariates">Those of some rows of the records.</param>
internal sealed class Symbols(Dictionary<string, int> slots, WideDual[] estimated, double[] covariates)
{
    private Dictionary<string, double>? numbers;

    /// <summary>The values alone, by name.</summary>
    public Dictionary<string, double> Numbers => numbers ??= slots.ToDictionary(slot => slot.Key, slot => At(slot.Value).Value);

    public WideDual Evaluate(Expression formula, double time = 0) => formula switch
    {
        Operation { IsCondition: true } => formula.Bind(Numbers).At(time),
        Conditional conditional => Evaluate(Taken(conditional), time),
        Operation(var op, var left, null) => Apply(op, Evaluate(left, time)),
        Operation(var op, var left, { } right) => Apply(op, Evaluate(left, time), Evaluate(right, time), time),
        Symbol symbol => At(slots[symbol.Name]),
        _ => formula.At(time),
    };

    /// <summary>The branch that holds. No estimated parameter is in a condition, though a covariate may be.</summary>
    public Expression Taken(Conditional conditional) =>
        conditional.Test.Bind(Numbers).At(0) != 0 ? conditional.Then : conditional.Else;

    private WideDual At(int slot) => slot < estimated.Length ? estimated[slot] : covariates[slot - estimated.Length];

    private static WideDual Apply(Operator op, WideDual a, WideDual b, double time) => op switch
    {
        Operator.Add => a + b,
        Operator.Subtract => a - b,
        Operator.Multiply => a * b,
        Operator.Divide => a / b,
        Operator.Power => WideDual.Pow(a, b),
        Operator.Min => a.Value <= b.Value || double.IsNaN(a.Value) ? a : b,
        Operator.Max => a.Value >= b.Value || double.IsNaN(a.Value) ? a : b,
        Operator.Weibull => a.Value > 0 && b.Value > 0 ? a / b * WideDual.Pow(time / b, a - 1) : double.NaN,
        _ => throw new UnreachableException(),
    };

    private static WideDual Apply(Operator op, WideDual a)
    {
        Dual<double> x = Dual.Variable(a.Value);
        return a.Through(op switch
        {
            Operator.Negate => -x,
            Operator.Exp => Dual<double>.Exp(x),
            Operator.Log => Dual<double>.Log(x),
            Operator.Sqrt => Dual<double>.Sqrt(x),
            Operator.Sin => Dual<double>.Sin(x),
            Operator.Cos => Dual<double>.Cos(x),
            Operator.Abs => Dual<double>.Abs(x),
            _ => throw new UnreachableException(),
        });
    }
}
