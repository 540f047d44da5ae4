using System.Runtime.InteropServices;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Demands;
using MssPinn.Reliability.Systems.Structure;

using Law = System.Collections.Generic.Dictionary<(double Before, double After), double>;

namespace MssPinn.Reliability.Measures.Plants;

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
        int[] shared = [.. plant.Structure.Mentions().CountBy(unit => unit).Where(c => c.Value > 1).Select(c => c.Key)];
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
            return Of(plant.Structure, laws)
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
            sum = Combine(Operator.Add, sum, copy);
        return sum;
    }

    private Law Of(Formula formula, Law[] laws) => formula.Unit >= 0 ? laws[formula.Unit]
        : formula.IsConstant ? new Law { [(formula.Range.Low, formula.Range.Low)] = 1 }
        : formula.Operands.Select(operand => Of(operand, laws)).Aggregate((a, b) => Combine(formula.Operator, a, b));

    private Law Combine(Operator op, Law a, Law b)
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

        double Level(double x, double y) => Operation.Compute(op, x, y, 0) is var level && double.IsInteger(level)
            ? level
            : PerformanceLevels.Tidy(level);
    }
}
