using System.Runtime.InteropServices;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.Systems.Demands;

using Law = System.Collections.Generic.Dictionary<(double Before, double After), double>;

namespace MssPinn.Reliability.Systems.Ugf;

/// <summary>
/// The joint distribution of a plant's performance before and after an event. Only an event that both repairs and does harm
/// needs it, and it has the square of the levels, so it works within a budget.
/// </summary>
internal sealed class PairedLevels(Plant plant)
{
    // Far below any probability whose digits are promised.
    private const double Negligible = 1e-30;

    private long pairsLeft = 20_000_000;

    /// <summary>The probability of being up before an event and down after it, or null once the budget is spent.</summary>
    public double? Failing(EventEpoch epoch, double[] slots, Demand before, Demand after)
    {
        Law[] laws = [.. plant.Units.Select(unit => OfUnit(unit, epoch, slots))];
        bool[] isRepeated = plant.Graph.Repeated();
        int[] shared = [.. isRepeated.Select((repeats, node) => repeats ? plant.Graph[node].Input : -1).Where(unit => unit >= 0)];
        double failing = Conditioned(laws, shared, before, after);
        return pairsLeft >= 0 ? failing : null;
    }

    private static void Add(Law law, (double, double) pair, double probability)
    {
        if (probability > Negligible)
            CollectionsMarshal.GetValueRefOrAddDefault(law, pair, out _) += probability;
    }

    private double Conditioned(Law[] laws, ReadOnlySpan<int> shared, Demand before, Demand after)
    {
        if (shared.IsEmpty)
        {
            return plant.Graph.Reduce<Law>((node, operands) => Of(node, operands, laws))
                .Sum(pair => before.IsMetBy(pair.Key.Before) && !after.IsMetBy(pair.Key.After) ? pair.Value : 0);
        }

        double failing = 0;
        Law whole = laws[shared[0]];
        foreach ((var pair, double probability) in whole)
        {
            laws[shared[0]] = new Law { [pair] = 1 };
            failing += pairsLeft < 0 ? 0 : probability * Conditioned(laws, shared[1..], before, after);
        }
        laws[shared[0]] = whole;
        return failing;
    }

    private Law OfUnit(Unit unit, EventEpoch epoch, double[] slots)
    {
        var copy = new Law();
        for (int from = 0; from < unit.StateCount; from++)
        {
            foreach ((int to, double chance) in EventEpoch.Outcomes(epoch.Moves[unit.Chain], from))
                Add(copy, (unit.Performance[from], unit.Performance[to]), slots[unit.FirstSlot + from] * chance);
        }
        Law sum = copy;
        for (int count = 1; count < unit.Count; count++)
            sum = Combine(Gate.Sum, sum, copy);
        return sum;
    }

    private Law Of(Node node, Law[] operands, Law[] laws) => node.Gate switch
    {
        null => node.IsConstant ? new Law { [(node.Range.Low, node.Range.Low)] = 1 } : laws[node.Input],
        Fold fold => operands.Aggregate((a, b) => Combine(fold, a, b)),
        Gate gate => Map(gate, operands[0]),
    };

    private Law Map(Gate gate, Law law)
    {
        var result = new Law();
        pairsLeft -= 8 + law.Count;
        foreach ((var x, double p) in law)
            Add(result, (gate.Evaluate([x.Before]), gate.Evaluate([x.After])), p);
        return result;
    }

    private Law Combine(Fold fold, Law a, Law b)
    {
        var result = new Law();
        if ((pairsLeft -= 8 + ((long)a.Count * b.Count)) < 0)
            return result;
        foreach ((var x, double p) in a)
        {
            foreach ((var y, double q) in b)
                Add(result, (Level(x.Before, y.Before), Level(x.After, y.After)), p * q);
        }
        return result;

        double Level(double x, double y) =>
            fold.Combine(x, y) is var level && double.IsInteger(level) ? level : PerformanceLevels.Tidy(level);
    }
}
