using MssPinn.Engine.Sampling;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Demands;
using MssPinn.Reliability.Systems.Flows;

namespace MssPinn.Reliability.Simulation;

/// <summary>
/// One history of a plant at a time, jump by jump. Every copy keeps its own clock, so no joint chain is needed.
/// </summary>
internal sealed class Walker
{
    // The failure frequency looks at no more units than this in one history, each standing for its share of the rest.
    public const int ProbedUnits = 16;

    private readonly Plant plant;
    private readonly Unit[] units;
    private readonly ChainSampler[] samplers;
    private readonly StructureValue structure;
    private readonly int[] unitOf, firstCopy, states, counts;
    private readonly StayEnd[] jumps;

    // When each copy entered its state, which for the first stay may be before the mission.
    private readonly double[] entries;

    // A tournament over the copies: each node holds the one below it that jumps first.
    private readonly int[] earliest;
    private SeededRandom random = new(0);

    public Walker(Plant plant, ChainSampler[] samplers)
    {
        this.plant = plant;
        this.samplers = samplers;
        units = [.. plant.Units];
        structure = new StructureValue(plant);
        unitOf = [.. plant.Units.SelectMany((unit, index) => Enumerable.Repeat(index, unit.Count))];
        firstCopy = [.. plant.Units.Select((_, index) => Array.IndexOf(unitOf, index))];
        (states, jumps, entries) = (new int[unitOf.Length], new StayEnd[unitOf.Length], new double[unitOf.Length]);
        counts = new int[plant.SlotCount];
        earliest = new int[2 * unitOf.Length];
        for (int copy = 0; copy < unitOf.Length; copy++)
            earliest[unitOf.Length + copy] = copy;
    }

    /// <summary>Told of every copy that leaves one slot for another; at the start, it leaves −1.</summary>
    public Action<int, int>? Moved { get; set; }

    /// <summary>Told of every delay that ends a stay: its chain, and its place among that chain's.</summary>
    public Action<int, int>? DelayEnded { get; set; }

    public double Performance => structure.Performance;

    /// <summary>A random demand is drawn once for each history. Under a profile, whoever follows the history sets it.</summary>
    public Demand Demand { get; set; }

    public bool IsUp => Demand.IsMetBy(structure.Performance);

    public ExactTime NextJump => jumps[earliest[1]].When;

    /// <summary>The number of copies in each slot.</summary>
    public ReadOnlySpan<int> Counts => counts;

    /// <summary>The state of a model that is a single chain.</summary>
    public int State => states[0];

    /// <summary>Begins a history, which depends on its seed and stream alone.</summary>
    public void Start(int seed, long stream)
    {
        random = new SeededRandom(seed, stream);
        Demand = plant.Profile?[0] ?? plant.DemandMix?.Pick(random.NextDouble()) ?? plant.Demand;
        for (int copy = 0; copy < states.Length; copy++)
            counts[units[unitOf[copy]].FirstSlot + states[copy]] = 0;
        for (int copy = 0; copy < states.Length; copy++)
        {
            Unit unit = units[unitOf[copy]];
            states[copy] = samplers[unit.Chain].Start(random);
            counts[unit.FirstSlot + states[copy]]++;
            Moved?.Invoke(-1, unit.FirstSlot + states[copy]);
            entries[copy] = -plant.Chains[unit.Chain].InitialAge;
            jumps[copy] = samplers[unit.Chain].Jump(states[copy], default, -entries[copy], random);
        }
        for (int node = states.Length - 1; node > 0; node--)
            Play(node);
        for (int u = 0; u < firstCopy.Length; u++)
            Refresh(u);
    }

    /// <summary>
    /// Makes the next jump. Fixed delays that end at one instant go together, so the system is judged after them all.
    /// </summary>
    public void Jump()
    {
        (int first, double now) = (earliest[1], NextJump.Time);
        (int from, int to) = EndsFixedDelay(first) ? (0, states.Length) : (first, first + 1);
        for (int copy = from; copy < to; copy++)
        {
            if (copy == first || (EndsFixedDelay(copy) && !TimeMesh.Precedes(now, jumps[copy].When.Time)))
            {
                if (jumps[copy].Delay >= 0)
                    DelayEnded?.Invoke(units[unitOf[copy]].Chain, jumps[copy].Delay);
                Move(copy, jumps[copy].State, jumps[copy].When);
            }
        }
    }

    /// <summary>Whether the next jump comes after an event. A fixed delay that ends at the event's instant goes first.</summary>
    public bool JumpsAfter(double time) =>
        EndsFixedDelay(earliest[1]) ? TimeMesh.Precedes(time, NextJump.Time) : new ExactTime(time).IsBefore(NextJump);

    public void Apply(EventEpoch epoch, double time)
    {
        for (int copy = 0; copy < states.Length; copy++)
        {
            int chain = units[unitOf[copy]].Chain, before = states[copy];
            if (epoch.Moves[chain] is not RateMatrix moves)
                continue;
            int state = ChainSampler.Move(moves, before, random);
            if (state != before || (epoch.Untouched[chain]?[before] is double kept
                && random.NextDouble() * (1 - moves.RowSums[before]) > kept))
                Move(copy, state, new ExactTime(time));
        }
    }

    /// <summary>An unbiased estimate of the rate at which the present state fails.</summary>
    /// <param name="time">The present time.</param>
    /// <param name="history">The number of the history, which chooses the units to look at.</param>
    public double FailureRate(double time, int history)
    {
        int stride = (firstCopy.Length + ProbedUnits - 1) / ProbedUnits;
        double rate = 0;
        for (int u = history % stride; u < firstCopy.Length && IsUp; u += stride)
        {
            Unit unit = units[u];
            double total = Total(u);
            (int first, int last) = unit.Count == 1 ? (states[firstCopy[u]], states[firstCopy[u]]) : (0, unit.StateCount - 1);
            for (int state = first; state <= last; state++)
            {
                IReadOnlyList<RateTerm> terms = plant.Chains[unit.Chain].Terms;
                for (int t = 0, copies = counts[unit.FirstSlot + state]; t < terms.Count && copies > 0; t++)
                    rate += FailureFlow.Of(terms[t].Rate, time, copies * Fatal(u, state, total, terms[t].Weights));
            }
            if (samplers[unit.Chain].Delays is DelaySampler delays)
                rate += FailureHazard(u, total, delays, time);
            structure.Set(u, total);
        }
        return stride * rate;
    }

    /// <summary>The performance that the system would have now, with all of a component's copies at their highest.</summary>
    public double PerformanceWithPerfect(int component)
    {
        // A unit's copies are all alike, so its first ones can stand for any of its components.
        int u = plant.UnitOf[component], copies = plant.Model.Components[component].Count;
        Unit unit = units[u];
        double total = Total(u), perfect = copies == unit.Count ? copies * unit.Range.High : total;
        for (int copy = 0; copy < copies && copies < unit.Count; copy++)
            perfect += unit.Range.High - unit.Performance[states[firstCopy[u] + copy]];
        if (perfect == total)
            return Performance;
        structure.Set(u, perfect);
        double performance = Performance;
        structure.Set(u, total);
        return performance;
    }

    private bool EndsFixedDelay(int copy) =>
        jumps[copy].Delay >= 0 && plant.Chains[units[unitOf[copy]].Chain].Delays[jumps[copy].Delay].Law.IsFixed;

    private double Fatal(int u, int state, double total, RateMatrix weights)
    {
        double fatal = 0;
        for (int k = weights.RowStarts[state]; k < weights.RowStarts[state + 1]; k++)
            fatal += IsFatal(u, state, weights.Columns[k], total) ? weights.Values[k] : 0;
        return fatal;
    }

    private double FailureHazard(int u, double total, DelaySampler delays, double time)
    {
        double hazard = 0;
        for (int copy = firstCopy[u]; copy < firstCopy[u] + units[u].Count; copy++)
            hazard += delays.Hazard(states[copy], time - entries[copy], to => IsFatal(u, states[copy], to, total) ? 1 : 0);
        return hazard;
    }

    /// <summary>Tries one copy's move on the structure, and leaves it there.</summary>
    private bool IsFatal(int u, int from, int to, double total)
    {
        Unit unit = units[u];
        structure.Set(u, (unit.Count == 1 ? 0 : total - unit.Performance[from]) + unit.Performance[to]);
        return !IsUp;
    }

    private void Move(int copy, int state, ExactTime time)
    {
        Unit unit = units[unitOf[copy]];
        counts[unit.FirstSlot + states[copy]]--;
        counts[unit.FirstSlot + state]++;
        Moved?.Invoke(unit.FirstSlot + states[copy], unit.FirstSlot + state);
        states[copy] = state;
        (entries[copy], jumps[copy]) = (time.Time, samplers[unit.Chain].Jump(state, time, 0, random));
        for (int node = (states.Length + copy) / 2; node > 0; node /= 2)
            Play(node);
        Refresh(unitOf[copy]);
    }

    private void Play(int node)
    {
        int left = earliest[2 * node], right = earliest[(2 * node) + 1];
        earliest[node] = jumps[right].When.IsBefore(jumps[left].When) ? right : left;
    }

    private void Refresh(int u) => structure.Set(u, Total(u));

    private double Total(int u) =>
        units[u] is var unit && unit.Count == 1 ? unit.Performance[states[firstCopy[u]]] : unit.Total(counts);
}
