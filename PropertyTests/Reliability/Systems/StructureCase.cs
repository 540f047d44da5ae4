using FsCheck;
using FsCheck.Fluent;
using MssPinn.PropertyTests.Engine.Generators;
using MssPinn.Reliability.Models.Structures;

namespace MssPinn.PropertyTests.Reliability.Systems;

internal enum Form
{
    Sum,
    Min,
    Max,
    Product,
    Difference,
    AtLeast,
    Above,
    Equal,
    Not,
    And,
    Or,
    If,
}

/// <summary>A gate over earlier nodes, each counted back from it.</summary>
internal sealed record GateCase(Form Form, int A, int B, int C);

/// <summary>Gates that share earlier ones. The first nodes are the leaves, and the last is the structure.</summary>
internal sealed record StructureCase(GateCase[] Gates)
{
    public static Arbitrary<StructureCase> Any(int mostGates, int reach) => Arb.From(
        from count in Gen.Choose(1, mostGates)
        from gates in (
            from form in Gen.Elements(Enum.GetValues<Form>())
            from back in Gen.Choose(0, reach).ArrayOf(2)
            from near in Gen.Choose(0, 1)
            select new GateCase(form, near, back[0], back[1])).ArrayOf(count)
        select new StructureCase(gates),
        structure => structure.Shrink());

    public Node Build(Node[] leaves) => Reduce(leaves, (form, a, b, c) => form switch
    {
        Form.Sum => Node.Of(Gate.Sum, a, b, c),
        Form.Min => Node.Of(Gate.Min, a, b),
        Form.Max => Node.Of(Gate.Max, a, b),
        Form.Product => Node.Of(Gate.Product, a, Node.Of(Gate.Min, b, Node.Constant(2))),
        Form.Difference => Logic.Difference(a, b),
        Form.AtLeast => Logic.AtLeast(a, b),
        Form.Above => Logic.Above(a, b),
        Form.Equal => Logic.Equal(a, b),
        Form.Not => Logic.Not(a),
        Form.And => Logic.And(a, b),
        Form.Or => Logic.Or(a, b),
        _ => Logic.If(a, b, c),
    });

    public double Evaluate(double[] leaves) => Reduce(leaves, (form, a, b, c) => form switch
    {
        Form.Sum => a + b + c,
        Form.Min => Math.Min(a, b),
        Form.Max => Math.Max(a, b),
        Form.Product => a * Math.Min(b, 2),
        Form.Difference => a - b,
        Form.AtLeast => a >= b ? 1 : 0,
        Form.Above => a > b ? 1 : 0,
        Form.Equal => a == b ? 1 : 0,
        Form.Not => a == 0 ? 1 : 0,
        Form.And => a != 0 && b != 0 ? 1 : 0,
        Form.Or => a != 0 || b != 0 ? 1 : 0,
        _ => a != 0 ? b : c,
    });

    public override string ToString() => string.Join("; ", Gates.Select(gate => $"{gate.Form}({gate.A}, {gate.B}, {gate.C})"));

    private T Reduce<T>(T[] leaves, Func<Form, T, T, T, T> apply)
    {
        List<T> nodes = [.. leaves];
        foreach (GateCase gate in Gates)
            nodes.Add(apply(gate.Form, Back(gate.A), Back(gate.B), Back(gate.C)));
        return nodes[^1];

        T Back(int steps) => nodes[^(1 + (steps % nodes.Count))];
    }

    private IEnumerable<StructureCase> Shrink() => Enumerable.Range(0, Gates.Length > 1 ? Gates.Length : 0)
        .Select(dropped => Gates.Where((_, i) => i != dropped).ToArray())
        .Concat(Shrinks.Each(Gates, gate => Shrinks.Toward(0, gate.B).Select(b => gate with { B = b })))
        .Select(gates => new StructureCase(gates));
}
