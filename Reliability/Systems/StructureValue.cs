using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Systems.Structure;

namespace MssPinn.Reliability.Systems;

/// <summary>
/// System performance as units change one at a time. A change recomputes only its path through a balanced tree.
/// </summary>
internal sealed class StructureValue
{
    private readonly (Operator Operator, int Left, int Right, int Parent)[] nodes;
    private readonly double[] values;
    private readonly List<int>[] leaves;
    private int count;

    /// <summary>Starts with every unit at zero.</summary>
    public StructureValue(Plant plant)
    {
        nodes = new (Operator, int, int, int)[2 * LeafCount(plant.Structure)];
        values = new double[nodes.Length];
        leaves = [.. plant.Units.Select(_ => new List<int>())];
        Add(plant.Structure);
    }

    public double Performance => values[count - 1];

    public void Set(int unit, double performance)
    {
        foreach (int leaf in leaves[unit])
        {
            values[leaf] = performance;
            for (int node = nodes[leaf].Parent; node > 0; node = nodes[node].Parent)
                Update(node);
        }
    }

    private static int LeafCount(Formula formula) => Math.Max(1, formula.Operands.Sum(LeafCount));

    private void Update(int node) =>
        values[node] = Operation.Compute(nodes[node].Operator, values[nodes[node].Left], values[nodes[node].Right], 0);

    private int Add(Formula formula)
    {
        if (formula.Operands.Length > 0)
            return Add(formula.Operator, formula.Operands);
        if (formula.Unit >= 0)
            leaves[formula.Unit].Add(count);
        else
            values[count] = formula.Range.Low;
        return count++;
    }

    private int Add(Operator op, ReadOnlySpan<Formula> operands)
    {
        if (operands.Length == 1)
            return Add(operands[0]);
        int left = Add(op, operands[..(operands.Length / 2)]), right = Add(op, operands[(operands.Length / 2)..]);
        nodes[left].Parent = nodes[right].Parent = count;
        nodes[count] = (op, left, right, 0);
        Update(count);
        return count++;
    }
}
