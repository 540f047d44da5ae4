using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Written;

namespace MssPinn.Reliability.Formats.Json;

/// <summary>Gathers the costs that stand on a chain's parts into a reward structure.</summary>
internal static class CostStructure
{
    public static Component AddTo(Component chain, LoadOptions options)
    {
        var cost = new Reward(Reward.Cost, [.. chain.StateCosts], Flows(chain, options))
        {
            IsCost = true,
            FromDelays = [.. chain.WrittenDelays.Select(written => written.Cost)],
            FromEvents = [.. chain.WrittenEvents.Select(written => OfEvent(written, chain.StateCount))],
        };
        return chain with { Rewards = [cost] };
    }

    // One flow serves all plain numbers, and one each formula.
    private static List<RewardFlow> Flows(Component chain, LoadOptions options)
    {
        var flows = new List<RewardFlow>();
        var byFormula = new Dictionary<object, RewardFlow>();
        foreach (WrittenTransition transition in chain.WrittenTransitions)
        {
            if (transition.Cost == 0)
                continue;
            (Rate rate, double weight) =
                transition.Rate.Pieces is [{ Formula: Number number }] ? (Rate.One, number.Value) : (transition.Rate, 1);
            object key = rate.Pieces is [var only] ? only.Formula : rate.Pieces;
            if (!byFormula.TryGetValue(key, out RewardFlow? flow))
            {
                flows.Add(byFormula[key] = flow = new(rate, new double[chain.StateCount]));
                Limits.CheckPerState(flows.Count, "rates with costs", chain.StateCount, options.MaxStates, transition.Location);
            }
            flow.PerState[transition.From] += weight * transition.Cost;
        }
        return flows;
    }

    private static EventReward OfEvent(WrittenEvent written, int stateCount)
    {
        var perState = new double[stateCount];
        foreach (WrittenMove move in written.Moves)
            perState[move.From] += move.Probability * move.Cost;
        return new(written.Cost, perState);
    }
}
