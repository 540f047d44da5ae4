using System.Globalization;
using System.Text;

namespace MssPinn.Reliability.Expressions;

/// <summary>Writes formulas in the notation of a model file.</summary>
internal static class FormulaText
{
    // Hides the rounding of folded constants, as in 0.1 + 0.2.
    private const int ShownDigits = 12;

    // All that a double is sure to hold: a factor that is 1 to so many digits is left out.
    private const int SureDigits = 15;

    // From loosest to tightest, as they are written: a minus sign within a sum gets brackets that it does not need.
    private enum Binding
    {
        Or,
        And,
        Not,
        Comparison,
        Negation,
        Sum,
        Product,
        Power,
        Atom,
    }

    /// <summary>The shortest text that reads back as the same double, as in 1.5e-7.</summary>
    public static string Of(double value) =>
        (value + 0.0).ToString("R", CultureInfo.InvariantCulture).Split('E') switch
        {
            [var digits, var exponent] => string.Create(
                CultureInfo.InvariantCulture, $"{digits}e{int.Parse(exponent, CultureInfo.InvariantCulture)}"),
            var plain => plain[0],
        };

    public static string Of(Expression formula)
    {
        var text = new StringBuilder();
        Append(text, formula, Binding.Or);
        return text.ToString();
    }

    /// <summary>A rate's one formula, or its pieces, as in "0.1 until t = 500, then 0.2".</summary>
    public static string Of(Rate rate) => string.Join(", then ", rate.Pieces.Select(
        piece => Of(piece.Formula) + (double.IsFinite(piece.Until) ? $" until t = {Of(piece.Until)}" : "")));

    /// <summary>A name as a formula must write it: in single quotes, unless it is an identifier.</summary>
    public static string OfName(string name) =>
        Names.IsIdentifier(name) ? name : $"'{name.Replace("'", "''", StringComparison.Ordinal)}'";

    /// <summary>A multiple of a formula, with one number in front.</summary>
    public static string Of(Expression formula, double weight)
    {
        (double multiple, Expression shape) = Multiples.Factor(formula);
        var factor = new Number(Rounded(multiple * weight, SureDigits));
        return Of(factor.Value == 1 ? shape : Expression.Apply(Operator.Multiply, factor, shape));
    }

    private static double Rounded(double value, int digits) =>
        double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static IEnumerable<Expression> Operands(Expression formula, Operator op) =>
        formula is Operation part && part.Operator == op ? Operands(part.Left, op).Concat(Operands(part.Right!, op)) : [formula];

    private static void Append(StringBuilder text, Expression formula, Binding context)
    {
        switch (formula)
        {
            case Conditional(var test, var then, var otherwise):
                AppendCall(text, "if", [test, then, otherwise]);
                break;
            case Operation operation when Sign(operation.Operator) is (string sign, var own, var left, var right):
                text.Append(own < context ? "(" : "");
                Append(text.Append(operation.Right is null ? sign : ""), operation.Left, left);
                if (operation.Right is Expression second)
                    Append(text.Append(sign), second, right);
                text.Append(own < context ? ")" : "");
                break;
            case Operation operation:
                AppendCall(text, operation.Operator.ToString().ToLowerInvariant(), Arguments(operation));
                break;
            case Number number:
                string digits = Of(Rounded(number.Value, ShownDigits));
                text.Append(context >= Binding.Sum && digits.StartsWith('-') ? $"({digits})" : digits);
                break;
            default:
                text.Append((formula as Symbol)?.Name ?? (formula as Reading)?.Text ?? "t");
                break;
        }
    }

    private static void AppendCall(StringBuilder text, string function, Expression[] arguments)
    {
        text.Append(function);
        for (int i = 0; i < arguments.Length; i++)
            Append(text.Append(i == 0 ? "(" : ", "), arguments[i], Binding.Or);
        text.Append(')');
    }

    // The parser makes a tree of a list of arguments, and this makes the list again.
    private static Expression[] Arguments(Operation call) => call.Operator switch
    {
        Operator.AtLeast => [call.Left, .. Operands(call.Right!, Operator.Add)],
        Operator.Min or Operator.Max => [.. Operands(call, call.Operator)],
        _ => call.Right is null ? [call.Left] : [call.Left, call.Right],
    };

    // The sign, how tightly it binds, and how tightly each operand must bind to need no brackets. A function has no sign.
    private static (string? Text, Binding Own, Binding Left, Binding Right) Sign(Operator op) => op switch
    {
        Operator.Or => (" | ", Binding.Or, Binding.Or, Binding.Or),
        Operator.And => (" & ", Binding.And, Binding.And, Binding.And),
        Operator.Not => ("!", Binding.Not, Binding.Atom, default),
        Operator.Less => Comparing(" < "),
        Operator.LessOrEqual => Comparing(" <= "),
        Operator.Greater => Comparing(" > "),
        Operator.GreaterOrEqual => Comparing(" >= "),
        Operator.Equal => Comparing(" = "),
        Operator.NotEqual => Comparing(" != "),
        Operator.Negate => ("-", Binding.Negation, Binding.Product, default),
        Operator.Add => (" + ", Binding.Sum, Binding.Sum, Binding.Sum),
        Operator.Subtract => (" - ", Binding.Sum, Binding.Sum, Binding.Product),
        Operator.Multiply => (" * ", Binding.Product, Binding.Product, Binding.Product),
        Operator.Divide => (" / ", Binding.Product, Binding.Product, Binding.Power),
        Operator.Power => ("^", Binding.Power, Binding.Atom, Binding.Atom),
        _ => default,
    };

    private static (string, Binding, Binding, Binding) Comparing(string sign) =>
        (sign, Binding.Comparison, Binding.Negation, Binding.Negation);
}
