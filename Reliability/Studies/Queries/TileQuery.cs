using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Measures.Plants;
using MssPinn.Reliability.Studies.Networks;
using MssPinn.Reliability.Systems;

namespace MssPinn.Reliability.Studies.Queries;

/// <summary>One thread's memory for answering questions about a tile of parameter values. It allocates only when made.</summary>
/// <typeparam name="T">A double for the measures themselves, or a dual number for their derivatives by one parameter.</typeparam>
internal sealed class TileQuery<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly TrainedNetworks networks;
    private readonly NetworkPlan plan;
    private readonly Unit[] units;
    private readonly ChainCursor<T>[] cursors;
    private readonly CombinationSum<T>? combinations;
    private readonly Rows<T> inputs;
    private readonly Matrix values, slots, slopes;
    private readonly double[] memory, worths, answers = new double[TileLanes.Most];
    private int count;
    private double slotsTime;

    public TileQuery(TrainedNetworks networks)
    {
        (this.networks, plan, units) = (networks, networks.Plan, [.. networks.Plan.Plant.Units]);
        cursors = Array.ConvertAll(networks.Chains, chain => new ChainCursor<T>(chain));
        combinations = plan.Combinations is null ? null : new(plan.Plant, cursors);
        (inputs, values) = (new(plan.Scope.Box.Length), new(TileLanes.Most, plan.Scope.Box.Length));
        (slots, slopes) = (new(TileLanes.Most, plan.Plant.SlotCount), new(IsDual ? TileLanes.Most : 0, plan.Plant.SlotCount));
        memory = new double[Math.Max(plan.Outage?.MemorySize ?? 0, plan.Levels?.MemorySize ?? 0)];
        worths = new double[plan.Plant.SlotCount];
    }

    private static int Parts => Rows<T>.Parts;

    private static bool IsDual => Parts == 2;

    /// <param name="rows">Up to <see cref="TileLanes.Most"/> rows of parameter values, all within the box.</param>
    /// <param name="variable">For dual numbers, the parameter to differentiate by.</param>
    public void Load(ReadOnlySpan<double> rows, int variable = 0)
    {
        ParameterRange[] box = plan.Scope.Box;
        rows.CopyTo(values.Values);
        (count, slotsTime) = (rows.Length / box.Length, double.NaN);
        inputs.Width = TileLanes.For(count);
        for (int i = 0; i < box.Length; i++)
        {
            Span<T> row = inputs[i];
            Span<double> parts = inputs.Doubles(i);
            parts.Fill(i == variable ? 1 : 0);
            for (int lane = 0, from = i; lane < count; lane++, from += box.Length)
                parts[lane * Parts] = rows[from];
            row[count..].Fill(row[0]);
            if (box[i].HasLogScale)
                TensorPrimitives.Log(row, row);
            TensorPrimitives.Subtract(row, T.CreateTruncating(box[i].Middle), row);
            TensorPrimitives.Multiply(row, T.CreateTruncating(1 / box[i].HalfWidth), row);
        }
        for (int chain = 0; chain < cursors.Length; chain++)
        {
            cursors[chain].Reset(inputs.Width);
            int[] used = plan.Chains[chain].Inputs;
            for (int i = 0; i < used.Length; i++)
                inputs[used[i]].CopyTo(cursors[chain].Inputs[i]);
        }
    }

    /// <summary>The state probabilities of every unit, a row for each lane. Good until the next call.</summary>
    public Matrix Slots(double time)
    {
        if (time == slotsTime)
            return slots;
        slotsTime = time;
        foreach (Unit unit in units)
        {
            Rows<T> p = cursors[unit.Chain].At(time);
            for (int state = 0; state < unit.StateCount; state++)
            {
                Span<double> parts = p.Doubles(state);
                for (int lane = 0; lane < count; lane++)
                {
                    slots[lane, unit.FirstSlot + state] = parts[lane * Parts];
                    if (IsDual)
                        slopes[lane, unit.FirstSlot + state] = unit.Count * parts[(lane * Parts) + 1];
                }
            }
        }
        return slots;
    }

    /// <summary>Writes a measure, or its derivative, for each row that was loaded. Failure frequency has no dual form.</summary>
    public void Answer(Measure measure, double time, Span<double> results)
    {
        results = results[..count];
        if (measure is Measure.MeanAvailability or Measure.MeanUnavailability)
        {
            results.Clear();
            foreach ((double node, double weight) in networks.MissionRule)
            {
                Answer(Measure.Unavailability, node, answers);
                Vectors.AddScaled(weight, answers.AsSpan(0, count), results);
            }
            Finish(results, complement: measure == Measure.MeanAvailability);
        }
        else if (measure is Measure.Reliability or Measure.Unreliability && plan.HasSurvivalChain)
        {
            Rows<T> p = cursors[^1].At(time);
            Read(p[p.Count - 1], results);
            Finish(results, complement: measure == Measure.Reliability);
        }
        else if (measure == Measure.FailureFrequency)
        {
            Slots(time);
            for (int lane = 0; lane < count; lane++)
                results[lane] = Frequency(lane, time);
        }
        else if (measure is Measure.ExpectedPerformance or Measure.ExpectedDeficiency)
        {
            Sum(plan.Levels!, measure, time, results);
            for (int lane = 0; lane < count && !IsDual && measure == Measure.ExpectedDeficiency; lane++)
                results[lane] = Math.Max(0, results[lane]);
        }
        else
        {
            Sum(plan.Outage!, measure, time, results);
            Finish(results, complement: false);
        }
    }

    /// <summary>Takes each lane's value, or its derivative.</summary>
    private static void Read(Span<T> row, Span<double> results)
    {
        Span<double> parts = MemoryMarshal.Cast<T, double>(row);
        for (int lane = 0; lane < results.Length; lane++)
            results[lane] = parts[(lane * Parts) + Parts - 1];
    }

    private static void Finish(Span<double> probabilities, bool complement)
    {
        foreach (ref double p in probabilities)
            p = IsDual ? (complement ? -p : p) : Math.Clamp(complement ? 1 - p : p, 0, 1);
    }

    private void Sum(LevelSums sums, Measure measure, double time, Span<double> results)
    {
        if (combinations is not null)
        {
            Read(combinations.Of(plan.Combinations![measure], time), results);
            return;
        }
        Slots(time);
        for (int lane = 0; lane < count; lane++)
        {
            if (IsDual)
                sums.Worths(measure, slots.Row(lane), memory, worths);
            results[lane] = IsDual ? Vectors.Dot(worths, slopes.Row(lane)) : sums.Value(measure, slots.Row(lane), memory);
        }
    }

    private double Frequency(int lane, double time)
    {
        plan.Outage!.Worths(Measure.Unavailability, slots.Row(lane), memory, worths);
        double frequency = 0;
        foreach (Unit unit in units)
        {
            IReadOnlyList<RateTerm> terms = plan.Plant.Chains[unit.Chain].Terms;
            for (int i = 0; i < terms.Count; i++)
            {
                // An infinite hazard moves nothing out of an empty state.
                Expression rate = terms[i].Rate.FormulaAt(TimeMesh.JustBefore(time));
                if (PlantOutage.Failing(unit, terms[i].Weights, slots.Row(lane), worths) is > 0 and double mass)
                    frequency += unit.Count * mass * Math.Max(0, ValueOf(rate, time, lane));
            }
        }
        return frequency;
    }

    private double ValueOf(Expression? formula, double time, int lane) => formula switch
    {
        Operation op => Operation.Compute(op.Operator, ValueOf(op.Left, time, lane), ValueOf(op.Right, time, lane), time),
        Symbol symbol => values[lane, networks.PlaceOf[symbol.Name]],
        _ => formula?.At(time) ?? 0,
    };
}
