using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Methods.Training;
using MssPinn.Reliability.Studies.Networks;

namespace MssPinn.Reliability.Studies.Queries;

/// <summary>One quadrature rule for the mean over the mission, good for every point of the box.</summary>
internal static class MissionRule
{
    private const int Points = 6, EvenPieces = 6;

    // What happens before this share of a phase is too brief to count.
    private const double FinestShare = 1e-7;

    /// <returns>Increasing times, with weights that sum to 1.</returns>
    public static (double Time, double Weight)[] For(IEnumerable<ChainNetwork> chains, double horizon)
    {
        NetworkClock[] clocks = [.. chains.SelectMany(chain => chain.Phases, (_, phase) => phase.Frame.Clock)];
        SortedSet<double> cuts = [horizon, .. Enumerable.Range(0, EvenPieces).Select(piece => horizon * piece / EvenPieces)];
        foreach (IGrouping<double, NetworkClock> together in clocks.GroupBy(clock => clock.Start))
        {
            // Pieces shrink toward a phase's start until they are shorter than its fastest transient.
            double longest = together.Max(clock => clock.End - clock.Start);
            double finest = together.Min(clock => (clock.End - clock.Start) / Math.Pow(clock.Compression, 1 / clock.Power));
            cuts.Add(together.Key);
            for (double length = longest; length > Math.Max(finest, FinestShare * longest); length /= 3)
                cuts.Add(together.Key + (length / 3));
        }

        (double[] nodes, double[] weights) = GaussLegendre.UnitRule(Points);
        return
        [
            .. cuts.Zip(cuts.Skip(1)).SelectMany(piece => nodes.Zip(weights, (node, weight) =>
                (double.Lerp(piece.First, piece.Second, node), weight * (piece.Second - piece.First) / horizon))),
        ];
    }
}
