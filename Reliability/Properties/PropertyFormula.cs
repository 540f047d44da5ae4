using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Prism.Parsing;
using MssPinn.Reliability.Formats.Properties;
using static System.FormattableString;

namespace MssPinn.Reliability.Properties;

/// <summary>
/// What stands round a property's operators, as in 1 - P=? [ ... ]: arithmetic on their ranges, and logic with "undecided". It
/// is planned first and worked out later, so that all the properties are known before any chain is solved.
/// </summary>
/// <param name="scope">The names of conditions and numbers.</param>
/// <param name="planner">Plans the operators.</param>
/// <param name="isProperty">Whether a property has a name.</param>
/// <param name="valueOf">The value of the property that a token names.</param>
internal sealed class PropertyFormula(
    PropertyScope scope, Func<Query, SourceLocation, Func<Answer>> planner, Predicate<string> isProperty,
    Func<Token, Answer> valueOf)
{
    /// <summary>The value, which throws a <see cref="ModelException"/> if the property is refused.</summary>
    public Func<Answer> Plan(PropertySyntax property)
    {
        try
        {
            return Plan(property.Formula, property);
        }
        catch (ModelException refusal)
        {
            return () => throw refusal;
        }
    }

    /// <summary>The names of the properties whose values a formula uses.</summary>
    public IEnumerable<string> References(Syntax part) =>
        IsReference(part) ? [part.Token.Text] : part.Operands.SelectMany(References);

    private Func<Answer> Plan(Syntax part, PropertySyntax property)
    {
        if (property.Queries.TryGetValue(part, out Query? query))
            return WithThreshold(query, planner(query, part.Location));
        if (IsReference(part))
            return () => valueOf(part.Token);
        if (!Asks(part, property) && scope.AtStart(part) is var known)
            return () => known;
        Func<Answer>[] operands = Array.ConvertAll(part.Operands, operand => Plan(operand, property));
        return () => Apply(part.Token, Array.ConvertAll(operands, operand => operand()));
    }

    private Func<Answer> WithThreshold(Query query, Func<Answer> value)
    {
        if (query.Bound is not var (sign, written))
            return value;
        double threshold = scope.Number(written, "a threshold");
        return query is RewardQuery || threshold is >= 0 and <= 1
            ? () => value().Compared(sign.Text, Answer.Exactly(threshold))
            : throw written.Location.Error(Invariant($"a probability's threshold must lie between 0 and 1, not {threshold}."));
    }

    private bool IsReference(Syntax part) => part.Token.Kind == TokenKind.Quoted && isProperty(part.Token.Text);

    private bool Asks(Syntax part, PropertySyntax property) =>
        property.Queries.ContainsKey(part) || IsReference(part)
            || Array.Exists(part.Operands, operand => Asks(operand, property));

    private static Answer Apply(Token op, Answer[] operands)
    {
        bool isLogic = op.Text is "!" or "&" or "|" or "=>";
        if (!isLogic && op.Text is not ("+" or "-" or "*" or "/" or "min" or "max" or "<" or "<=" or ">" or ">="))
            throw op.Location.Error($"'{op.Text}' is not supported on the values of P, S and R.");
        if (Array.Exists(operands, operand => operand.Verdict is null == isLogic))
            throw op.Location.Error(
                $"'{op.Text}' needs " + (isLogic ? "true or false, not a number." : "numbers, not true or false."));
        if (isLogic)
            return Logic(op.Text, Array.ConvertAll(operands, operand => operand.Verdict!.Value));
        if (op.Text[0] is '<' or '>')
            return operands[0].Compared(op.Text, operands[1]);

        Answer result = (operands is [var only] && op.Is("-") ? [Answer.Exactly(0), only] : operands)
            .Aggregate((a, b) => Arithmetic(op.Text, a, b));
        return double.IsNaN(result.Value) || double.IsNaN(result.Error)
            ? throw op.Location.Error($"this '{op.Text}' has no value: it divides by what may be zero, or cancels infinities.")
            : result;
    }

    private static Answer Logic(string op, Interval[] truths)
    {
        if (op is "!" or "=>")
            truths[0] = Interval.Point(1) - truths[0];
        Interval truth = op == "&" ? truths.Aggregate(Interval.Min) : truths.Aggregate(Interval.Max);
        return Answer.Truth(truth.Low == 1, truth.High == 1);
    }

    private static Answer Arithmetic(string op, Answer a, Answer b)
    {
        (double value, Interval range) = op switch
        {
            "+" => (a.Value + b.Value, a.Range + b.Range),
            "-" => (a.Value - b.Value, a.Range - b.Range),
            "*" => (a.Value * b.Value, a.Range * b.Range),
            "/" => (a.Value / b.Value, a.Range / b.Range),
            "min" => (Math.Min(a.Value, b.Value), Interval.Min(a.Range, b.Range)),
            _ => (Math.Max(a.Value, b.Value), Interval.Max(a.Range, b.Range)),
        };

        // Rounding must not make a value look exact.
        bool isExact =
            (a.Range.IsPoint && b.Range.IsPoint && !double.IsNaN(range.Low)) || (double.IsInfinity(value) && range.IsPoint);
        return isExact ? Answer.Exactly(value) : new(value, new(Math.BitDecrement(range.Low), Math.BitIncrement(range.High)));
    }
}
