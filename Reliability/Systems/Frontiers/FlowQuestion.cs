using MssPinn.Reliability.Models.Links;

namespace MssPinn.Reliability.Systems.Frontiers;

/// <summary>A link's capacity for each combination of some variables' levels. The first one's level counts fastest.</summary>
internal sealed record Capacity(int[] Variables, double[] Table);

/// <summary>What a sweep is asked: how a network's flow depends on some variables.</summary>
/// <param name="Network">The network, with its links in the order of the sweep.</param>
/// <param name="Levels">How many each variable has. They are numbered as the links first read them.</param>
/// <param name="Capacities">Those of the links.</param>
/// <param name="Low">Flows below this need not be told apart.</param>
/// <param name="High">Nor need those from this on.</param>
internal sealed record FlowQuestion(Network Network, int[] Levels, Capacity[] Capacities, double Low, double High)
{
    /// <summary>Whether another question on the same network asks the same.</summary>
    public bool IsLike(FlowQuestion other) => Low == other.Low && High == other.High
        && Levels.AsSpan().SequenceEqual(other.Levels) && Capacities.Zip(other.Capacities, AreSame).All(isSame => isSame);

    private static bool AreSame(Capacity a, Capacity b) =>
        a.Variables.AsSpan().SequenceEqual(b.Variables) && a.Table.AsSpan().SequenceEqual(b.Table);
}
