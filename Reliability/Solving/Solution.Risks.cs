using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability;

public sealed partial class Solution
{
    /// <summary>The minimal cut sets. A fault tree has them by default, and another plant on request.</summary>
    public MinimalCutSets CutSets => Require(Measure.CutSets).CutSets!;

    /// <summary>The errors of Birnbaum's importance, of criticality, and of the worths of achievement and reduction.</summary>
    internal double[] ErrorsOf(ComponentImportance importance, double time)
    {
        double down = importance.Unavailability, bound = Model.IsTimeless ? Tightened(BoundAt(time), down) : BoundAt(time);
        double least = Math.Max(0, down - bound), share = Math.Abs(1 - importance.Criticality);
        double ofBirnbaum = 2 * BoundAt(time), ofCriticality = 2 * bound / least;
        if (Model.IsTimeless && findings.Samples is null)
        {
            // Its probabilities are right to a share of themselves, the one with the component at its worst too.
            ofBirnbaum = 2 * bound / down * (Math.Abs(importance.Birnbaum) + (2 * share * down));
            ofBirnbaum = down > 0 ? Math.Min(ofBirnbaum + (2 * bound), 2 * BoundAt(time)) : 2 * BoundAt(time);
        }
        double ofAchievement = ofCriticality + ((ofBirnbaum + (Math.Abs(importance.Birnbaum) * bound / down)) / least);
        return [ofBirnbaum, ofCriticality, ofAchievement, (1 / Math.Max(0, share - ofCriticality)) - (1 / share)];
    }

    private static ComponentImportance[] WithWorths(History history, double time)
    {
        double down = Probability(history.Availability(time).Down);
        return Array.ConvertAll(history.Importance(time), importance => importance with { Unavailability = down });
    }
}
