using MssPinn.Reliability.Models.Links;

namespace MssPinn.Reliability.Systems.Frontiers;

/// <summary>A link's capacity for each combination of some variables' levels. The first one's level counts fastest.</summary>
internal sealed class Capacity(int[] variables, double[] table)
{
    public readonly int[] Variables = variables;
    public readonly double[] Table = table;
}

/// <summary>What a sweep is asked: how a network's flow depends on some variables.</summary>
/// <param name="network">The network, with its links in the order of the sweep.</param>
/// <param name="levels">How many each variable has. They are numbered as the links first read them.</param>
/// <param name="capacities">Those of the links.</param>
/// <param name="low">Flows below this need not be told apart.</param>
/// <param name="high">Nor need those from this on.</param>
internal sealed class FlowQuestion(Network network, int[] levels, Capacity[] capacities, double low, double high)
{
    public readonly Network Network = network;
    public readonly int[] Levels = levels;
    public readonly Capacity[] Capacities = capacities;
    public readonly double Low = low;
    public readonly double High = high;

    /// <summary>Whether another question on the same network asks the same.</summary>
    public bool IsLike(FlowQuestion other) => Low == other.Low && High == other.High
        && Levels.AsSpan().SequenceEqual(other.Levels) && Capacities.Zip(other.Capacities, AreSame).All(isSame => isSame);

    private static bool AreSame(Capacity a, Capacity b) =>
        a.Variables.AsSpan().SequenceEqual(b.Variables) && a.Table.AsSpan().SequenceEqual(b.Table);

    public void Deconstruct(out Network network, out int[] levels, out Capacity[] capacities, out double low, out double high) =>
        (network, levels, capacities, low, high) = (Network, Levels, Capacities, Low, High);
}
