using System.Globalization;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Expressions.Parsing;
using MssPinn.Reliability.Models.Uncertainty;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Galileo;

/// <summary>The value of an attribute, such as lambda.</summary>
internal sealed class Quantity(string text, Expression formula, double value, string what, SourceLocation location)
{
    public string Text => text;

    public Expression Formula => formula;

    public double Value => value;

    public string What => what;

    public SourceLocation Location => location;

    public Quantity AsProbability() => Value is >= 0 and <= 1 ? this : throw Refusal("between 0 and 1");

    public Quantity AsRate() =>
        Value is >= 0 and < double.PositiveInfinity ? this : throw Refusal("a finite number, zero or more");

    public ModelException Refusal(string wanted) => Location.Error(Invariant($"{What} must be {wanted}, not {Value:G12}."));

    public IEnumerable<ParameterUse> Uses(ParameterRole role, string? component)
    {
        var names = new HashSet<string>();
        Formula.CollectSymbols(names);
        return names.Select(name => new ParameterUse(name, role, component, What));
    }
}

/// <summary>The parameters of a Galileo file, as the options leave them, and the formulas in them.</summary>
internal sealed class Formulas(LoadOptions options)
{
    private readonly Dictionary<string, double> values = [];

    public readonly List<Parameter> Parameters = [];

    /// <summary>Takes all the file's statements of the form "param x", or "param x = 0.5".</summary>
    public void Declare(List<Word[]> statements, SourceLocation file)
    {
        var unset = new List<Word>();
        foreach (Word[] statement in statements)
        {
            if (statement is not ([_, _] or [_, _, { Text: "=" }, _, ..]))
            {
                throw statement.Length > 2 && statement[2].Location.Line > statement[1].Location.Line
                    ? Statements.Unended(statement[1])
                    : statement[0].Location.Error("a parameter is declared as 'param x;' or 'param x = 0.5;'.");
            }
            Word name = statement[1];
            if (!Names.IsIdentifier(name.Text) || ExpressionParser.IsBuiltIn(name.Text))
                throw name.Location.Error($"{Names.Quote(name.Text)} cannot be the name of a parameter.");
            double given = statement.Length == 2 ? double.NaN : Constant(statement[3..], name);
            Parameters.Add(options.Apply(new(name.Text, given)));
            if (!values.TryAdd(name.Text, Parameters[^1].Value))
                throw name.Location.Error($"the parameter {Names.Quote(name.Text)} is declared twice.");
            if (double.IsNaN(Parameters[^1].Value))
                unset.Add(name);
        }
        options.CheckNames("parameter", values.Keys, file);
        if (unset.Count > 0)
        {
            throw unset[0].Location.Error($"no value is given for {Names.List(unset.Select(name => name.Text))}; "
                + $"give each parameter one with {Mention.Values}.");
        }
    }

    public Quantity Read(Word[] words, string what) => Read(words, what, values);

    private static Quantity Read(Word[] words, string what, Dictionary<string, double> known)
    {
        string text = string.Join(' ', words.Select(word => word.Text));
        Expression formula =
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? new Number(number)
            : ExpressionParser.ParseNumber(text, known.Keys, what, words[0].Location);
        return new(text, formula, formula.Bind(known).At(0), what, words[0].Location);
    }

    private static double Constant(Word[] words, Word name)
    {
        Quantity quantity = Read(words, $"the value of {Names.Quote(name.Text)}", []);
        return double.IsFinite(quantity.Value) ? quantity.Value : throw quantity.Refusal("a finite number");
    }
}
