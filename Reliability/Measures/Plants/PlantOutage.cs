using System.Numerics.Tensors;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Demands;
using MssPinn.Reliability.Systems.Flows;
using MssPinn.Reliability.Systems.Ugf;

namespace MssPinn.Reliability.Measures.Plants;

/// <summary>Whether a plant is up or down, and what each unit has to do with it, from the units' state probabilities.</summary>
/// <remarks>
/// A profile counts as a random demand, with each level's share of the time, until <see cref="Under"/> says which holds.
/// </remarks>
internal sealed class PlantOutage
{
    private const double MaxWork = 1e9;

    private readonly Plant plant;
    private readonly UgfProgram program;
    private readonly SpareMemory spare;
    private readonly int downLevels;

    // Only for a demand of several levels.
    private readonly double[]? levels, met, missed;

    // For each unit and term, the moves that can only harm.
    private readonly Lazy<RateMatrix[][]> harmful;

    private PlantOutage(
        Plant plant, UgfProgram program, SpareMemory spare, double[]? levels, DemandMix? demand,
            Lazy<RateMatrix[][]>? harmful = null)
    {
        this.harmful = harmful ?? new(() =>
            [.. plant.Units.Select(unit =>
                plant.Chains[unit.Chain].Terms.Select(term => Harmful(unit, term.Weights)).ToArray())]);
        (this.plant, this.program, this.spare, this.levels) = (plant, program, spare, levels);
        if (demand is null)
            downLevels = program.Levels.CountBelow(plant.Demand.Threshold);
        else
            (met, missed) = demand.Chances(levels!);
    }

    public double Work => program.Work;

    public int MemorySize => program.MemorySize;

    /// <returns>Null if the structure has too many levels.</returns>
    public static PlantOutage? TryCompile(Plant plant, bool tracesWorth, CancellationToken cancellation)
    {
        var window = new LevelWindow(plant.Demand.Threshold, plant.HighestDemand.Threshold);
        bool isPlain = plant.DemandMix is null;
        return UgfProgram.TryCompile(plant, window, tracesWorth, MaxWork, cancellation) is { } compiled
            ? new(plant, compiled, new(compiled.MemorySize), isPlain ? null : compiled.Levels.ToArray(), plant.DemandMix)
            : null;
    }

    /// <summary>The same plant under some of its demands. Null changes nothing.</summary>
    public PlantOutage Under(DemandMix? demand) => demand is null ? this : new(plant, program, spare, levels, demand, harmful);

    /// <summary>Works in the caller's memory of <see cref="MemorySize"/>, and allocates nothing.</summary>
    public UpDown Availability(ReadOnlySpan<double> slots, Span<double> memory)
    {
        ReadOnlySpan<double> p = program.Evaluate(slots, memory);
        if (met is not null)
            return new UpDown(TensorPrimitives.Dot(p, met), TensorPrimitives.Dot(p, missed));
        (double up, double down) = (0, 0);
        for (int level = 0; level < p.Length; level++)
            (up, down) = level < downLevels ? (up, down + p[level]) : (up + p[level], down);
        return new UpDown(up, down);
    }

    public UpDown Availability(double[] slots)
    {
        double[] memory = spare.Take();
        UpDown result = Availability(slots, memory);
        spare.Return(memory);
        return result;
    }

    /// <param name="slots">The state probabilities.</param>
    /// <param name="risks">
    /// For each slot, unavailability with one copy held in that state, less an amount that is the same for the whole unit.
    /// </param>
    public UpDown Availability(double[] slots, out double[] risks)
    {
        double[] memory = spare.Take();
        UpDown result = Availability(slots, memory);

        // Only differences of risks are used, and those of the smaller probability have more digits.
        bool isMostlyUp = result.Down <= result.Up;
        risks = new double[slots.Length];
        if (met is null)
            program.Trace(isMostlyUp ? ..downLevels : downLevels.., memory, risks);
        else
            program.TraceMean(isMostlyUp ? missed : met, memory, risks);
        spare.Return(memory);
        for (int slot = 0; slot < risks.Length && !isMostlyUp; slot++)
            risks[slot] = -risks[slot];
        return result;
    }

    /// <summary>The flow from up to down through the moves that can only harm. See <see cref="Crossings"/>.</summary>
    public double Frequency(Instant time, double[] slots, double[] risks)
    {
        double frequency = 0;
        for (int u = 0; u < plant.Units.Count; u++)
        {
            Unit unit = plant.Units[u];
            IReadOnlyList<RateTerm> terms = plant.Chains[unit.Chain].Terms;
            for (int k = 0; k < terms.Count; k++)
            {
                double failing = Failing(unit, harmful.Value[u][k], slots, risks, areHarmful: true);
                frequency += FailureFlow.Of(terms[k].Rate, time, unit.Count * failing);
            }
        }
        return frequency;
    }

    /// <param name="slots">The state probabilities.</param>
    /// <param name="ofMember">For a member of a group and the risks, what one of its copies can change and can avoid.</param>
    public ComponentImportance[] Importance(double[] slots, Func<int, double[], (double, double)>? ofMember = null)
    {
        double down = Availability(slots, out double[] risks).Down;
        var importance = new ComponentImportance[plant.UnitOf.Length];
        for (int c = 0; c < importance.Length; c++)
        {
            Component component = plant.Model.Components[c];
            Unit unit = plant.Units[plant.UnitOf[c]];
            double best = risks[unit.FirstSlot + Array.IndexOf(unit.Performance, unit.Range.High)];
            double worst = risks[unit.FirstSlot + Array.IndexOf(unit.Performance, unit.Range.Low)];
            (double birnbaum, double avoidable) =
                unit.Group is null ? (worst - best, AvoidableByOneCopy(unit, slots, risks)) : ofMember!(c, risks);
            double criticality = down > 0 ? Math.Min(1, avoidable / down) : 0;
            importance[c] = plant.IsMonotone
                ? new(component.Name, Math.Max(0, birnbaum), Math.Max(0, criticality))
                : new(component.Name, birnbaum, criticality);
        }
        return importance;
    }

    /// <summary>The unavailability that would go if one copy were held at its highest performance.</summary>
    public static double AvoidableByOneCopy(Unit unit, double[] slots, double[] risks)
    {
        double best = risks[unit.FirstSlot + Array.IndexOf(unit.Performance, unit.Range.High)], avoidable = 0;
        for (int slot = unit.FirstSlot; slot < unit.FirstSlot + unit.StateCount; slot++)
            avoidable += Math.Max(0, slots[slot]) * (risks[slot] - best);
        return avoidable;
    }

    // A move that can only harm fails the system with the probability by which it raises the risk.
    public static double Failing(
        Unit unit, RateMatrix weights, ReadOnlySpan<double> slots, double[] risks, bool areHarmful = false)
    {
        double sum = 0;
        for (int from = 0, first = unit.FirstSlot; from < unit.StateCount; from++)
        {
            for (int k = weights.RowStarts[from]; k < weights.RowStarts[from + 1]; k++)
            {
                int to = weights.Columns[k];
                if (areHarmful || unit.EffectOf(from, to) == Trend.Falls)
                    sum += slots[first + from] * weights.Values[k] * Math.Max(0, risks[first + to] - risks[first + from]);
            }
        }
        return sum;
    }

    /// <summary>The same for the flows through a chain's delays, of all a unit's copies.</summary>
    public static double Failing(Unit unit, Chain chain, double[] flows, double[] risks) => unit.Count * DelayFlows.Sum(
        chain, flows, (from, to) => Math.Max(0, risks[unit.FirstSlot + to] - risks[unit.FirstSlot + from]));

    private static RateMatrix Harmful(Unit unit, RateMatrix weights)
    {
        var harmful = new RateMatrixBuilder();
        for (int from = 0; from < unit.StateCount; from++)
        {
            for (int k = weights.RowStarts[from]; k < weights.RowStarts[from + 1]; k++)
            {
                if (unit.EffectOf(from, weights.Columns[k]) == Trend.Falls)
                    harmful.Add(from, weights.Columns[k], weights.Values[k]);
            }
        }
        return harmful.Build(unit.StateCount);
    }
}
