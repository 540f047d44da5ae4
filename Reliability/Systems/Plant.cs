using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.Systems.Demands;
using MssPinn.Reliability.Systems.Structure;

namespace MssPinn.Reliability.Systems;

/// <summary>Copies of one chain whose performances add: a component, or identical ones that the structure only sums.</summary>
/// <param name="Name">That of its first component.</param>
/// <param name="Chain">The index of its chain among the plant's distinct ones.</param>
/// <param name="Performance">That of one copy in each state.</param>
/// <param name="Count">The number of copies.</param>
/// <param name="FirstSlot">Where its states start when those of all units stand in one row.</param>
internal sealed record Unit(string Name, int Chain, double[] Performance, int Count, int FirstSlot)
{
    public int StateCount => Performance.Length;

    /// <summary>The performances of one copy.</summary>
    public Interval Range { get; } = Interval.Around(Performance);

    /// <summary>The summed performance, from the number of copies in each slot.</summary>
    public double Total(ReadOnlySpan<int> counts)
    {
        double total = 0;
        for (int state = 0; state < Performance.Length; state++)
            total += counts[FirstSlot + state] * Performance[state];
        return total;
    }
}

/// <summary>A model as independent units and a structure over them. A single chain is a plant of one unit.</summary>
internal sealed class Plant
{
    public const string InStep =
        "components with nothing but fixed delays stay in step or out of it for good; take the mean over a long horizon instead";

    private readonly List<Unit> units = [];
    private readonly int[] chainOf;
    private Circuit? circuit;

    /// <param name="model">The model.</param>
    /// <param name="mergesComponents">If false, the units are the components, in their order, and each has its own chain.</param>
    public Plant(Model model, bool mergesComponents = true)
    {
        Model = model;
        (Demand, DemandMix) = (Demand.Of(model), DemandMix.Of(model));
        Profile = model.VaryingDemand is { Step: not null } profile ? new(profile, DemandMix!.Demands) : null;
        int count = model.Components.Count;
        (chainOf, UnitOf) = (new int[count], new int[count]);
        var known = new Dictionary<Chain, int>(new SameChain());
        Dictionary<string, double> parameters = model.ParameterValues();
        for (int c = 0; c < count; c++)
        {
            Chain chain = model.Components[c].ToChain(parameters);
            chainOf[c] = mergesComponents && count > 1 && !known.TryAdd(chain, Chains.Count) ? known[chain] : Chains.Count;
            if (chainOf[c] == Chains.Count)
                Chains.Add(chain);
            UnitOf[c] = c;
        }

        StructureGraph written = model.Structure ?? new(Node.OfInput(0));
        if (mergesComponents)
            FindTwins(written);
        bool[] leads = NumberUnits();
        Graph = new(new Simplifier().Rewrite(
            written, input => leads[input.Input] ? InputOf(UnitOf[input.Input]) : Node.Constant(0), Forgiving));
        UsedUnits = [.. Graph.Inputs.ConvertAll(input => input.Input)];
        Array.Sort(UsedUnits);
        if (!Structure.Range.IsFinite)
            throw TooLarge();
    }

    public Model Model { get; }

    /// <summary>The lowest, if there are several.</summary>
    public Demand Demand { get; }

    public Demand HighestDemand => DemandMix?.Demands[^1] ?? Demand;

    /// <inheritdoc cref="DemandMix.Of(Model)"/>
    public DemandMix? DemandMix { get; }

    public DemandProfile? Profile { get; }

    /// <summary>The distinct chains.</summary>
    public List<Chain> Chains { get; } = [];

    public IReadOnlyList<Unit> Units => units;

    /// <summary>The unit of each of the model's components.</summary>
    public int[] UnitOf { get; }

    public int SlotCount => units[^1].FirstSlot + units[^1].StateCount;

    /// <summary>The model's structure in its simplest form, with the units as its inputs.</summary>
    public StructureGraph Graph { get; }

    public Node Structure => Graph.Root;

    public bool IsMonotone => Structure.IsMonotone;

    public Circuit Circuit => circuit ??= new(Graph, units.Count);

    /// <summary>
    /// Whether a unit that bears on performance has delays. Its copies keep their own ages, so there is no joint chain.
    /// </summary>
    public bool HasAges => Array.Exists(UsedUnits, unit => Chains[units[unit].Chain].IsSemiMarkov);

    /// <summary>
    /// The copies that may end up going round fixed delays alone. Two such do not become independent in the long run.
    /// </summary>
    public long ClockworkCopies =>
        units.Sum(
            unit => Chains[unit.Chain] is { IsSemiMarkov: true } chain && new SemiMarkovKernel(chain).HasClockwork() ? (long)unit.Count : 0);

    /// <summary>The units that bear on system performance.</summary>
    public int[] UsedUnits { get; }

    /// <summary>Whether any of a matrix's moves raises a unit's performance, and whether any lowers it.</summary>
    public static (bool Raises, bool Lowers) Effect(RateMatrix? moves, Unit unit)
    {
        (bool raises, bool lowers) = (false, false);
        for (int from = 0; from < moves?.StateCount; from++)
        {
            for (int k = moves.RowStarts[from]; k < moves.RowStarts[from + 1]; k++)
            {
                raises |= unit.Performance[moves.Columns[k]] > unit.Performance[from];
                lowers |= unit.Performance[moves.Columns[k]] < unit.Performance[from];
            }
        }
        return (raises, lowers);
    }

    /// <summary>What a profile demands at a time. Null for a demand that is the same at all times.</summary>
    public DemandMix? DemandAt(Instant time) => Profile is null ? null : DemandMix.Of(Profile[Profile.StepAt(time)]);

    /// <summary>For a model that is a single chain, whether each state is down.</summary>
    public bool[] DownStates() => Array.ConvertAll(units[0].Performance, performance => !Demand.IsMetBy(performance));

    /// <summary>System performance with every unit at its mean, from the state probabilities in each slot.</summary>
    public double AtMeans(double[] slots)
    {
        var structure = new StructureValue(this);
        foreach ((int u, Unit unit) in units.Index())
            structure.Set(u, unit.Count * unit.Performance.Select((level, state) => level * slots[unit.FirstSlot + state]).Sum());
        return structure.Performance;
    }

    // Identical components that one sum alone names are copies in all but name. Each comes to point at the first of them.
    private void FindTwins(StructureGraph written)
    {
        int[]?[] flat = written.Flattened();
        for (int node = 0; node < flat.Length; node++)
        {
            if (written[node].Gate == Gate.Sum && flat[node] is int[] terms)
                FindTwins(Array.ConvertAll(terms, term => written.IsShared(term) ? -1 : written[term].Input));
        }
    }

    private void FindTwins(int[] components)
    {
        var firsts = new Dictionary<(int Chain, double Best), List<int>>();
        foreach (int c in Array.FindAll(components, c => c >= 0))
        {
            double[] performance = Model.Components[c].Performance!;
            double best = Interval.Around(performance).High;
            if (!firsts.TryGetValue((chainOf[c], best), out List<int>? candidates))
                firsts[(chainOf[c], best)] = candidates = [];
            int twin = candidates.FindIndex(other => performance.AsSpan().SequenceEqual(Model.Components[other].Performance));
            if (twin < 0)
                candidates.Add(c);
            else
                UnitOf[c] = candidates[twin];
        }
    }

    /// <returns>For each component, whether it is the one that stands for its unit in the structure.</returns>
    private bool[] NumberUnits()
    {
        var copies = new int[UnitOf.Length];
        var numbers = new int[UnitOf.Length];
        for (int c = 0; c < UnitOf.Length; c++)
            copies[UnitOf[c]] = checked(copies[UnitOf[c]] + Model.Components[c].Count);
        for (int c = 0; c < UnitOf.Length; c++)
        {
            Component component = Model.Components[c];
            numbers[c] = units.Count;
            double[] performance = component.Performance ?? new double[component.StateCount];
            if (copies[c] > 0)
                units.Add(new Unit(component.Name, chainOf[c], performance, copies[c], units.Count == 0 ? 0 : SlotCount));
        }
        for (int c = 0; c < UnitOf.Length; c++)
            UnitOf[c] = numbers[UnitOf[c]];
        return Array.ConvertAll(copies, count => count > 0);
    }

    private ModelException TooLarge() => Model.Location.Error("the structure can give a performance too large for a double.");

    private Node InputOf(int unit) => Node.OfInput(unit, units[unit].Range * Interval.Point(units[unit].Count));

    // A vote forgives rounding as the demand does.
    private Gate Forgiving(Gate gate, Node[] operands) =>
        gate is Fold || Array.TrueForAll(operands, operand => operand.Range.IsFinite)
            ? gate.Forgiving(Demand.Rounding, operands)
            : throw TooLarge();
}
