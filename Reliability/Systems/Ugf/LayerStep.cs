using System.Runtime.CompilerServices;

namespace MssPinn.Reliability.Systems.Ugf;

/// <summary>The probabilities of the nodes in one layer of a decision diagram. Its "levels" are their numbers.</summary>
/// <param name="above">The layer before.</param>
/// <param name="variable">What that layer decides on.</param>
/// <param name="targets">For each node above and then each level of the variable, the node here.</param>
/// <param name="count">The number of nodes.</param>
internal sealed class LayerStep(Step above, Step variable, int[] targets, int count) : Step(new(0, 1, count), above, variable)
{
    public override double Work => Levels.Count + (2.0 * targets.Length);

    public override long TableSize => targets.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Forward(Span<double> memory, Span<double> output)
    {
        Span<double> levels = Inputs[1].In(memory);
        int edge = 0;
        foreach (double node in Inputs[0].In(memory))
        {
            foreach (double level in levels)
                output[targets[edge++]] += node * level;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Backward(Span<double> memory, Span<double> worths)
    {
        Span<double> nodes = Inputs[0].In(memory), levels = Inputs[1].In(memory);
        Span<double> nodeWorths = Inputs[0].In(worths), levelWorths = Inputs[1].In(worths), own = In(worths);
        for (int node = 0, edge = 0; node < nodes.Length; node++)
        {
            for (int level = 0; level < levels.Length; level++)
            {
                double worth = own[targets[edge++]];
                nodeWorths[node] += levels[level] * worth;
                levelWorths[level] += nodes[node] * worth;
            }
        }
    }
}
