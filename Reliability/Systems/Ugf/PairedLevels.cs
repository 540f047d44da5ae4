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

    private const int MaxShared = 1_000;

    private long pairsLeft = 20_000_000;

    /// <summary>The probability of being up before an event and down after it, or null once the budget is spent.</summary>
    public double? Failing(EventEpoch epoch, double[] slots, Demand before, Demand after)
    {
        var laws = new Law[plant.Signals.Count];
        var shared = new List<List<Case>>();
        bool[] isRepeated = plant.Graph.Repeated();
        foreach (IGrouping<int, int> nodes in Enumerable.Range(0, isRepeated.Length).Where(node => plant.Graph[node].Input >= 0)
            .GroupBy(node => plant.Signals[plant.Graph[node].Input].Unit))
        {
            Unit unit = plant.Units[nodes.Key];
            Signal[] read = [.. nodes.Select(node => plant.Signals[plant.Graph[node].Input])];
            if (read.Length > 1 && unit.Count > 1)
                return null;
            if (read.Length > 1)
                shared.Add(CasesOf(unit, read, epoch, slots));
            else
                laws[read[0].Input] = OfSignal(unit, read[0], epoch, slots);
            if (read.Length == 1 && isRepeated[nodes.First()])
                shared.Add([.. laws[read[0].Input].Select(pair => new Case(read, [pair.Key], pair.Value))]);
        }
        if (shared.Count > MaxShared)
            return null;
        double failing = Conditioned(laws, [.. shared], before, after);
        return pairsLeft >= 0 ? failing : null;
    }

    private static void Add(Law law, (double, double) pair, double probability)
    {
        if (probability > Negligible)
            CollectionsMarshal.GetValueRefOrAddDefault(law, pair, out _) += probability;
    }

    private static List<Case> CasesOf(Unit unit, Signal[] read, EventEpoch epoch, double[] slots)
    {
        var looks = new Law();
        for (int from = 0; from < unit.StateCount; from++)
        {
            foreach ((int to, double chance) in EventEpoch.Outcomes(epoch.Moves[unit.Chain], from))
                Add(looks, (unit.Looks[from], unit.Looks[to]), slots[unit.FirstSlot + from] * chance);
        }
        return [.. looks.Select(move => new Case(
            read, Array.ConvertAll(read, s => (s.PerState[(int)move.Key.Before], s.PerState[(int)move.Key.After])), move.Value))];
    }

    private double Conditioned(Law[] laws, ReadOnlySpan<List<Case>> shared, Demand before, Demand after)
    {
        if (shared.IsEmpty)
        {
            return plant.Graph.Reduce<Law>((node, operands) => Of(node, operands, laws))
                .Sum(pair => before.IsMetBy(pair.Key.Before) && !after.IsMetBy(pair.Key.After) ? pair.Value : 0);
        }

        double failing = 0;
        foreach ((Signal[] signals, (double, double)[] pairs, double probability) in shared[0])
        {
            for (int i = 0; i < signals.Length; i++)
                laws[signals[i].Input] = new Law { [pairs[i]] = 1 };
            failing += pairsLeft < 0 ? 0 : probability * Conditioned(laws, shared[1..], before, after);
        }
        return failing;
    }

    private Law OfSignal(Unit unit, Signal signal, EventEpoch epoch, double[] slots)
    {
        var copy = new Law();
        for (int from = 0; from < unit.StateCount; from++)
        {
            foreach ((int to, double chance) in EventEpoch.Outcomes(epoch.Moves[unit.Chain], from))
                Add(copy, (signal.PerState[from], signal.PerState[to]), slots[unit.FirstSlot + from] * chance);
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
        Gate gate => Apply(gate, operands),
    };

    // Tries every combination of the operands' pairs.
    private Law Apply(Gate gate, Law[] operands)
    {
        var result = new Law();
        double ways = operands.Aggregate(1.0, (product, law) => product * law.Count);
        if ((pairsLeft -= 8 + (long)Math.Min(ways * operands.Length, int.MaxValue)) < 0)
            return result;
        var outcomes = Array.ConvertAll(operands, law => law.ToArray());
        double[] before = new double[operands.Length], after = new double[operands.Length];
        for (int way = 0; way < ways; way++)
        {
            double probability = 1;
            for (int i = 0, rest = way; i < outcomes.Length; rest /= outcomes[i++].Length)
            {
                ((before[i], after[i]), double chance) = outcomes[i][rest % outcomes[i].Length];
                probability *= chance;
            }
            Add(result, (gate.Evaluate(before), gate.Evaluate(after)), probability);
        }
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

    /// <summary>One way in which the signals of a unit that is read more than once may change.</summary>
    private sealed class Case(Signal[] signals, (double Before, double After)[] pairs, double probability)
    {
        public readonly Signal[] Signals = signals;
        public readonly (double Before, double After)[] Pairs = pairs;
        public readonly double Probability = probability;

        public void Deconstruct(out Signal[] signals, out (double Before, double After)[] pairs, out double probability) =>
            (signals, pairs, probability) = (Signals, Pairs, Probability);
    }
}
