using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models.Structures;

namespace MssPinn.Reliability.Systems.Structure;

/// <summary>Writes a structure as the minimum of parts that share no unit.</summary>
internal sealed class Series
{
    // A series that lies deeper than this is not looked for.
    private const int MostDepth = 40;

    private readonly Simplifier simplifier = new();
    private readonly Dictionary<(Node, bool), List<Node>> known = [];

    /// <param name="structure">It is not constant.</param>
    /// <param name="unitOf">The unit of an input.</param>
    public static List<Node> Split(Node structure, Func<Node, int> unitOf)
    {
        var series = new Series();
        List<Node> parts = [.. series.Parts(structure, areLeast: true, 0).OrderBy(part => part.IsConstant)];
        int[] leaders = [.. Enumerable.Range(0, parts.Count)];
        var firstReaders = new Dictionary<int, int>();
        for (int part = 0; part < parts.Count; part++)
        {
            if (parts[part].IsConstant)
                leaders[part] = Leader(0);
            foreach (int unit in new StructureGraph(parts[part]).Inputs.Select(unitOf))
            {
                if (!firstReaders.TryAdd(unit, part))
                    leaders[Leader(part)] = Leader(firstReaders[unit]);
            }
        }
        return [.. parts.Index().GroupBy(p => Leader(p.Index), p => p.Item)
            .Select(own => series.simplifier.Of(Gate.Min, [.. own]))];

        int Leader(int part)
        {
            while (leaders[part] != part)
                part = leaders[part] = leaders[leaders[part]];
            return part;
        }
    }

    /// <summary>Nodes whose least value, or whose greatest, is always that of one node.</summary>
    private List<Node> Parts(Node node, bool areLeast, int depth)
    {
        if (node.Gate is null || depth > MostDepth)
            return [node];
        if (!known.TryGetValue((node, areLeast), out List<Node>? parts))
        {
            Node[]? operands = node.Gate == (areLeast ? Gate.Min : Gate.Max) ? node.Operands : areLeast ? Switches(node) : null;
            known[(node, areLeast)] = parts = operands is null
                ? Through(node, areLeast, depth)
                : [.. operands.SelectMany(operand => Parts(operand, areLeast, depth + 1)).Distinct()];
        }
        return parts;
    }

    // A factor that is 0 or 1 lets all of the rest through or none of it, as a part of full size in series would.
    private Node[]? Switches(Node node)
    {
        if (node.Gate != Gate.Product || !Array.TrueForAll(node.Operands, operand => operand.Range.Low >= 0))
            return null;
        Node[] switches = Array.FindAll(node.Operands, operand => operand is { IsBinary: true, IsConstant: false });
        Node[] others = Array.FindAll(node.Operands, operand => !operand.IsBinary || operand.IsConstant);
        Node rest = simplifier.Of(Gate.Product, others);
        return switches.Length == 0 || (switches.Length == 1 && rest.IsConstant) ? null
            : [.. switches.Select(each => simplifier.Of(Gate.Product, [each, Node.Constant(rest.Range.High)])), rest];
    }

    // A gate that only rises with its one varying operand keeps a minimum a minimum. One that only falls makes it a maximum.
    private List<Node> Through(Node node, bool areLeast, int depth)
    {
        int place = Array.FindIndex(node.Operands, operand => !operand.IsConstant);
        if (node.Operands.Count(operand => !operand.IsConstant) != 1)
            return [node];
        Trend trend = TrendIn(node.Operands[place]);
        if (trend is not (Trend.Rises or Trend.Falls))
            return [node];
        List<Node> inner = Parts(node.Operands[place], areLeast == (trend == Trend.Rises), depth + 1);
        var hull = new Interval(inner.Min(part => part.Range.Low), inner.Max(part => part.Range.High));
        return inner.Count > 1 && TrendIn(Node.OfSignal(0, hull, isBinary: false)) == trend
            ? inner.ConvertAll(part => simplifier.Of(node.Gate!, With(part)))
            : [node];

        Node[] With(Node operand) => [.. node.Operands[..place], operand, .. node.Operands[(place + 1)..]];

        Trend TrendIn(Node operand)
        {
            var trends = new Trend[node.Operands.Length];
            node.Gate!.FindTrends(With(operand), trends);
            return trends[place];
        }
    }
}
