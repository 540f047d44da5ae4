using MssPinn.Reliability.Expressions;
using static MssPinn.Reliability.Formats.OpenPsa.Algebra;

namespace MssPinn.Reliability.Formats.OpenPsa;

/// <summary>
/// Reads the expressions of one definition. What our formulas can say stays a formula in the parameters, and the rest is worked
/// out with their present values.
/// </summary>
internal sealed class TermReader(ParameterTable parameters, Definition owner)
{
    // Each use of a parameter that depends on time copies its formula, and a derivative multiplies the size again.
    private const int MostOperations = 2_000;

    public Term Read(Tag tag)
    {
        Term term = tag.Kind switch
        {
            "float" or "int" => new(new Number(tag.Number("value"))),
            "bool" or "constant" => new(new Number(tag.Truth() ? 1 : 0)),
            "pi" => new(new Number(Math.PI)),
            "system-mission-time" or "mission-time" => parameters.MissionTime(tag),
            "parameter" => parameters.Named(tag, owner.Scope),
            "mul" => Product(tag, tag.Arguments(1).ConvertAll(Read)),
            "exponential" or "GLM" or "Weibull" or "periodic-test" => BuiltIn(tag),
            "switch" => Switch(tag),
            "ite" => Read(tag.Arguments(3, 3)[Value(tag.Children[0], tag) != 0 ? 1 : 2]),
            _ when Deviates.Kinds.Contains(tag.Kind) => new(parameters.AddDeviate(Deviates.Read(tag, Value), owner)),
            _ => new(Symbolic(tag) ?? new Number(Computed(tag))),
        };
        int room = MostOperations;
        return Fits(term.Formula, ref room) && !(term.Formula?.Depth > Limits.FormulaDepth)
            ? term
            : throw tag.Error($"the expression of {owner.What} has too many operations.");
    }

    /// <summary>The value of an argument of something that has no formula. The model is read again when it changes.</summary>
    public double Value(Tag argument, Tag function) => parameters.Use(Timeless(Read(argument), function), owner, argument);

    public Expression Timeless(Term term, Tag function) => term.DependsOnTime
        ? throw function.Error($"in {owner.What}, <{function.Kind}> is not supported for a value that depends on time.")
        : term.Formula!;

    private static Expression Balanced(Operator op, ReadOnlySpan<Expression> terms) => terms.Length == 1
        ? terms[0]
        : Expression.Apply(op, Balanced(op, terms[..(terms.Length / 2)]), Balanced(op, terms[(terms.Length / 2)..]));

    private Expression[] Formulas(Tag tag, int least, int most = int.MaxValue) =>
        [.. tag.Arguments(least, most).ConvertAll(argument => FormulaOf(Read(argument), tag))];

    private Expression FormulaOf(Term term, Tag function) => term.Formula ?? throw function.Error(
        $"in {owner.What}, this <{term.Law!.Kind}> may only be multiplied by a number, and cannot be within <{function.Kind}>.");

    private Term Product(Tag tag, List<Term> factors)
    {
        if (factors.FindAll(factor => factor.DependsOnTime) is [{ Law: not null } law])
            return factors.Where(factor => !factor.DependsOnTime).Aggregate(law, (term, factor) => term.Times(factor.Formula!));
        return new(Balanced(Operator.Multiply, [.. factors.ConvertAll(factor => FormulaOf(factor, tag))]));
    }

    private Expression? Symbolic(Tag tag) => tag.Kind switch
    {
        "add" => Balanced(Operator.Add, Formulas(tag, 1)),
        "min" => Balanced(Operator.Min, Formulas(tag, 1)),
        "max" => Balanced(Operator.Max, Formulas(tag, 1)),
        "sub" => Formulas(tag, 2).Aggregate(Minus),
        "div" => Formulas(tag, 2).Aggregate(Over),
        "pow" => Formulas(tag, 2, 2).Aggregate(Power),
        "mean" => Over(Balanced(Operator.Add, Formulas(tag, 1)), new Number(tag.Children.Count)),
        "neg" => Unary(Operator.Negate, tag),
        "abs" => Unary(Operator.Abs, tag),
        "exp" => Unary(Operator.Exp, tag),
        "log" => Unary(Operator.Log, tag),
        "log10" => Over(Unary(Operator.Log, tag), new Number(Math.Log(10))),
        "sqrt" => Unary(Operator.Sqrt, tag),
        "sin" => Unary(Operator.Sin, tag),
        "cos" => Unary(Operator.Cos, tag),
        _ => null,
    };

    private Expression Unary(Operator op, Tag tag) => Expression.Apply(op, Formulas(tag, 1, 1)[0]);

    private double Computed(Tag tag)
    {
        return tag.Kind switch
        {
            "tan" => Of(Math.Tan),
            "acos" => Of(Math.Acos),
            "asin" => Of(Math.Asin),
            "atan" => Of(Math.Atan),
            "cosh" => Of(Math.Cosh),
            "sinh" => Of(Math.Sinh),
            "tanh" => Of(Math.Tanh),
            "ceil" => Of(Math.Ceiling),
            "floor" => Of(Math.Floor),
            "not" => Of(x => x == 0 ? 1 : 0),
            "mod" => Values(2, 2).Aggregate((a, b) => Math.Truncate(a) % Math.Truncate(b)),
            "and" => Values(1).Contains(0) ? 0 : 1,
            "or" => Values(1).Exists(x => x != 0) ? 1 : 0,
            "eq" => Test((a, b) => a == b),
            "df" => Test((a, b) => a != b),
            "lt" => Test((a, b) => a < b),
            "gt" => Test((a, b) => a > b),
            "leq" => Test((a, b) => a <= b),
            "geq" => Test((a, b) => a >= b),
            _ => throw tag.Error($"in {owner.What}, <{tag.Kind}> is not an expression that is supported."),
        };

        List<double> Values(int least, int most = int.MaxValue) => tag.Arguments(least, most).ConvertAll(own => Value(own, tag));

        double Of(Func<double, double> function) => function(Values(1, 1)[0]);

        double Test(Func<double, double, bool> holds) => Values(2, 2) is var x && holds(x[0], x[1]) ? 1 : 0;
    }

    private Term Switch(Tag tag)
    {
        foreach (Tag branch in tag.Arguments(1)[..^1])
        {
            if (branch.Kind != "case")
                throw branch.Error("<switch> takes <case> elements, and then one expression for all other cases.");
            if (Value(branch.Arguments(2, 2)[0], tag) != 0)
                return Read(branch.Children[1]);
        }
        return Read(tag.Children[^1]);
    }

    private Term BuiltIn(Tag tag)
    {
        int count = tag.Kind switch
        {
            "exponential" => 2,
            "periodic-test" when tag.Children.Count is not (4 or 5 or 11) =>
                throw tag.Error("<periodic-test> takes 4, 5 or 11 arguments, of which the last is the time."),
            "periodic-test" => tag.Children.Count,
            _ => 4,
        };
        Expression[] x = [.. tag.Arguments(count, count)[..^1].ConvertAll(argument => Timeless(Read(argument), tag))];
        Expression time = FormulaOf(Read(tag.Children[^1]), tag);
        BuiltInLaws.Check(tag, Array.ConvertAll(x, parameters.ValueOf), owner);
        if (!time.DependsOnTime)
        {
            double[] values = Array.ConvertAll([.. x, time], argument => parameters.Use(argument, owner, tag));
            return new(new Number(BuiltInLaws.ProbabilityAt(tag, values[..^1], values[^1], owner)));
        }
        Expression? formula = BuiltInLaws.Formula(tag, x, time);
        return time is Time ? new(formula) { Law = tag, Arguments = x }
            : new(formula ?? throw tag.Error($"in {owner.What}, the time of this <{tag.Kind}> must be the mission time itself."));
    }
}
