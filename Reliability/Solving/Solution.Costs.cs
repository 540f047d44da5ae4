using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability;

public sealed partial class Solution
{
    /// <summary>The expected cost of the mission, discounted to time zero at the <see cref="Model.DiscountRate"/>.</summary>
    /// <value>Null if the model has no such rate.</value>
    public double? PresentValue => Costs.PresentValue?.Value;

    /// <summary>
    /// The undiscounted cost of the mission by its source, in the model's order: each component, crew and spare, or else
    /// <c>states</c>, <c>transitions</c> and <c>events</c>; then <c>downtime</c> and <c>deficiency</c>.
    /// </summary>
    /// <value>Empty if the model's rewards are not the costs of a JSON model.</value>
    public IReadOnlyDictionary<string, double> CostParts => new OrderedDictionary<string, double>(
        Model.CostSources().Zip(Costs.Parts ?? [], (source, cost) => KeyValuePair.Create(source, cost.Value)));

    internal CostTotals Costs => Require(Measure.Rewards).Rewards!.Costs;
}
