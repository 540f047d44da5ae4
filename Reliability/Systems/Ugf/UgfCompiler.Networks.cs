using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.Systems.Frontiers;

namespace MssPinn.Reliability.Systems.Ugf;

internal sealed partial class UgfCompiler
{
    // In the tables of the capacities of one network's links.
    private const double MaxCapacities = 4e6;

    private readonly SweepBudget sweeps = new(cancellation);

    private Step CompileNetwork(Node network, MaxFlow gate, LevelWindow window)
    {
        var graph = new StructureGraph(WithOwnPartsJoined(network));
        Node[] inputs = [.. graph.Inputs];
        if (plant.Units[UnitOf(inputs[0])].Count == 1 && Array.TrueForAll(inputs, input => UnitOf(input) == UnitOf(inputs[0])))
            return Tabulate(graph, UnitOf(inputs[0]), window);

        var variables = new LinkVariables(plant, graph);
        Step[] laws = [.. variables.All.Select(variable => CompileVariable(variable, window))];
        double[][] levels = Array.ConvertAll(laws, law => law.Levels.ToArray());
        double entries = variables.Entries(levels);
        if (entries > MaxCapacities || !sweeps.TrySpend(entries * SweepBudget.PerCrossing))
            throw new TooManyLevelsException();
        var question = new FlowQuestion(
            gate.Network, Array.ConvertAll(levels, own => own.Length), variables.Capacities(levels), window.Low, window.High);
        FlowDiagram diagram = FlowDiagram.For(question, sweeps) ?? throw new TooManyLevelsException();

        Step nodes = steps.Add(new ConstantStep(0));
        for (int layer = 0; layer < laws.Length; layer++)
        {
            int next = layer + 1;
            int count = next < laws.Length ? diagram.Layers[next].Length / levels[next].Length : diagram.Flows.Length;
            nodes = steps.Add(new LayerStep(nodes, laws[layer], diagram.Layers[layer], count));
        }
        return steps.Add(new MapStep(window.Place([.. diagram.Flows], out int[] targets), nodes, targets));
    }

    private Step CompileVariable(LinkVariables.Variable variable, LevelWindow window) => variable switch
    {
        { Joint.LargestCode: > MaxCode } => throw new TooManyLevelsException(),
        { Joint: JointSignals joint } => CompileUnit(UnitOf(variable.Node), joint.Codes, LevelWindow.All),
        _ => Compile(variable.Node, variable.IsCapacity ? new(0, window.High) : LevelWindow.All),
    };

    /// <summary>For each node, whether it lies in a network that shares nothing with the rest, and is left to a sweep.</summary>
    private bool[] WithinNetworks(StructureGraph graph)
    {
        var isWithin = new bool[graph.Count];
        bool[]? isModule = null;
        for (int node = graph.Count - 1; node >= 0; node--)
        {
            if (!isWithin[node] && !(graph[node].Gate is MaxFlow && (isModule ??= graph.Modules(UnitOf))[node]))
                continue;
            foreach (int operand in graph.OperandsOf(node))
                isWithin[operand] = true;
        }
        return isWithin;
    }

    // In min(pipe, valve, pump, station), the parts that no other link reads are one variable, not three.
    private Node WithOwnPartsJoined(Node network)
    {
        var graph = new StructureGraph(network);
        bool[] isIndependent = LinkVariables.Independent(plant, graph);
        var joined = new Node[graph.Count];
        for (int node = 0; node < graph.Count; node++)
        {
            int[] operands = graph.OperandsOf(node);
            int[] own = Array.FindAll(operands, operand => isIndependent[operand] && !graph.IsShared(operand));
            joined[node] = graph[node].Gate switch
            {
                Fold fold when !isIndependent[node] && own.Length > 1 =>
                    Node.Of(fold, [simplifier.Of(fold, Joined(own)), .. Joined([.. operands.Where(o => !own.Contains(o))])]),
                Gate gate when !isIndependent[node] || node == graph.Count - 1 =>
                    Node.Of(gate, Joined(operands), graph[node].Range),
                _ => graph[node],
            };
        }
        return joined[^1];

        Node[] Joined(int[] operands) => Array.ConvertAll(operands, operand => joined[operand]);
    }
}
