using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Formats.OpenPsa;

/// <summary>The value of an Open-PSA expression: a formula in parameters and time, or a share of a built-in law.</summary>
/// <param name="Formula">Null for a law that has no formula.</param>
internal sealed record Term(Expression? Formula)
{
    /// <summary>A built-in function of the mission time, of which the value is <see cref="Share"/>.</summary>
    public Tag? Law { get; init; }

    /// <summary>Those of the law, without the time.</summary>
    public Expression[] Arguments { get; init; } = [];

    public Expression Share { get; init; } = new Number(1);

    public bool DependsOnTime => Law is not null || Formula!.DependsOnTime;

    public Term Times(Expression factor) => this with
    {
        Formula = Formula is null ? null : Algebra.Times(factor, Formula),
        Share = Algebra.Times(factor, Share),
    };
}

/// <summary>Builds formulas, without the terms that do nothing.</summary>
internal static class Algebra
{
    public static readonly Number Zero = new(0), One = new(1);

    public static Expression Plus(Expression a, Expression b) =>
        a == Zero ? b : b == Zero ? a : Expression.Apply(Operator.Add, a, b);

    public static Expression Minus(Expression a, Expression b) => b == Zero ? a
        : b is Operation(Operator.Subtract, var whole, { } part) && whole == a ? part
        : Expression.Apply(Operator.Subtract, a, b);

    public static Expression Times(Expression a, Expression b) =>
        a == Zero || b == One ? a : b == Zero || a == One ? b : Expression.Apply(Operator.Multiply, a, b);

    public static Expression Over(Expression a, Expression b) => b == One ? a : Expression.Apply(Operator.Divide, a, b);

    public static Expression Power(Expression a, Expression b) => Expression.Apply(Operator.Power, a, b);

    /// <summary>exp(−x).</summary>
    public static Expression Decay(Expression x) => Expression.Apply(Operator.Exp, Expression.Apply(Operator.Negate, x));

    /// <summary>1 − exp(−x), with all its digits where x is small.</summary>
    public static double Happened(double x) => 2 / (1 + (1 / Math.Tanh(x / 2)));

    /// <summary>The derivative by time, or null where the formula may have a kink.</summary>
    public static Expression? Derivative(Expression formula)
    {
        if (formula is not Operation(var op, var a, var b) || !formula.DependsOnTime)
            return formula is Time ? One : Zero;
        if (Derivative(a) is not Expression da || Derivative(b ?? Zero) is not Expression db)
            return null;
        return op switch
        {
            Operator.Add => Plus(da, db),
            Operator.Subtract => Minus(da, db),
            Operator.Negate => Minus(Zero, da),
            Operator.Multiply => Plus(Times(da, b!), Times(a, db)),
            Operator.Divide => Over(Minus(da, Times(formula, db)), b!),
            Operator.Power when db == Zero => Times(Times(b!, Power(a, Minus(b!, One))), da),
            Operator.Power when da == Zero => Times(Times(formula, Expression.Apply(Operator.Log, a)), db),
            Operator.Exp => Times(formula, da),
            Operator.Log => Over(da, a),
            Operator.Sqrt => Over(da, Times(new Number(2), formula)),
            Operator.Sin => Times(Expression.Apply(Operator.Cos, a), da),
            Operator.Cos => Minus(Zero, Times(Expression.Apply(Operator.Sin, a), da)),
            _ => null,
        };
    }

    public static Expression AtStart(Expression formula) => formula switch
    {
        Time => Zero,
        Operation(var op, var a, var b) when formula.DependsOnTime =>
            Expression.Apply(op, AtStart(a), b is null ? null : AtStart(b)),
        _ => formula,
    };

    /// <summary>Whether a formula has at most so many operations when it is written out.</summary>
    public static bool Fits(Expression? formula, ref int room) =>
        formula is not Operation(_, var a, var b) || (--room >= 0 && Fits(a, ref room) && Fits(b, ref room));
}
