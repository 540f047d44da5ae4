using MssPinn.Engine.Backends.Simd;
using MssPinn.Reliability.Simulation.Guided.Probing;

namespace MssPinn.Reliability.Simulation.Guided.Guiding;

/// <summary>
/// Balanced failure biasing (Shahabuddin, 1994), which the network is measured against. The moves that add a fault share half
/// the probability evenly, and the others share the rest as their rates do.
/// </summary>
internal static class FailureBiasing
{
    /// <summary>Gives a fan the worths that have that effect.</summary>
    public static Fan Balance(Fan fan, ReadOnlySpan<Edge> edges, int featureCount)
    {
        var harms = new bool[edges.Length];
        double otherRate = 0;
        for (int edge = 0; edge < edges.Length; edge++)
        {
            int first = fan.StartOf(edge), from = first == 0 ? 0 : fan.DifferenceEnds[first - 1];
            foreach (SparseInput input in first < fan.Ends[edge] ? fan.Differences.AsSpan(from..fan.DifferenceEnds[first]) : [])
                harms[edge] |= input.Input < featureCount && input.Amount > 0;
            otherRate += harms[edge] ? 0 : edges[edge].Rate;
        }
        int harmful = harms.AsSpan().Count(true);
        fan.Flow = 0;
        for (int edge = 0; edge < edges.Length; edge++)
        {
            fan.Worths[edge] = !(edges[edge].Rate > 0) ? 0 : harms[edge] ? 1 / (harmful * edges[edge].Rate) : 1 / otherRate;
            fan.Flow += edges[edge].Rate * fan.Worths[edge];
            for (int k = fan.StartOf(edge); k < fan.Ends[edge]; k++)
                fan.Shares[k] = fan.Successors[k].Chance * fan.Worths[edge];
        }
        return fan;
    }
}
