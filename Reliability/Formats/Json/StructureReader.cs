using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Structures;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Json;

/// <summary>Reads a plant's structure, and makes its graph.</summary>
internal sealed class StructureReader(Element element, HashSet<string> components, ReadContext context)
{
    private const string What = "the structure";

    private readonly Dictionary<string, Node> inputs = [];

    /// <summary>With its parameters and divisions. A component hides a parameter of the same name.</summary>
    public Expression Written { get; } = ExpressionParser.ParseStructure(
        element.Text("'structure'"), new HashSet<string>([.. components, .. context.Values.Keys]), element.Location);

    public StructureGraph Read(Component[] inOrder)
    {
        var used = new HashSet<string>();
        Written.CollectSymbols(used);
        used.IntersectWith(components);
        if (used.Count == 0)
            throw element.Location.Error("the structure names no component.");
        if (used.Count < components.Count)
            context.Notes.Add($"The structure leaves out {Names.List(components.Except(used))}, with no effect on the system.");
        for (int c = 0; c < inOrder.Length; c++)
            inputs[inOrder[c].Name] = Node.OfInput(c);
        return new(Resolve(Written));
    }

    private static Fold? FoldOf(Operator op) => op switch
    {
        Operator.Add => Gate.Sum,
        Operator.Multiply => Gate.Product,
        Operator.Min => Gate.Min,
        Operator.Max => Gate.Max,
        _ => null,
    };

    private Node Resolve(Expression part) => part switch
    {
        _ when !NamesComponent(part) => Node.Constant(ValueOf(part, "zero or more", value => value >= 0)),
        Symbol symbol => inputs[symbol.Name],
        Operation(Operator.AtLeast, var least, { } sum) when !NamesComponent(least) =>
            Node.Of(new Comparison(ValueOf(least, "finite", _ => true)), Resolve(sum)),
        Operation(Operator.Divide, var whole, { } divisor) when !NamesComponent(divisor) => Node.Of(
            Gate.Product, Resolve(whole), Node.Constant(1 / ValueOf(divisor, "above zero to divide by", value => value > 0))),
        Operation(var op, var left, { } right) when FoldOf(op) is Fold fold => Node.Of(fold, Resolve(left), Resolve(right)),
        Operation(Operator.AtLeast, _, _) => throw Error(part, "must start with a number, as in atleast(2, a, b, c)."),
        _ => throw Error(part, "is not allowed. Components take +, *, min, max, atleast and division by a number."),
    };

    private bool NamesComponent(Expression? part) => part is Operation operation
        ? NamesComponent(operation.Left) || NamesComponent(operation.Right)
        : part is Symbol symbol && components.Contains(symbol.Name);

    private double ValueOf(Expression part, string expected, Func<double, bool> fits)
    {
        if (part.DependsOnTime)
            throw Error(part, "depends on time, as only a rate can.");
        context.NoteUse(part, What);
        double value = part.Bind(context.Values).At(0);
        return double.IsFinite(value) && fits(value) ? value : throw Error(part, Invariant($"must be {expected}, not {value}."));
    }

    private ModelException Error(Expression part, string cause) =>
        element.Location.Error($"in {What}, {Names.Quote(FormulaText.Of(part))} {cause}");
}
