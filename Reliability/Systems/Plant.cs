using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.Systems.Demands;
using MssPinn.Reliability.Systems.Structure;

namespace MssPinn.Reliability.Systems;

/// <summary>A model as independent units and a structure over them. A single chain is a plant of one unit.</summary>
internal sealed partial class Plant
{
    public const string InStep =
        "components with nothing but fixed delays stay in step or out of it for good; take the mean over a long horizon instead";

    private List<Unit> units = [];

    /// <param name="model">The model.</param>
    /// <param name="mergesComponents">If false, the units are the components, in their order, and each has its own chain.</param>
    /// <param name="groups">Components that depend on each other. Each group is one unit, in its first member's place.</param>
    /// <param name="watched">Formulas in the model's components, for <see cref="StructureValue.Watched"/>.</param>
    public Plant(
        Model model, bool mergesComponents = true, IReadOnlyList<ComponentGroup>? groups = null,
        IReadOnlyList<Node>? watched = null)
    {
        // Taken one by one, its components would give numbers that look right and are not.
        if (model.HasDependence && groups is null && watched is null)
            throw model.Location.Error("this cannot be done for a plant whose components depend on each other.");
        Model = model;
        (Demand, DemandMix) = (Demand.Of(model), DemandMix.Of(model));
        Profile = model.VaryingDemand is { Step: not null } profile ? new(profile, DemandMix!.Demands) : null;
        int count = model.Components.Count;
        var groupOf = new ComponentGroup?[count];
        foreach (ComponentGroup group in groups ?? [])
            Array.ForEach(group.Components, member => groupOf[member] = group);
        int[] chainOf = AddChains(groupOf, mergesComponents && count > 1);

        StructureGraph written = model.Structure ?? new(Node.OfInput(0));
        if (watched?.Count > 0)
            written = new(Node.Of(new Bundle(), [written.Root, .. watched]));
        UnitOf = new int[count];
        for (int c = 0; c < count; c++)
            UnitOf[c] = groupOf[c]?.Components[0] ?? c;
        if (mergesComponents)
            Twins.Join(model, written, chainOf, UnitOf);
        bool[] leads = NumberUnits(groupOf, chainOf);
        Translate(written, leads);
        IsAsWritten = groups is not { Count: > 0 } && watched is not { Count: > 0 };
    }

    public readonly Model Model;

    /// <summary>The lowest, if there are several.</summary>
    public readonly Demand Demand;

    public Demand HighestDemand => DemandMix?.Demands[^1] ?? Demand;

    /// <inheritdoc cref="DemandMix.Of(Model)"/>
    public readonly DemandMix? DemandMix;

    public readonly DemandProfile? Profile;

    /// <summary>The distinct chains.</summary>
    public readonly List<Chain> Chains = [];

    public IReadOnlyList<Unit> Units => units;

    /// <summary>The unit of each of the model's components.</summary>
    public readonly int[] UnitOf;

    public int SlotCount => units[^1].FirstSlot + units[^1].StateCount;

    /// <summary>
    /// Whether a unit that bears on performance has delays. Its copies keep their own ages, so there is no joint chain.
    /// </summary>
    public bool HasAges => Array.Exists(UsedUnits, unit => Chains[units[unit].Chain].IsSemiMarkov);

    /// <summary>
    /// The copies that may end up going round fixed delays alone. Two such do not become independent in the long run.
    /// </summary>
    public long ClockworkCopies =>
        units.Sum(
            unit => Chains[unit.Chain] is { IsSemiMarkov: true } chain && new SemiMarkovKernel(chain).HasClockwork()
                ? (long)unit.Count
                : 0);

    /// <summary>Whether any of a unit's moves may raise system performance, and whether any may lower it.</summary>
    public static (bool Raises, bool Lowers) Effect(RateMatrix? moves, Unit unit)
    {
        Trend effect = Trend.None;
        for (int from = 0; from < moves?.StateCount; from++)
        {
            for (int k = moves.RowStarts[from]; k < moves.RowStarts[from + 1]; k++)
                effect |= unit.EffectOf(from, moves.Columns[k]);
        }
        return (effect.HasFlag(Trend.Rises), effect.HasFlag(Trend.Falls));
    }

    /// <summary>What a profile demands at a time. Null for a demand that is the same at all times.</summary>
    public DemandMix? DemandAt(Instant time) => Profile is null ? null : DemandMix.Of(Profile[Profile.StepAt(time)]);

    /// <summary>For a model that is a single chain, whether each state is down.</summary>
    public bool[] DownStates() => Array.ConvertAll(units[0].Performance, performance => !Demand.IsMetBy(performance));

    /// <returns>The chain of each component, or −1 for a member of a group.</returns>
    private int[] AddChains(ComponentGroup?[] groupOf, bool sharesChains)
    {
        var chainOf = new int[groupOf.Length];
        var known = new Dictionary<Chain, int>(new SameChain());
        Dictionary<string, double> parameters = Model.ParameterValues();
        for (int c = 0; c < chainOf.Length; c++)
        {
            Chain? chain = groupOf[c] is null ? Model.Components[c].ToChain(parameters) : null;
            chainOf[c] = chain is null ? -1 : sharesChains && !known.TryAdd(chain, Chains.Count) ? known[chain] : Chains.Count;
            if (chainOf[c] == Chains.Count)
                Chains.Add(chain!);
        }
        return chainOf;
    }

    /// <returns>For each component, whether the structure reads it, rather than a twin that stands for both.</returns>
    private bool[] NumberUnits(ComponentGroup?[] groupOf, int[] chainOf)
    {
        var copies = new int[UnitOf.Length];
        var numbers = new int[UnitOf.Length];
        var leads = new bool[UnitOf.Length];
        for (int c = 0; c < UnitOf.Length; c++)
            copies[UnitOf[c]] = checked(copies[UnitOf[c]] + Model.Components[c].Count);
        for (int c = 0; c < UnitOf.Length; c++)
        {
            numbers[c] = units.Count;
            leads[c] = copies[c] > 0 || groupOf[c] is not null;
            if (copies[c] > 0)
                AddUnit(c, groupOf[c], chainOf[c], copies[c]);
        }
        for (int c = 0; c < UnitOf.Length; c++)
            UnitOf[c] = numbers[UnitOf[c]];
        return leads;
    }

    private void AddUnit(int first, ComponentGroup? group, int chain, int copies)
    {
        Component component = Model.Components[first];
        int firstSlot = units.Count == 0 ? 0 : SlotCount;
        if (group is null)
        {
            units.Add(new(component.Name, chain, component.Performance ?? new double[component.StateCount], copies, firstSlot));
            AddSignal(units.Count - 1, first, Node.Performance, units[^1].Performance).Trend = Trend.Rises;
            return;
        }
        units.Add(new(group.Name, Chains.Count, new double[group.Chain.StateCount], 1, firstSlot) { Group = group });
        Chains.Add(group.Chain);
        AddSignal(units.Count - 1, -1, Node.Performance, units[^1].Performance);
    }
}
