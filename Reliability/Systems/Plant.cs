using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models;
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

    private readonly Dictionary<string, int> indexByName = [];
    private readonly Dictionary<string, int> mentions = [];
    private readonly List<Unit> units = [];
    private readonly int[] chainOf;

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
            indexByName[model.Components[c].Name] = UnitOf[c] = c;
        }

        Expression structure = model.Structure ?? new Symbol(model.Components[0].Name);
        var names = new List<string>();
        structure.CollectSymbols(names);
        foreach (string name in names)
            mentions[name] = mentions.GetValueOrDefault(name) + 1;
        if (mergesComponents)
            FindTwins(structure);
        bool[] leads = NumberUnits();
        Structure = Translate(structure, leads);
        IsMonotone = Structure.IsMonotone;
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

    public Formula Structure { get; }

    public bool IsMonotone { get; }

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
    public int[] UsedUnits
    {
        get
        {
            int[] used = [.. new HashSet<int>(Structure.Mentions())];
            Array.Sort(used);
            return used;
        }
    }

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

    private static List<Expression> Flatten(Expression expression, Operator op, List<Expression> parts)
    {
        if (expression is Operation operation && operation.Operator == op)
            return Flatten(operation.Right!, op, Flatten(operation.Left, op, parts));
        parts.Add(expression);
        return parts;
    }

    // Identical components that one sum alone names are copies in all but name. Each comes to point at the first of them.
    private void FindTwins(Expression expression)
    {
        if (expression is not Operation operation)
            return;
        var firsts = new Dictionary<(int Chain, double Best), List<int>>();
        foreach (Expression part in Flatten(operation, operation.Operator, []))
        {
            FindTwins(part);
            if (operation.Operator != Operator.Add || part is not Symbol symbol || mentions[symbol.Name] > 1)
                continue;
            int c = indexByName[symbol.Name];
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

    private Formula Translate(Expression expression, bool[] leads)
    {
        if (expression is Operation(Operator.AtLeast, Number { Value: var least }, { } counted))
        {
            // A vote forgives rounding as the demand does.
            Formula part = Translate(counted, leads);
            return part.Range.IsFinite
                ? Formula.Vote(least - (Demand.Rounding * Math.Max(Math.Abs(least), -part.Range.Low)), part)
                : throw TooLarge();
        }
        if (expression is Operation { Operator: var op })
            return Formula.Of(op, Flatten(expression, op, []).ConvertAll(part => Translate(part, leads)));
        if (expression is not Symbol symbol)
            return Formula.Constant(expression.At(0));
        int c = indexByName[symbol.Name];
        Unit unit = units[UnitOf[c]];
        return leads[c] ? Formula.OfUnit(UnitOf[c], unit.Range * Interval.Point(unit.Count)) : Formula.Constant(0);
    }
}
