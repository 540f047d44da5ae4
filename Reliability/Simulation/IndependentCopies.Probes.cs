using System.Runtime.CompilerServices;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Demands;
using MssPinn.Reliability.Systems.Flows;

namespace MssPinn.Reliability.Simulation;

// What the structure would make of the present state with one unit changed.
internal sealed partial class IndependentCopies
{
    private int[] held = [];

    /// <summary>The rate at which one unit's moves fail the system, which is up.</summary>
    public double FailureRate(int u, Walker walker, double time)
    {
        Unit unit = units[u];
        double total = Total(u), rate = 0;
        ChainMoves chain = movesOf[firstCopy[u]];
        int first = unit.Count == 1 ? Values[firstCopy[u]] : 0, last = unit.Count == 1 ? first : unit.StateCount - 1;
        for (int state = first; state <= last; state++)
        {
            int copies = counts[unit.FirstSlot + state];
            foreach (RateTerm term in copies > 0 ? chain.Terms : [])
            {
                if (Fatal(u, state, total, term.Weights, walker.Demand) is not 0 and double weight)
                    rate += FailureFlow.Of(term.Rate, time, copies * weight);
            }
        }
        for (int copy = firstCopy[u]; chain.Delays.Length > 0 && copy < firstCopy[u] + unit.Count; copy++)
            rate += FailureHazard(copy, total, walker, time);
        Show(u);
        return rate;
    }

    /// <summary>The performance that the system would have now, with some of a component's copies held.</summary>
    /// <param name="component">The component.</param>
    /// <param name="copy">Which of its copies; null for all.</param>
    /// <param name="isBest">Whether at their highest performance, or at their lowest.</param>
    public double PerformanceIf(int component, int? copy, bool isBest)
    {
        // A unit's copies are all alike, so its first ones can stand for any of its components.
        int u = plant.UnitOf[component], copies = copy is null ? copyCounts[component] : 1;
        Unit unit = units[u];
        int state = Array.IndexOf(unit.Performance, isBest ? unit.Range.High : unit.Range.Low);
        if (counts[unit.FirstSlot + state] == unit.Count)
            return Performance;
        held = held.Length < unit.StateCount ? new int[unit.StateCount] : held;
        Span<int> then = held.AsSpan(0, unit.StateCount);
        if (copies == unit.Count)
            then.Clear();
        else
            counts.AsSpan(unit.FirstSlot, unit.StateCount).CopyTo(then);
        for (int k = 0; k < copies && copies < unit.Count; k++)
            then[Values[firstCopy[u] + (copy ?? k)]]--;
        then[state] += copies;
        structure.Set(u, then);
        double performance = Performance;
        Show(u);
        return performance;
    }

    private double Fatal(int u, int state, double total, RateMatrix weights, Demand demand)
    {
        double fatal = 0;
        for (int k = weights.RowStarts[state]; k < weights.RowStarts[state + 1]; k++)
            fatal += IsFatal(u, state, weights.Columns[k], total, demand) ? weights.Values[k] : 0;
        return fatal;
    }

    private double FailureHazard(int copy, double total, Walker walker, double time)
    {
        double hazard = 0;
        foreach (int index in movesOf[copy].DelaysFrom(Values[copy]))
        {
            Delay delay = movesOf[copy].Delays[index];
            double fatal = 0;
            foreach ((int to, double share) in delay.Branches)
                fatal += IsFatal(unitOf[copy], Values[copy], to, total, walker.Demand) ? share : 0;
            hazard += fatal == 0 ? 0 : fatal * walker.HazardOf(copy, ~index, time);
        }
        return hazard;
    }

    /// <summary>Tries one copy's move on the structure, and leaves it there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsFatal(int u, int from, int to, double total, Demand demand)
    {
        Unit unit = units[u];
        if (plant.IsMonotone && unit.Signals.Count == 1 && unit.Performance[to] >= unit.Performance[from])
            return false;
        structure.Set(u, (unit.Count == 1 ? 0 : total - unit.Performance[from]) + unit.Performance[to]);
        for (int k = 1; k < unit.Signals.Count; k++)
        {
            Signal count = unit.Signals[k];
            structure.Set(count.Input, count.Total(counts.AsSpan(unit.FirstSlot)) - count.PerState[from] + count.PerState[to]);
        }
        return !demand.IsMetBy(Performance);
    }
}
