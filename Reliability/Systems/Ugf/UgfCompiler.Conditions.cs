using MssPinn.Reliability.Models.Structures;

namespace MssPinn.Reliability.Systems.Ugf;

internal sealed partial class UgfCompiler
{
    public const int MaxBranches = 50_000;

    private const int MaxConditions = 300;

    // Each branch copies the part that it is of. So many nodes take some seconds.
    private const long MaxCopiedNodes = 30_000_000;

    // Whole numbers up to this are never taken for one level.
    private const double MaxCode = 1e12;

    private int branches, conditions;
    private long copiedNodes;

    public int MostBranches { get; init; } = MaxBranches;

    /// <summary>The operands, joined into parts that share no unit.</summary>
    private List<Node[]> IndependentParts(Node[] operands)
    {
        int[] leader = new int[operands.Length];
        var firstReader = new Dictionary<object, int>(ReferenceEqualityComparer.Instance);
        var pending = new Stack<Node>();
        for (int i = 0; i < leader.Length; i++)
        {
            leader[i] = i;
            pending.Push(operands[i]);
            while (pending.TryPop(out Node? part))
            {
                object key = part.Input >= 0 ? plant.Units[UnitOf(part)] : part;
                if (part.IsConstant || firstReader.TryAdd(key, i))
                    Array.ForEach(part.Operands, pending.Push);
                else
                    leader[Root(firstReader[key])] = Root(i);
            }
        }

        var parts = new List<List<Node>>();
        var partOf = new List<Node>?[leader.Length];
        for (int i = 0; i < leader.Length; i++)
        {
            if (partOf[Root(i)] is null)
                parts.Add(partOf[Root(i)] = []);
            partOf[Root(i)]!.Add(operands[i]);
        }
        return parts.ConvertAll(part => part.ToArray());

        int Root(int i)
        {
            while (leader[i] != i)
                i = leader[i] = leader[leader[i]];
            return i;
        }
    }

    private int UnitOf(Node input) => plant.Signals[input.Input].Unit;

    /// <summary>Compiles a node for each value of something that its operands share, and mixes the results.</summary>
    private Step Condition(Node node, LevelWindow window)
    {
        var graph = new StructureGraph(node);
        if (TryDiagram(graph, window, out int? obstacle) is Step diagram)
            return diagram;
        int unit = obstacle ?? MostShared(node);
        List<Node> read = graph.Inputs.FindAll(input => UnitOf(input) == unit);
        if (read.Count > 1 && read.Count == graph.Inputs.Count && plant.Units[unit].Count == 1)
            return Tabulate(graph, unit, window);

        Node? whole = SharedBlockAround(graph, read[0]) ?? (read.Count == 1 ? read[0] : null);
        if (whole is not null)
            return Branch(graph, Compile(whole, LevelWindow.All), window, (level, part) => part == whole ? level : null);

        var joint = new JointSignals(plant.Units[unit], read.ConvertAll(input => plant.Signals[input.Input]));
        if (joint.LargestCode > MaxCode)
            throw new TooManyLevelsException();
        Step codes = CompileUnit(unit, joint.Codes, LevelWindow.All);
        return Branch(graph, codes, window, (code, part) =>
            part.Input >= 0 && UnitOf(part) == unit ? joint.ValueOf(plant.Signals[part.Input], code) : null);
    }

    // The unit that most operands name is the likeliest to make them independent. A choice needs its condition settled.
    private int MostShared(Node node)
    {
        int[][] named =
            Array.ConvertAll(node.Operands, part => new StructureGraph(part).Inputs.Select(UnitOf).Distinct().ToArray());
        return named.SelectMany(units => units).CountBy(unit => unit)
            .Where(count => node.Gate is not Choice || named[0].Contains(count.Key))
            .MaxBy(count => count.Value).Key;
    }

    /// <summary>The largest gate above an input that is shared, and through which alone its units are read.</summary>
    private Node? SharedBlockAround(StructureGraph graph, Node input)
    {
        bool[] isModule = graph.Modules(UnitOf);
        var isAbove = new bool[graph.Count];
        Node? block = null;
        for (int node = 0; node < graph.Count; node++)
        {
            isAbove[node] = graph[node] == input || Array.Exists(graph.OperandsOf(node), operand => isAbove[operand]);
            if (isAbove[node] && isModule[node] && graph.IsShared(node))
                block = graph[node];
        }
        return block;
    }

    /// <param name="graph">The part to compile.</param>
    /// <param name="given">The distribution of what it is conditioned on.</param>
    /// <param name="window">The part's window.</param>
    /// <param name="valueOf">For a level of that distribution, the value of each node that it settles.</param>
    private Step Branch(StructureGraph graph, Step given, LevelWindow window, Func<double, Node, double?> valueOf)
    {
        branches += given.Levels.Count;
        copiedNodes += (long)given.Levels.Count * graph.Count;
        if (branches > MostBranches || ++conditions > MaxConditions || copiedNodes > MaxCopiedNodes)
            throw new TooManyLevelsException();
        Step[] cases = Array.ConvertAll(
            given.Levels.ToArray(), level => Compile(simplifier.Given(graph, part => valueOf(level, part)), window));
        conditions--;
        return steps.Mixture(given, cases, window);
    }

    // A part that reads one group alone has a value in each of the group's states.
    private Step Tabulate(StructureGraph graph, int unit, LevelWindow window)
    {
        var value = new StructureValue(plant, new(graph, plant.Signals.Count));
        var levels = new double[plant.Units[unit].StateCount];
        for (int state = 0; state < levels.Length; state++)
        {
            foreach (Signal signal in plant.Units[unit].Signals)
                value.Set(signal.Input, signal.PerState[state]);
            levels[state] = value.Performance;
        }
        return CompileUnit(unit, levels, window);
    }
}
