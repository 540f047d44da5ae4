using System.Runtime.CompilerServices;

namespace MssPinn.Reliability.Systems.Diagrams;

/// <summary>
/// A finished binary decision diagram, with its modules (Rauzy, 1993). Node 0 is false, the next are the events, and each of the
/// rest chooses between two edges by an event or a module. Edges are as in <see cref="Bdd"/>, and lead to earlier nodes.
/// </summary>
/// <param name="events">For each event in the order of the nodes, its number in the <see cref="LogicGraph"/>.</param>
/// <param name="choices">The other nodes.</param>
/// <param name="ranks">For each node that is tested, its level in the order of its module.</param>
/// <param name="root">The edge to the whole function.</param>
/// <param name="isMonotone">Whether it can only come to hold as events do.</param>
internal sealed class Diagram(int[] events, Diagram.Choice[] choices, int[] ranks, int root, bool isMonotone)
{
    // The product of two larger probabilities is a normal number. Denormal ones would be a hundred times slower.
    private const double Negligible = 1e-150;

    public readonly int[] Events = events;
    public readonly Diagram.Choice[] Choices = choices;
    public readonly int[] Ranks = ranks;
    public readonly int Root = root;
    public readonly bool IsMonotone = isMonotone;

    public int FirstChoice => 1 + Events.Length;

    public int EdgeCount => 2 * (FirstChoice + Choices.Length);

    /// <summary>The edge to one of <see cref="Events"/>.</summary>
    public static int EdgeOf(int index) => 2 * (1 + index);

    /// <summary>Finds the probability of each edge from those of the events. Nothing is subtracted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(Span<double> p)
    {
        p[LogicGraph.False] = 0;
        p[LogicGraph.True] = 1;
        int edge = 2 * FirstChoice;
        foreach ((int test, int low, int high) in Choices)
        {
            double yes = p[test], no = p[test ^ 1];
            p[edge++] = Settled((yes * p[high]) + (no * p[low]));
            p[edge++] = Settled((yes * p[high ^ 1]) + (no * p[low ^ 1]));
        }
    }

    /// <summary>Given what the probabilities of the root's two edges are worth, adds the same for all others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Trace(ReadOnlySpan<double> p, Span<double> worths)
    {
        for (int i = Choices.Length - 1, edge = EdgeCount - 2; i >= 0; i--, edge -= 2)
        {
            (int test, int low, int high) = Choices[i];
            double plain = Settled(worths[edge]), negated = Settled(worths[edge + 1]), yes = p[test], no = p[test ^ 1];
            worths[high] += yes * plain;
            worths[high ^ 1] += yes * negated;
            worths[low] += no * plain;
            worths[low ^ 1] += no * negated;
            worths[test] += (plain * p[high]) + (negated * p[high ^ 1]);
            worths[test ^ 1] += (plain * p[low]) + (negated * p[low ^ 1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Settled(double value) => value > Negligible ? double.MinNative(value, 1) : 0;

    /// <param name="test">A plain edge to an event or a module.</param>
    /// <param name="low">What follows if it does not hold.</param>
    /// <param name="high">What follows if it does.</param>
    internal readonly struct Choice(int test, int low, int high)
    {
        public readonly int Test = test;
        public readonly int Low = low;
        public readonly int High = high;

        public void Deconstruct(out int test, out int low, out int high) =>
            (test, low, high) = (Test, Low, High);
    }
}
