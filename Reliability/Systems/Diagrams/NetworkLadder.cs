using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models.Links;
using MssPinn.Reliability.Systems.Demands;
using MssPinn.Reliability.Systems.Frontiers;

namespace MssPinn.Reliability.Systems.Diagrams;

/// <summary>A network's flow in Boolean terms.</summary>
/// <remarks>The sweep takes each link as a variable of its own. The diagram of the whole sees to what they share.</remarks>
internal static class NetworkLadder
{
    /// <exception cref="DiagramTooLargeException">The network is too wide.</exception>
    public static Ladder Of(
        Network network, Ladder[] links, Interval window, LogicGraph logic, Ladders ladders, SweepBudget budget)
    {
        Ladder[] variables = Array.FindAll(links, link => link.Levels.Length > 1);
        var capacities = new Capacity[links.Length];
        for (int link = 0, variable = 0; link < links.Length; link++)
            capacities[link] = new(links[link].Levels.Length > 1 ? [variable++] : [], links[link].Levels);
        int[] counts = Array.ConvertAll(variables, variable => variable.Levels.Length);
        FlowDiagram diagram = FlowDiagram.For(new(network, counts, capacities, window.Low, window.High), budget)
            ?? throw new DiagramTooLargeException();

        double[] levels = PerformanceLevels.Merge(diagram.Flows, out int[] levelOf);
        long choices = diagram.Layers.Zip(counts, (layer, count) => (long)layer.Length / count * (count - 1)).Sum();
        ladders.Spend((levels.Length - 1) * choices);
        var rungs = new int[levels.Length];
        rungs[0] = LogicGraph.True;
        for (int level = 1; level < levels.Length; level++)
        {
            int[] literals = Array.ConvertAll(levelOf, own => own >= level ? LogicGraph.True : LogicGraph.False);
            for (int layer = variables.Length - 1; layer >= 0; layer--)
                literals = Above(literals, diagram.Layers[layer], variables[layer].Rungs, logic);
            rungs[level] = literals[0];
        }
        return new(levels, rungs);
    }

    // More capacity never lowers a flow, so each of a link's levels only adds to the ways in which a node holds.
    private static int[] Above(int[] below, int[] targets, int[] rungs, LogicGraph logic)
    {
        var literals = new int[targets.Length / rungs.Length];
        for (int edge = 0; edge < targets.Length; edge++)
        {
            (int node, int level) = Math.DivRem(edge, rungs.Length);
            if (level == 0 || targets[edge] != targets[edge - 1])
                literals[node] = logic.Select(rungs[level], below[targets[edge]], literals[node]);
        }
        return literals;
    }
}
