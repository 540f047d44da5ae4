using static System.FormattableString;

namespace MssPinn.Reliability.Expressions.Parsing;

/// <summary>
/// Parses every formula of a JSON model. From loosest to tightest: |, &amp;, !, comparisons, sums, products, signs and powers.
/// As in mathematics, -a^b is -(a^b) and a^b^c is a^(b^c).
/// </summary>
internal sealed class ExpressionParser(FormulaScanner scanner, FormulaScope scope)
{
    // A sign comes before any shorter one that it starts with.
    private static readonly (string Sign, Operator Operator)[] Comparisons =
    [
        ("<=", Operator.LessOrEqual), ("<", Operator.Less), (">=", Operator.GreaterOrEqual), (">", Operator.Greater),
        ("=", Operator.Equal), ("!=", Operator.NotEqual),
    ];

    private int nesting;

    private static string[] Functions => ["exp", "log", "sqrt", "sin", "cos", "abs", "min", "max", "weibull", "if", "atleast"];

    /// <summary>Whether no parameter may have a name. Only a bracket makes if and atleast functions, so those are free.</summary>
    public static bool IsBuiltIn(string name) => name is "t" or "pi" || Function(name) is not (null or Operator.AtLeast);

    public static bool IsFunction(string name) => Functions.Contains(name);

    /// <exception cref="ModelException">The text is not a formula in the names of this scope.</exception>
    public static Expression Parse(string text, FormulaScope scope, string what, SourceLocation location)
    {
        var scanner = new FormulaScanner(text, scope.Plant?.All ?? [], what, location);
        if (text.Length > Limits.FormulaLength && !scope.IsStructure)
            throw scanner.Error(Invariant($"it is longer than the limit of {Limits.FormulaLength:N0} characters."));
        Expression formula = new ExpressionParser(scanner, scope).Either();
        return scanner.IsAtEnd ? formula : throw scanner.Unexpected("an operator");
    }

    /// <exception cref="ModelException">The text is not a formula in time and these parameters.</exception>
    public static Expression ParseRate(string text, ICollection<string> parameters, string what, SourceLocation location) =>
        Parse(text, new(parameters), what, location);

    /// <exception cref="ModelException">The text is not a formula in these parameters alone.</exception>
    public static Expression ParseNumber(string text, ICollection<string> parameters, string what, SourceLocation location) =>
        ParseRate(text, parameters, what, location) is { DependsOnTime: false } formula
            ? formula
            : throw location.Error($"{what} cannot depend on time, as {Names.Quote(text)} does; only a rate can.");

    /// <summary>Operands under one operator as a balanced tree, so that a sum of a thousand components is ten deep.</summary>
    public static Expression Join(Operator op, ReadOnlySpan<Expression> operands)
    {
        int half = (operands.Length + 1) / 2;
        return operands.Length == 1 ? operands[0] : Expression.Apply(op, Join(op, operands[..half]), Join(op, operands[half..]));
    }

    private static Operator? Function(string name) => name switch
    {
        "exp" => Operator.Exp,
        "log" => Operator.Log,
        "sqrt" => Operator.Sqrt,
        "sin" => Operator.Sin,
        "cos" => Operator.Cos,
        "abs" => Operator.Abs,
        "min" => Operator.Min,
        "max" => Operator.Max,
        "weibull" => Operator.Weibull,
        "atleast" => Operator.AtLeast,
        _ => null,
    };

    private Expression Either() => Series("|", Operator.Or, Both);

    private Expression Both() => Series("&", Operator.And, Negation);

    private Expression Negation() => scanner.Accept("!") ? Apply(Operator.Not, Nested(Negation)) : Comparison();

    private Expression Comparison()
    {
        Expression left = Sum();
        if (AcceptComparison() is not Operator op)
            return left;
        Expression comparison = Apply(op, left, Sum());
        return AcceptComparison() is null
            ? comparison
            : throw scanner.Error("one comparison follows another. Join them with &, as in 1 < a & a < 3.");
    }

    private Operator? AcceptComparison()
    {
        foreach ((string sign, Operator op) in Comparisons)
        {
            if (scanner.Accept(sign))
                return op;
        }
        return null;
    }

    private Expression Sum() => Series("+", Operator.Add, Product, ("-", Operator.Subtract));

    private Expression Product() => Series("*", Operator.Multiply, Signed, ("/", Operator.Divide));

    private Expression Series(string sign, Operator op, Func<Expression> operand, (string Sign, Operator Op)? inverse = null)
    {
        List<Expression> operands = [operand()];
        while (true)
        {
            if (scanner.Accept(sign))
                operands.Add(operand());
            else if (inverse is var (inverseSign, inverseOp) && scanner.Accept(inverseSign))
                operands = [Apply(inverseOp, Join(op, [.. operands]), operand())];
            else
                return Checked(Join(op, [.. operands]));
        }
    }

    private Expression Signed() => Nested(() =>
        scanner.Accept("-") ? Apply(Operator.Negate, Signed())
        : scanner.Accept("+") ? Signed()
        : Power());

    private Expression Nested(Func<Expression> part)
    {
        if (++nesting > Limits.Nesting)
            throw scanner.Error($"it is nested more than {Limits.Nesting} deep.");
        Expression result = part();
        nesting--;
        return result;
    }

    private Expression Power()
    {
        Expression root = Primary();
        return scanner.Accept("^") ? Apply(Operator.Power, root, Signed()) : root;
    }

    private Expression Primary()
    {
        if (scanner.Accept("("))
        {
            Expression inner = Either();
            return scanner.Accept(")") ? inner : throw scanner.Unexpected("')'");
        }
        scanner.RefuseBareTag();
        if (scanner.IsAtNumber)
            return new Number(scanner.ReadNumber());
        if (!scanner.IsAtName)
            throw scanner.Unexpected("a number, a name or '('");

        bool isQuoted = scanner.IsAtQuote;
        string name = scanner.ReadName();
        return !isQuoted && scanner.Accept("(") ? Call(name)
            : scanner.Accept(".") ? CountOf(name)
            : Meaning(name, isQuoted) ?? throw Unknown(name);
    }

    private Reading CountOf(string component)
    {
        string state = scanner.IsAtName ? scanner.ReadName() : throw scanner.Unexpected("the name of a state");
        return scope.Plant?.Count(component, state, scanner.Error) ?? throw scanner.Error(
            $"{Names.Quote($"{component}.{state}")} would count a component's copies. Only a plant's rates, conditions and "
            + "structure can do that.");
    }

    // Outside a structure, t and pi need quotes to mean a component.
    private Expression? Meaning(string name, bool isQuoted)
    {
        bool isPart = scope.Plant?.All.Contains(name) == true && (isQuoted || scope.IsStructure || name is not ("t" or "pi"));
        return isPart && scope.PrefersPlant ? scope.Plant!.Performance(name)
            : scope.Parameters.Contains(name) ? new Symbol(name)
            : isPart ? scope.Plant!.Performance(name)
            : isQuoted ? null
            : name == "pi" ? new Number(Math.PI)
            : name == "t" && !scope.IsStructure ? new Time()
            : null;
    }

    private ModelException Unknown(string name)
    {
        if (!scope.IsStructure && IsFunction(name))
            return scanner.Unexpected($"'(' after {name}");
        IEnumerable<string> parts = scope.Plant?.All ?? [];
        string[] known = scope.PrefersPlant ? [.. parts, .. scope.Parameters] : [.. scope.Parameters, "t", "pi", .. parts];
        bool isPart = scope.PrefersPlant || parts.Contains(Spelling.Nearest(name, known) ?? "");
        return scanner.Error(Names.Unknown(isPart ? "component" : "parameter", name, known));
    }

    private Expression Call(string name)
    {
        if (!IsFunction(name))
        {
            throw scanner.Error(Meaning(name, isQuoted: false) is not null
                ? $"{Names.Quote(name)} is not a function; to multiply, write *."
                : Names.Unknown("function", name, scope.IsStructure ? ["min", "max", "atleast", "if"] : Functions));
        }
        List<Expression> arguments = [Either()];
        while (scanner.Accept(","))
            arguments.Add(Either());
        if (!scanner.Accept(")"))
            throw scanner.Unexpected("',' or ')'");
        return Checked((Function(name), arguments.Count) switch
        {
            (null, 3) => Conditional.Of(arguments[0], arguments[1], arguments[2]),
            (null, _) => throw scanner.Error("if takes a condition and two values, as in if(pumps.down > 0, 2, 1)."),
            (Operator op and (Operator.Min or Operator.Max), _) => Join(op, [.. arguments]),
            (Operator.AtLeast, > 1) => Apply(Operator.AtLeast, arguments[0], Join(Operator.Add, [.. arguments[1..]])),
            (Operator.AtLeast, _) =>
                throw scanner.Error("atleast takes a number and then what is counted, as in atleast(2, a, b, c)."),
            (Operator.Weibull, 2) => Apply(Operator.Weibull, arguments[0], arguments[1]),
            (Operator.Weibull, _) => throw scanner.Error("weibull takes a shape and a scale."),
            (Operator op, 1) => Apply(op, arguments[0]),
            _ => throw scanner.Error($"{name} takes one argument."),
        });
    }

    private Expression Apply(Operator op, Expression left, Expression? right = null) =>
        Checked(Expression.Apply(op, left, right));

    private Expression Checked(Expression formula) => formula.Depth <= Limits.FormulaDepth
        ? formula
        : throw scanner.Error($"it has more than {Limits.FormulaDepth} operations within one another.");
}
