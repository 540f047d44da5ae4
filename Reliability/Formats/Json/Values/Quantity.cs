using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Expressions.Parsing;
using MssPinn.Reliability.Formats.Json.Elements;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Json.Values;

/// <summary>A number of a model file, or an expression in the parameters with its value, which is finite.</summary>
/// <param name="Formula">As written.</param>
/// <param name="Value">With the parameters' values in place.</param>
/// <param name="Source">Where it was written.</param>
/// <param name="What">How messages name it.</param>
internal sealed record Quantity(Expression Formula, double Value, Element Source, string What)
{
    // How far arithmetic may round past a limit: 1 - 0.9 - 0.1 is below zero, and 0.3/0.1 is not whole.
    private const double Rounding = 1e-14;

    public bool IsComputed => Source.Value is string;

    private double Slack => IsComputed ? Rounding : 0;

    /// <exception cref="ModelException">It is neither a number nor an expression in these parameters alone.</exception>
    public static Expression Parse(Element element, string what, ICollection<string> parameters) => element.Value switch
    {
        string text => ExpressionParser.ParseNumber(text, parameters, what, element.Location),
        double => new Number(element.Number(what)),
        _ => throw element.Not(what, "a number or an expression in quotes"),
    };

    /// <exception cref="ModelException">The value is not finite.</exception>
    public static Quantity Of(Expression formula, IReadOnlyDictionary<string, double> values, Element source, string what)
    {
        var quantity = new Quantity(formula, formula.Bind(values).At(0), source, what);
        return double.IsFinite(quantity.Value) ? quantity : throw quantity.Not("a finite number");
    }

    public double Positive() => Value > 0 ? Value : throw Not("above zero");

    public double NotNegative() => Value >= 0 ? Value : throw Not("zero or more");

    public double Probability() => Value >= -Slack && Value <= 1 + Slack ? Math.Clamp(Value, 0, 1) : throw Not("between 0 and 1");

    public int Whole(int max, int min = 1) =>
        Math.Round(Value) is double whole && whole >= min && whole <= max && Math.Abs(Value - whole) <= Slack * whole
            ? (int)whole
            : throw Not(Invariant($"a whole number from {min} to {max:N0}"));

    public ModelException Not(string expected) => Source.Value is string text
        ? Source.Location.Error(Invariant($"{What} must be {expected}, but {Names.Quote(text)} is {Value:G12}."))
        : Source.Not(What, expected);
}
