using System.Runtime.CompilerServices;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.StateSpaces;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Simulation;

/// <summary>A plant of independent units, with a variable and a part for each copy, so that each keeps its own age.</summary>
internal sealed partial class IndependentCopies : StateSpace, IIndependentParts
{
    private readonly Plant plant;
    private readonly List<EventEpoch> epochs;
    private readonly Unit[] units;
    private readonly ChainMoves[] movesOf;
    private readonly StructureValue structure;
    private readonly int[] unitOf, firstCopy, counts, copyCounts;
    private double[] outcomes = [];

    private IndependentCopies(Plant plant, List<EventEpoch> epochs, ChainMoves[] chains, int[] unitOf)
        : base(Array.ConvertAll(unitOf, u => new VariableRange(0, plant.Units[u].StateCount - 1)), unitOf.Length)
    {
        this.plant = plant;
        this.epochs = epochs;
        this.unitOf = unitOf;
        units = [.. plant.Units];
        movesOf = Array.ConvertAll(unitOf, u => chains[units[u].Chain]);
        structure = new StructureValue(plant);
        firstCopy = new int[units.Length];
        copyCounts = [.. plant.Model.Components.Select(component => component.Count)];
        counts = new int[plant.SlotCount];
        for (int u = 0; u < units.Length; u++)
        {
            firstCopy[u] = u == 0 ? 0 : firstCopy[u - 1] + units[u - 1].Count;
            counts[units[u].FirstSlot] = units[u].Count;
            Show(u);
        }
    }

    /// <summary>Told of every copy that leaves one slot for another; at the start, it leaves −1.</summary>
    public Action<int, int>? Moved;

    /// <summary>Told of every delay that ends a stay: its chain, and its place among that chain's.</summary>
    public Action<int, int>? DelayEnded;

    public override double Performance => structure.Performance;

    public bool HasBranches => plant.Chains.Exists(chain => chain.Delays.Any(delay => delay.Branches.Length > 1));

    /// <summary>The number of copies in each slot.</summary>
    public ReadOnlySpan<int> Counts => counts;

    /// <summary>Works out once what all threads share, and gives a way to make a walker for each.</summary>
    /// <exception cref="ModelException">A rate is negative or not finite at some time.</exception>
    public static Func<Walker> Walkers(Plant plant, List<EventEpoch> epochs, double horizon)
    {
        List<RateTerm> varying = [];
        var chains = new ChainMoves[plant.Chains.Count];
        for (int c = 0, laws = 0; c < chains.Length; laws += plant.Chains[c++].Delays.Count)
            chains[c] = new(plant.Chains[c], varying, laws);
        List<Hazard> hazards = varying.ConvertAll(term => new Hazard(term.Rate, term.Weights.MaxRowSum, horizon));
        int[] unitOf = [.. plant.Units.SelectMany((unit, index) => Enumerable.Repeat(index, unit.Count))];
        DemandMix? randomDemand = plant.Profile is null ? plant.DemandMix : null;
        return () =>
        {
            var space = new IndependentCopies(plant, epochs, chains, unitOf);
            space.Rates.AddRange(varying.Select(term => term.Rate));
            space.Laws.AddRange(plant.Chains.SelectMany(chain => chain.Delays, (_, delay) => delay.Law));
            return new(space, term => hazards[term - 1], plant.Profile?[0] ?? plant.Demand, randomDemand);
        };
    }

    public override double InitialAge(int part) => movesOf[part].InitialAge;

    public override void Start(IChance chance)
    {
        for (int copy = 0; copy < PartCount; copy++)
            Start(copy, chance);
    }

    public void Start(int part, IChance chance)
    {
        Set(part, movesOf[part].Starts.Pick(chance));
        Moved?.Invoke(-1, units[unitOf[part]].FirstSlot + Values[part]);
    }

    public override void ListMoves(int part, List<Move> moves) => movesOf[part].List(Values[part], moves);

    public int Branch(int part, int move, IChance chance) => movesOf[part].Branch(move, chance);

    public override void Take(int part, int move, IChance chance)
    {
        Unit unit = units[unitOf[part]];
        int target = move;
        if (move < 0)
        {
            (int delay, target) = movesOf[part].EndOf(move, chance);
            DelayEnded?.Invoke(unit.Chain, delay);
        }
        Moved?.Invoke(unit.FirstSlot + Values[part], unit.FirstSlot + target);
        Set(part, target);
        Restart(part);
    }

    public override void Apply(int epoch, IChance chance)
    {
        for (int copy = 0; copy < PartCount; copy++)
            Apply(copy, epoch, chance);
    }

    public void Apply(int part, int epoch, IChance chance)
    {
        int chain = units[unitOf[part]].Chain, state = Values[part];
        if (epochs[epoch].Moves[chain] is not RateMatrix moves)
            return;
        double stay = 1 - moves.RowSums[state];
        if (moves.RowSums[state] > 0)
        {
            int first = moves.RowStarts[state], count = moves.RowStarts[state + 1] - first;
            outcomes = outcomes.Length > count ? outcomes : new double[count + 1];
            moves.Values.AsSpan(first, count).CopyTo(outcomes);
            outcomes[count] = Math.Max(0, stay);
            if (chance.Pick(outcomes.AsSpan(0, count + 1)) is int picked && picked < count)
            {
                Take(part, moves.Columns[first + picked], chance);
                return;
            }
        }

        // A move from a state to itself sets its age back to zero.
        if (epochs[epoch].Untouched[chain]?[state] / stay is double kept && chance.Pick([kept, Math.Max(0, 1 - kept)]) == 1)
            Take(part, state, chance);
    }

    protected override void OnChanged(int variable, int before)
    {
        int u = unitOf[variable];
        counts[units[u].FirstSlot + before]--;
        counts[units[u].FirstSlot + Values[variable]]++;
        Show(u);
    }

    /// <summary>Brings the structure up to date with a unit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Show(int u)
    {
        if (units[u].Signals.Count == 1)
            structure.Set(u, Total(u));
        else
            structure.Set(u, counts.AsSpan(units[u].FirstSlot, units[u].StateCount));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Total(int u) =>
        units[u] is var unit && unit.Count == 1 ? unit.Performance[Values[firstCopy[u]]] : unit.Total(counts);
}
