using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Json.Values;
using MssPinn.Reliability.Models.Structures;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Json.Plants;

/// <summary>Turns one formula of a structure into gates.</summary>
/// <param name="nodeOf">Gives the node of each reading.</param>
/// <param name="context">The model's.</param>
/// <param name="what">How messages name the formula.</param>
/// <param name="location">Where they point.</param>
internal sealed class GateWriter(Func<int, Node> nodeOf, ReadContext context, string what, SourceLocation location)
{
    private int conditionDepth;

    public Node Write(Expression part) => part switch
    {
        { ReadsPlant: false } => Node.Constant(ValueOf(part, "zero or more", value => value >= 0)),
        Reading reading => nodeOf(reading.Index),
        Conditional(var test, var then, var otherwise) => Logic.If(Compared(test), Write(then), Write(otherwise)),
        Operation(Operator.AtLeast, { ReadsPlant: true }, _) =>
            throw Error(part, "must start with a number, as in atleast(2, a, b, c)."),
        Operation(Operator.AtLeast, var least, { } sum) => Logic.AtLeast(Write(sum), Compared(least)),
        Operation(Operator.Divide, var whole, { ReadsPlant: false } divisor) => Node.Of(
            Gate.Product, Write(whole), Node.Constant(1 / ValueOf(divisor, "above zero to divide by", value => value > 0))),
        Operation(Operator.Subtract, var left, { } right) when CanSubtract(right) =>
            Logic.Difference(Write(left), Write(right)),
        Operation(Operator.Negate, var operand, _) when CanSubtract(operand) =>
            Logic.Difference(Node.Constant(0), Write(operand)),
        Operation(Operator.Not, var operand, _) => Logic.Not(Compared(operand)),
        Operation(var op, var left, { } right) { IsCondition: true } => Condition(op, Compared(left), Compared(right)),
        Operation(var op, var left, { } right) when FoldOf(op) is Fold fold => Node.Of(fold, Write(left), Write(right)),
        _ => throw Error(part, "is not allowed. Components take +, *, min, max, atleast, conditions and division by a number. "
            + "Only a condition can subtract a performance."),
    };

    private static Fold? FoldOf(Operator op) => op switch
    {
        Operator.Add => Gate.Sum,
        Operator.Multiply => Gate.Product,
        Operator.Min => Gate.Min,
        Operator.Max => Gate.Max,
        _ => null,
    };

    private static Node Condition(Operator op, Node a, Node b) => op switch
    {
        Operator.Less => Logic.Above(b, a),
        Operator.LessOrEqual => Logic.AtLeast(b, a),
        Operator.Greater => Logic.Above(a, b),
        Operator.GreaterOrEqual => Logic.AtLeast(a, b),
        Operator.Equal => Logic.Equal(a, b),
        Operator.NotEqual => Logic.Not(Logic.Equal(a, b)),
        Operator.And => Logic.And(a, b),
        _ => Logic.Or(a, b),
    };

    // A negative number is a slip as a performance or a factor, but not as something to compare with.
    private Node Compared(Expression part)
    {
        conditionDepth++;
        Node node = part.ReadsPlant ? Write(part) : Node.Constant(ValueOf(part, "finite", _ => true));
        conditionDepth--;
        return node;
    }

    // 100 - 20*fans.off is a derating, but a - b would make the system better for the failure of b.
    private bool CanSubtract(Expression? part) => conditionDepth > 0 || part switch
    {
        Reading reading => nodeOf(reading.Index).State != Node.Performance,
        Operation { IsCondition: false } operation => CanSubtract(operation.Left) && CanSubtract(operation.Right),
        Conditional conditional => CanSubtract(conditional.Then) && CanSubtract(conditional.Else),
        _ => true,
    };

    private double ValueOf(Expression part, string expected, Func<double, bool> fits)
    {
        if (part.DependsOnTime)
            throw Error(part, "depends on time, as only a rate can.");
        context.NoteUse(part, what);
        double value = part.Bind(context.Values).At(0);
        return double.IsFinite(value) && fits(value) ? value : throw Error(part, Invariant($"must be {expected}, not {value}."));
    }

    private ModelException Error(Expression part, string cause) =>
        location.Error($"in {what}, {Names.Quote(FormulaText.Of(part))} {cause}");
}
