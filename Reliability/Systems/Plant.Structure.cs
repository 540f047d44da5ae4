using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models.Structures;
using MssPinn.Reliability.Systems.Demands;
using MssPinn.Reliability.Systems.Structure;

namespace MssPinn.Reliability.Systems;

internal sealed partial class Plant
{
    private readonly List<Signal> signals = [];

    // The structure and whatever else is watched, as the operands of one node. Null if nothing is.
    private Node? bundle;
    private Circuit? circuit;

    /// <summary>All that the units show. The first are the units' performances, in their order.</summary>
    public IReadOnlyList<Signal> Signals => signals;

    /// <summary>The model's structure in its simplest form, with the signals as its inputs.</summary>
    public StructureGraph Graph { get; private set; } = null!;

    public Node Structure => Graph.Root;

    /// <summary>The units that bear on system performance.</summary>
    public int[] UsedUnits { get; private set; } = [];

    /// <summary>Whether a copy that does better can never make the whole do worse.</summary>
    public bool IsMonotone { get; private set; }

    /// <summary>Whether its units and its structure follow from the model's components and structure alone.</summary>
    public bool IsAsWritten { get; private set; }

    public Circuit Circuit => circuit ??= new(bundle is null ? Graph : new(bundle), signals.Count);

    /// <summary>System performance with every signal at its mean, from the state probabilities in each slot.</summary>
    public double AtMeans(double[] slots)
    {
        var structure = new StructureValue(this);
        foreach (Signal signal in signals)
        {
            Unit unit = units[signal.Unit];
            double mean = signal.PerState.Select((level, state) => level * slots[unit.FirstSlot + state]).Sum();
            structure.Set(signal.Input, unit.Count * mean);
        }
        return structure.Performance;
    }

    /// <summary>
    /// The same slots, under a structure that is 1 where the move of one copy of a unit takes the system from up to down.
    /// </summary>
    public Plant Crossing(int unit, int from, int to)
    {
        Plant others = With(Structure);
        others.units = [.. units];
        others.units[unit] = units[unit] with { Count = units[unit].Count - 1 };
        var simplifier = new Simplifier();
        return others.With(simplifier.Of(Gate.Min, [Judged(from, isUp: true), Judged(to, isUp: false)]));

        Node Judged(int state, bool isUp) =>
            simplifier.Of(new Comparison(Demand.Threshold, IsInside: isUp), [simplifier.Rewrite(Graph, node => In(state, node))]);

        Node In(int state, Node input) => signals[input.Input] is var signal && signal.Unit == unit
            ? simplifier.Of(Gate.Sum, [simplifier.Known(others.InputOf(signal)), Node.Constant(signal.PerState[state])])
            : input;
    }

    private static bool IsBinary(double[] values) => Array.TrueForAll(values, value => value is 0 or 1);

    private Plant With(Node structure)
    {
        var other = (Plant)MemberwiseClone();
        other.SetStructure(structure);
        other.bundle = null;
        other.circuit = null;
        other.IsAsWritten = false;
        return other;
    }

    private void SetStructure(Node structure)
    {
        Graph = new(structure);
        UsedUnits = [.. new HashSet<int>(Graph.Inputs.ConvertAll(input => signals[input.Input].Unit))];
        Array.Sort(UsedUnits);
    }

    /// <param name="written">The model's structure, or a bundle of it and what else is watched.</param>
    /// <param name="leads">For each component, whether it is the one that stands for its twins.</param>
    private void Translate(StructureGraph written, bool[] leads)
    {
        Node root = new Simplifier().Rewrite(
            written, input => leads[input.Input] ? InputOf(SignalOf(input.Input, input.State)) : Node.Constant(0), Forgiving);
        bundle = root.Gate is Bundle ? root : null;
        SetStructure(bundle?.Operands[0] ?? root);
        if (!Structure.Range.IsFinite)
            throw TooLarge();

        Trend[] trends = Graph.Trends();
        for (int node = 0; node < trends.Length; node++)
        {
            if (Graph[node].Input >= 0)
                signals[Graph[node].Input].Trend = trends[node];
        }
        IsMonotone = signals.TrueForAll(GoesWithPerformance);
    }

    private Signal SignalOf(int component, int state)
    {
        Unit unit = units[UnitOf[component]];
        if (unit.Group is null && state == Node.Performance)
            return unit.Signals[0];
        return unit.Signals.Find(signal => signal.Component == component && signal.State == state)
            ?? AddSignal(UnitOf[component], component, state, unit.Group?.Read(component, state) ?? OfOneCopy(component, state));
    }

    private Signal AddSignal(int unit, int component, int state, double[] perState)
    {
        signals.Add(new(signals.Count, unit, component, state, perState));
        units[unit].Signals.Add(signals[^1]);
        return signals[^1];
    }

    private double[] OfOneCopy(int component, int state)
    {
        if (state == Node.Performance)
            return Model.Components[component].Performance!;
        var isThere = new double[Model.Components[component].StateCount];
        isThere[state] = 1;
        return isThere;
    }

    private Node InputOf(Signal signal)
    {
        int copies = units[signal.Unit].Count;
        Interval range = Interval.Around(signal.PerState) * Interval.Point(copies);
        return Node.OfSignal(signal.Input, range, copies == 1 && IsBinary(signal.PerState));
    }

    // More copies in a state may help only if it is the one best, and harm only if it is the one worst.
    private bool GoesWithPerformance(Signal signal)
    {
        if (signal.State == Node.Performance || signal.Trend == Trend.None)
            return !signal.Trend.HasFlag(Trend.Falls);
        double[] levels = Model.Components[signal.Component].Performance!;
        double own = levels[signal.State];
        return signal.Trend != Trend.Both
            && levels.Count(level => signal.Trend == Trend.Rises ? level >= own : level <= own) == 1;
    }

    // A comparison forgives rounding as the demand does.
    private Gate Forgiving(Gate gate, Node[] operands) =>
        gate is Fold || Array.TrueForAll(operands, operand => operand.Range.IsFinite)
            ? gate.Forgiving(Demand.Rounding, operands)
            : throw TooLarge();

    private ModelException TooLarge() => Model.Location.Error("the structure can give a performance too large for a double.");
}
