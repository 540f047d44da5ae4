using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Models;

namespace MssPinn.Reliability.Results;

/// <summary>The catalogue's entries on the present value of the mission's cost, and on its sources.</summary>
internal sealed class CostResults(Solution solution, ResultList list)
{
    public void Add()
    {
        if (!list.Shows(Measure.Rewards))
            return;
        CostTotals costs = solution.Costs;
        if (costs.PresentValue is CostTotal presentValue)
            Add(presentValue, MeasurePart.PresentValue.Name);
        else
            Explain(MeasurePart.PresentValue);
        if (costs.Parts is null)
            Explain(MeasurePart.Parts);
        foreach ((string source, CostTotal cost) in solution.Model.CostSources().Zip(costs.Parts ?? []))
            Add(cost, MeasurePart.Parts.Name, source);
    }

    private void Add(CostTotal cost, params string[] path)
    {
        double error = cost.Error(solution.BoundAt(solution.Horizon));
        ResultGroup result = list.Derived(Measure.Rewards, path[^1], cost.Value, _ => error);
        list.Add(result with { Prefix = [Measure.Rewards.Name(), Reward.Cost, .. path] });
    }

    private void Explain(MeasurePart part)
    {
        foreach (string reward in solution.RewardNames)
            list.Reasons[$"{Measure.Rewards.Name()}.{reward}.{part.Name}"] = solution.MarkedWhyNot(part)!;
    }
}
