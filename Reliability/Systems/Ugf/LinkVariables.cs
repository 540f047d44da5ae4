using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.Systems.Frontiers;

namespace MssPinn.Reliability.Systems.Ugf;

/// <summary>The independent things that the capacities of a network's links depend on, as few as may be.</summary>
internal sealed class LinkVariables
{
    private readonly Plant plant;
    private readonly StructureGraph graph;

    // The variable that settles each node, or −1.
    private readonly int[] variableOf;

    // For each link: the nodes that it reads, down to variables and in the graph's order, and those variables.
    private readonly List<(List<int> Nodes, int[] Variables)> links = [];

    /// <param name="plant">The plant.</param>
    /// <param name="graph">Its root is the network.</param>
    public LinkVariables(Plant plant, StructureGraph graph)
    {
        this.plant = plant;
        this.graph = graph;
        bool[] isIndependent = Independent(plant, graph);
        var isInFormula = new bool[graph.Count];
        for (int node = 0; node < graph.Count - 1; node++)
            Array.ForEach(graph.OperandsOf(node), operand => isInFormula[operand] = true);
        ILookup<int, int> inputsOf = Enumerable.Range(0, graph.Count).Where(node => graph[node].Input >= 0).ToLookup(UnitOf);
        variableOf = new int[graph.Count];
        Array.Fill(variableOf, -1);
        foreach (int capacity in graph.OperandsOf(graph.Count - 1))
        {
            List<int> nodes = Below(capacity, isIndependent);
            foreach (int node in nodes)
            {
                if (variableOf[node] >= 0 || !(isIndependent[node] || graph[node].Input >= 0))
                    continue;
                int[] settled = isIndependent[node] ? [node] : [.. inputsOf[UnitOf(node)]];
                Array.ForEach(settled, own => variableOf[own] = All.Count);
                All.Add(new(graph[node], !isInFormula[node], isIndependent[node]
                    ? null
                    : new(plant.Units[UnitOf(node)], [.. settled.Select(own => plant.Signals[graph[own].Input])])));
            }
            links.Add((nodes, [.. nodes.Select(node => variableOf[node]).Where(variable => variable >= 0).Distinct()]));
        }
    }

    /// <summary>In the order in which the links first read them.</summary>
    public readonly List<Variable> All = [];

    /// <summary>For each node, whether it is the only way in which the graph reads the units below it.</summary>
    public static bool[] Independent(Plant plant, StructureGraph graph)
    {
        bool[] isIndependent = graph.Modules(input => plant.Signals[input.Input].Unit);
        Dictionary<int, int> inputsOf = graph.Inputs.CountBy(input => plant.Signals[input.Input].Unit).ToDictionary();
        for (int node = 0; node < graph.Count; node++)
            isIndependent[node] |= graph[node].Input >= 0 && inputsOf[plant.Signals[graph[node].Input].Unit] == 1;
        return isIndependent;
    }

    /// <summary>The size of all the tables of <see cref="Capacities"/>.</summary>
    public double Entries(double[][] levels) => links.Sum(link => Combinations(link.Variables, levels));

    /// <param name="levels">Those of each variable.</param>
    public Capacity[] Capacities(double[][] levels)
    {
        var values = new double[graph.Count];
        var chosen = new double[All.Count];
        return [.. links.ConvertAll(link =>
        {
            var table = new double[(int)Combinations(link.Variables, levels)];
            for (int entry = 0; entry < table.Length; entry++)
            {
                for (int i = 0, rest = entry; i < link.Variables.Length; rest /= levels[link.Variables[i++]].Length)
                    chosen[link.Variables[i]] = levels[link.Variables[i]][rest % levels[link.Variables[i]].Length];
                foreach (int node in link.Nodes)
                    values[node] = ValueOf(node, chosen, values);
                table[entry] = values[link.Nodes[^1]];
            }
            return new Capacity(link.Variables, table);
        })];
    }

    private static double Combinations(int[] variables, double[][] levels) =>
        variables.Aggregate(1.0, (product, variable) => product * levels[variable].Length);

    private int UnitOf(int input) => plant.Signals[graph[input].Input].Unit;

    private double ValueOf(int node, double[] chosen, double[] values)
    {
        if (variableOf[node] is >= 0 and int variable)
            return All[variable].Joint?.ValueOf(plant.Signals[graph[node].Input], chosen[variable]) ?? chosen[variable];
        return graph[node].Gate?.Evaluate(Array.ConvertAll(graph.OperandsOf(node), own => values[own])) ?? graph[node].Range.Low;
    }

    private List<int> Below(int top, bool[] isIndependent)
    {
        List<int> nodes = [top];
        HashSet<int> met = [top];
        for (int i = 0; i < nodes.Count; i++)
            nodes.AddRange(isIndependent[nodes[i]] ? [] : graph.OperandsOf(nodes[i]).Where(met.Add));
        nodes.Sort();
        return nodes;
    }

    /// <summary>A part of the structure, or several signals of one unit.</summary>
    /// <param name="node">The part, or one of the signals.</param>
    /// <param name="isCapacity">Whether it is read only as the capacity of links.</param>
    /// <param name="joint">The signals, whose codes are then its levels.</param>
    internal sealed class Variable(Node node, bool isCapacity, JointSignals? joint)
    {
        public readonly Node Node = node;
        public readonly bool IsCapacity = isCapacity;
        public readonly JointSignals? Joint = joint;
    }
}
