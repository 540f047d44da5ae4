using System.Runtime.InteropServices;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Measures.Failures;

namespace MssPinn.Reliability.Systems.Joint;

/// <summary>
/// Builds a plant's <see cref="FirstFailure"/> chain. A state says how many copies of each unit are in each of its states,
/// and only those that the plant can reach without failing are ever made.
/// </summary>
internal sealed class LumpedChain
{
    private const int Failed = -1;

    // Time and memory go with the transitions, of which a state has more the more units there are.
    private const int TransitionsPerState = 8, FewestTransitions = 1_000_000;

    private readonly Plant plant;
    private readonly int[] used;
    private readonly int maxStates;
    private readonly StructureValue structure;
    private readonly LumpedStates states;
    private readonly int[] counts;
    private long transitionsLeft;

    private LumpedChain(Plant plant, int maxStates)
    {
        this.plant = plant;
        this.maxStates = maxStates;
        used = plant.UsedUnits;
        transitionsLeft = Math.Max((long)TransitionsPerState * maxStates, FewestTransitions);
        structure = new StructureValue(plant);
        counts = new int[plant.SlotCount];
        foreach (Unit unit in plant.Units)
            counts[unit.FirstSlot] = unit.Count;
        states = new LumpedStates(counts.Length);
    }

    private bool IsTooLarge => states.Count > maxStates || transitionsLeft < 0;

    /// <returns>Null as soon as it turns out to have more up states than the limit, or too many transitions.</returns>
    public static Chain? TryBuild(Plant plant, double horizon, int maxStates, CancellationToken cancellation) =>
        plant.HasAges ? null : new LumpedChain(plant, maxStates).Build(horizon, cancellation);

    /// <summary>The same under the lowest of several demands, with the performance in each state but the last.</summary>
    public static (Chain Chain, double[] Performance)? TryBuildWithLevels(
        Plant plant, double horizon, int maxStates, CancellationToken cancellation)
    {
        var lumped = new LumpedChain(plant, maxStates);
        if (plant.HasAges || lumped.Build(horizon, cancellation) is not Chain chain)
            return null;
        var performance = new double[lumped.states.Count];
        for (int state = 0; state < performance.Length; state++)
        {
            lumped.states.Load(state, lumped.counts);
            lumped.Refresh();
            performance[state] = lumped.structure.Performance;
        }
        return (chain, performance);
    }

    private Chain? Build(double horizon, CancellationToken cancellation)
    {
        var start = new Edges();
        Scatter(start, 0, (unit, _) => Possible(plant.Chains[unit.Chain].Initial));

        var constant = new Edges();
        Edges[][] edgesOf = [.. plant.Chains.Select(c => c.Terms.Select(t => t.Rate.IsConstant ? constant : new()).ToArray())];
        List<EventEpoch> epochs = EventEpoch.Of(plant.Chains, horizon);
        List<Edges> moves = epochs.ConvertAll(_ => new Edges());
        for (int from = 0; from < states.Count && !IsTooLarge; from++)
        {
            cancellation.ThrowIfCancellationRequested();
            states.Load(from, counts);
            Refresh();
            foreach (int u in used)
                AddTransitions(from, u, edgesOf[plant.Units[u].Chain]);
            for (int i = 0; i < epochs.Count; i++)
                Scatter(moves[i], from, (unit, state) => [.. EventEpoch.Outcomes(epochs[i].Moves[unit.Chain], state)]);
        }
        if (IsTooLarge)
            return null;

        int size = states.Count + 1;
        var initial = new double[size];
        foreach ((_, int to, double probability) in start)
            initial[to == Failed ? size - 1 : to] += probability;
        List<RateTerm> terms = [new(Rate.One, constant.Build(size))];
        for (int c = 0; c < edgesOf.Length; c++)
        {
            for (int t = 0; t < edgesOf[c].Length; t++)
            {
                if (edgesOf[c][t] != constant && edgesOf[c][t].Count > 0)
                    terms.Add(new RateTerm(plant.Chains[c].Terms[t].Rate, edgesOf[c][t].Build(size)));
            }
        }
        return new Chain(initial, terms, [.. epochs.Zip(moves, (o, own) => new ChainEvent(null, o.Times, own.Build(size)))]);
    }

    private static (int State, double Probability)[] Possible(double[] distribution)
    {
        var outcomes = new List<(int, double)>();
        for (int state = 0; state < distribution.Length; state++)
        {
            if (distribution[state] > 0)
                outcomes.Add((state, distribution[state]));
        }
        return [.. outcomes];
    }

    private void Refresh()
    {
        foreach (int u in used)
            structure.Set(u, plant.Units[u].Total(counts));
    }

    private int CurrentState()
    {
        transitionsLeft--;
        return plant.Demand.IsMetBy(structure.Performance) ? states.IndexOf(counts) : Failed;
    }

    private void AddTransitions(int from, int u, Edges[] edges)
    {
        Unit unit = plant.Units[u];
        IReadOnlyList<RateTerm> terms = plant.Chains[unit.Chain].Terms;
        for (int state = 0; state < unit.StateCount; state++)
        {
            int copies = counts[unit.FirstSlot + state];
            for (int t = 0; t < terms.Count && copies > 0; t++)
            {
                RateMatrix weights = terms[t].Weights;
                double factor = copies * (terms[t].Rate.IsConstant ? terms[t].Rate.At(0) : 1);
                for (int k = weights.RowStarts[state]; k < weights.RowStarts[state + 1] && factor > 0; k++)
                {
                    counts[unit.FirstSlot + state]--;
                    counts[unit.FirstSlot + weights.Columns[k]]++;
                    structure.Set(u, unit.Total(counts));
                    edges[t].Add((from, CurrentState(), factor * weights.Values[k]));
                    counts[unit.FirstSlot + state]++;
                    counts[unit.FirstSlot + weights.Columns[k]]--;
                }
            }
        }
        structure.Set(u, unit.Total(counts));
    }

    // Every copy moves at once, each on its own, so the copies in a state share out multinomially over its outcomes.
    private void Scatter(Edges edges, int from, Func<Unit, int, (int State, double Probability)[]> outcomesOf)
    {
        int[] before = [.. counts];
        var crowds = new List<(Unit Unit, int Copies, (int State, double Probability)[] Outcomes)>();
        double ways = 1;
        foreach (int u in used)
        {
            Unit unit = plant.Units[u];
            for (int state = 0; state < unit.StateCount; state++)
            {
                int copies = before[unit.FirstSlot + state];
                if (copies == 0)
                    continue;
                var outcomes = outcomesOf(unit, state);
                counts[unit.FirstSlot + state] -= copies;
                if (outcomes is [(int only, _)])
                    counts[unit.FirstSlot + only] += copies;
                else
                    crowds.Add((unit, copies, outcomes));
                ways *= Compositions.Count(copies, outcomes.Length);
            }
        }
        if (ways > transitionsLeft)
            transitionsLeft = -1;
        else
            Share(0, 1);
        before.CopyTo(counts, 0);

        void Share(int index, double probability)
        {
            if (index == crowds.Count)
            {
                Refresh();
                if (probability > 0)
                    edges.Add((from, CurrentState(), probability));
                return;
            }
            (Unit unit, int copies, var outcomes) = crowds[index];
            foreach ((int[] shares, double logWays) in Compositions.All(copies, outcomes.Length).TakeWhile(_ => !IsTooLarge))
            {
                double log = logWays;
                for (int k = 0; k < shares.Length; k++)
                {
                    counts[unit.FirstSlot + outcomes[k].State] += shares[k];
                    log += shares[k] * Math.Log(outcomes[k].Probability);
                }
                Share(index + 1, probability * Math.Exp(log));
                for (int k = 0; k < shares.Length; k++)
                    counts[unit.FirstSlot + outcomes[k].State] -= shares[k];
            }
        }
    }

    // The failed state comes last, so its number is known only at the end.
    private sealed class Edges : List<(int From, int To, double Weight)>
    {
        public RateMatrix Build(int size)
        {
            var matrix = new RateMatrixBuilder();
            foreach ((int from, int to, double weight) in CollectionsMarshal.AsSpan(this))
                matrix.Add(from, to == Failed ? size - 1 : to, weight);
            return matrix.Build(size);
        }
    }
}
