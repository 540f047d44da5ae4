using FsCheck;
using FsCheck.Fluent;
using MssPinn.PropertyTests.Engine.Generators;
using static System.FormattableString;

namespace MssPinn.PropertyTests.Reliability.Systems;

/// <summary>A gate, whose operands are counted back from it through the gates before it and then the events.</summary>
internal sealed record TreeGate(string Kind, int[] Back);

/// <summary>A fault tree whose gates share events and each other. The last gate is the top.</summary>
internal sealed record TreeCase(TreeGate[] Gates)
{
    public const int Events = 9;

    public static Arbitrary<TreeCase> Any(params string[] kinds) => Arb.From(
        from count in Gen.Choose(1, 14)
        from gates in (
            from kind in Gen.Elements(kinds)
            from width in Gen.Choose(1, 3)
            from near in Gen.Choose(0, 1)
            from back in Gen.Choose(0, 20).ArrayOf(width)
            select new TreeGate(kind, [near, .. back])).ArrayOf(count)
        select new TreeCase(gates),
        tree => Shrinks.Shorter(tree.Gates, 1)
            .Concat(Shrinks.Each(tree.Gates, gate => Shrinks.Shorter(gate.Back, 1).Select(back => gate with { Back = back })))
            .Select(gates => new TreeCase(gates)));

    public string Top => NameOf(Events + Gates.Length - 1);

    // The first three are alike, so that a vote takes them as copies.
    public static double Probability(int basicEvent) => 0.07 * Math.Max(2, basicEvent);

    /// <summary>Whether the top event holds, given a bit for each basic event.</summary>
    public bool Holds(int failed)
    {
        List<bool> holds = [.. Enumerable.Range(0, Events).Select(e => (failed >> e & 1) == 1)];
        foreach (TreeGate gate in Gates)
        {
            int[] operands = OperandsOf(gate, holds.Count);
            int count = operands.Count(operand => holds[operand]);
            holds.Add(gate.Kind switch
            {
                "and" => count == operands.Length,
                "or" => count > 0,
                "atleast" => count >= Math.Min(2, operands.Length),
                "xor" => count % 2 == 1,
                "nand" => count < operands.Length,
                _ => count == 0,
            });
        }
        return holds[^1];
    }

    public string ToXml() => $"<opsa-mef><define-fault-tree name='tree'>{string.Concat(Gates.Select(Define))}"
        + string.Concat(Enumerable.Range(0, Events).Select(
            e => Invariant($"<define-basic-event name='e{e}'><float value='{Probability(e):R}'/></define-basic-event>")))
        + "</define-fault-tree></opsa-mef>";

    public override string ToString() => string.Concat(Gates.Select(Define));

    private static string NameOf(int node) => Invariant($"{(node < Events ? 'e' : 'g')}{node}");

    private static int[] OperandsOf(TreeGate gate, int before) =>
        [.. gate.Back.Select(back => before - 1 - (back % before)).Distinct().Take(gate.Kind == "not" ? 1 : int.MaxValue)];

    private static string Define(TreeGate gate, int index)
    {
        int[] operands = OperandsOf(gate, Events + index);
        string vote = gate.Kind == "atleast" ? Invariant($" min='{Math.Min(2, operands.Length)}'") : "";
        return $"<define-gate name='{NameOf(Events + index)}'><{gate.Kind}{vote}>"
            + $"{string.Concat(operands.Select(operand => $"<event name='{NameOf(operand)}'/>"))}</{gate.Kind}></define-gate>\n";
    }
}
