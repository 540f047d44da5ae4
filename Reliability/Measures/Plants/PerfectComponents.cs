using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.StateSpaces;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Demands;
using MssPinn.Reliability.Systems.Ugf;

namespace MssPinn.Reliability.Measures.Plants;

/// <summary>
/// What a plant would gain if its structure saw a component at its best. That is worked out on a view of the plant, whose units
/// can show such states: see <see cref="HeldCopies"/>. Most plants are their own view.
/// </summary>
internal sealed class PerfectComponents
{
    // A component of several copies takes an evaluation of its own. Where there are many, the small ones are traced instead.
    private const int FewEvaluations = 8, FewCensuses = 100;

    private readonly Plant plant, view;

    // For each of the view's units, null unless it is one of these.
    private readonly HeldCopies?[] held;
    private PlantOutage outage = null!;
    private PlantShortfall? shortfall;

    private PerfectComponents(Plant plant, List<(int[] Components, HeldCopies Held)> spread, bool keepsTwins)
    {
        this.plant = plant;
        view = spread.Count == 0 && keepsTwins
            ? plant
            : new Plant(plant.Model, keepsTwins, spread.ConvertAll(each => each.Held.AsGroup(each.Components)));
        held = new HeldCopies?[view.Units.Count];
        spread.ForEach(each => held[view.UnitOf[each.Components[0]]] = each.Held);
    }

    /// <summary>Whether the structure is 0 or 1 and the demand needs the 1, so that both kinds of share are the same.</summary>
    public bool IsTwoState => view.Structure.IsBinary && plant.DemandMix is null && plant.Demand.Value is > 0 and <= 1;

    // Those that a trace cannot tell of.
    private int Evaluations => Enumerable.Range(0, view.UnitOf.Length).Count(NeedsEvaluation);

    /// <returns>Null if nothing that needs it is wanted, or if that is too much work, which a note then says.</returns>
    public static PerfectComponents? For(SolveContext context, Plant plant, PlantOutage? outage)
    {
        MeasureSelection measures = context.Measures;
        bool hasGroups = plant.Groups.Count > 0;
        if (!measures.Wants(MeasurePart.Share) && !measures.Wants(MeasurePart.DeficiencyShare)
            && !(hasGroups && measures.Wants(Measure.Importance)))
            return null;
        PerfectComponents? perfect = TryView(plant);
        PlantOutage? own = perfect?.view == plant ? outage
            : perfect is null ? null
            : PlantOutage.TryCompile(perfect.view, tracesWorth: true, context.Cancellation);
        if (own is null)
        {
            string reason = Policy.TooManyLevelsIn(plant.Model);
            measures.LeaveOut(reason, hasGroups ? [Measure.Importance] : []);
            measures.LeaveOut(reason, MeasurePart.Share);
            measures.LeaveOut(reason, MeasurePart.DeficiencyShare);
            return null;
        }
        perfect!.outage = own;
        perfect.PlanShares(context);
        return perfect;
    }

    /// <summary>For each component, the unavailability that would go.</summary>
    /// <param name="slots">The plant's state probabilities.</param>
    /// <param name="demand">As for <see cref="PlantOutage.Under"/>.</param>
    /// <param name="down">The unavailability that they give.</param>
    /// <param name="risks">And the risks.</param>
    public double[] AvoidableDowntime(double[] slots, DemandMix? demand, double down, double[] risks)
    {
        PlantOutage under = outage.Under(demand);
        if (view != plant)
            down = under.Availability(slots = InView(slots), out risks).Down;
        return Avoidable(slots, down, risks, other => under.Availability(other).Down);
    }

    /// <summary>The expected deficiency, and for each component how much of it would go.</summary>
    public (double Whole, double[] Avoidable) AvoidableDeficiency(double[] slots, DemandMix? demand)
    {
        slots = view == plant ? slots : InView(slots);
        var risks = new double[slots.Length];
        double whole = shortfall!.Mean(slots, demand, risks);
        return (whole, Avoidable(slots, whole, risks, other => shortfall.Mean(other, demand, null)));
    }

    public ComponentImportance[] Importance(double[] slots, DemandMix? demand)
    {
        double[] own = view == plant ? slots : InView(slots);
        return outage.Under(demand).Importance(own, (component, risks) =>
        {
            Unit unit = view.Units[view.UnitOf[component]];
            HeldCopies copies = held[view.UnitOf[component]]!;
            return Array.BinarySearch(copies.Members, component) is >= 0 and int place
                ? copies.OfOneCopy(place, own.AsSpan(unit.FirstSlot), risks.AsSpan(unit.FirstSlot))
                : (0, 0);
        });
    }

    private static PerfectComponents? TryView(Plant plant)
    {
        Model model = plant.Model;
        HashSet<int> read = [.. model.Structure!.Inputs.Select(input => input.Input)];
        var spread = new List<(int[], HeldCopies)>();
        foreach (ComponentGroup group in plant.Groups)
        {
            if (HeldCopies.Of(model, group, Array.FindAll(group.Components, read.Contains)) is not HeldCopies copies)
                return null;
            spread.Add((group.Components, copies));
        }

        int[] several =
            [.. Enumerable.Range(0, model.Components.Count).Where(c => model.Components[c].Count > 1 && UnitOf(c).Group is null)];
        int[] traced = several.Length <= FewEvaluations ? [] : Array.FindAll(several, c => IsSmall(model.Components[c]));
        spread.AddRange(traced.Select(c => ((int[])[c], HeldCopies.Of(model, c))));

        // Where a unit holds the copies of several components, some of its copies cannot be changed alone.
        return new(plant, spread, keepsTwins: several.Except(traced).All(c => model.Components[c].Count == UnitOf(c).Count));

        Unit UnitOf(int component) => plant.Units[plant.UnitOf[component]];
    }

    private static bool IsSmall(Component component) => Compositions.Count(component.Count, component.StateCount) <= FewCensuses;

    private bool NeedsEvaluation(int component) =>
        plant.Model.Components[component].Count > 1 && held[view.UnitOf[component]] is null;

    private void PlanShares(SolveContext context)
    {
        MeasureSelection measures = context.Measures;
        if (!context.Policy.IntegratesShares(MeasurePart.Share, Evaluations, outage.Work))
            measures.LeaveOut(Policy.SlowIntegrals, MeasurePart.Share);
        if (!measures.Wants(MeasurePart.DeficiencyShare) || (IsTwoState && measures.Wants(MeasurePart.Share)))
            return;
        shortfall = PlantShortfall.TryCompile(view, context.Policy.WorkForDeficiencyShares, context.Cancellation);
        if (shortfall is null || !context.Policy.IntegratesShares(MeasurePart.DeficiencyShare, Evaluations, shortfall.Work))
            measures.LeaveOut(context.Policy.WhyNoDeficiencyShares(plant.Model), MeasurePart.DeficiencyShare);
    }

    private double[] InView(double[] slots)
    {
        var shown = new double[view.SlotCount];
        var isSet = new bool[held.Length];
        for (int c = 0; c < view.UnitOf.Length; c++)
        {
            int u = view.UnitOf[c];
            if (isSet[u])
                continue;
            isSet[u] = true;
            Unit source = plant.Units[plant.UnitOf[c]];
            ReadOnlySpan<double> states = slots.AsSpan(source.FirstSlot, source.StateCount);
            if (held[u] is HeldCopies copies)
                copies.Spread(states, shown.AsSpan(view.Units[u].FirstSlot));
            else
                states.CopyTo(shown.AsSpan(view.Units[u].FirstSlot));
        }
        return shown;
    }

    private double[] Avoidable(double[] slots, double loss, double[] risks, Func<double[], double> lossOf)
    {
        var avoidable = new double[view.UnitOf.Length];
        for (int c = 0; c < avoidable.Length; c++)
        {
            Unit unit = view.Units[view.UnitOf[c]];
            if (held[view.UnitOf[c]] is not HeldCopies copies)
                avoidable[c] =
                    NeedsEvaluation(c) ? loss - lossOf(AtBest(unit, slots)) : PlantOutage.AvoidableByOneCopy(unit, slots, risks);
            else if (Array.BinarySearch(copies.Members, c) is >= 0 and int place)
                avoidable[c] = copies.AvoidableByAll(place, slots.AsSpan(unit.FirstSlot), risks.AsSpan(unit.FirstSlot));
        }
        return avoidable;
    }

    private static double[] AtBest(Unit unit, double[] slots)
    {
        double[] other = [.. slots];
        Array.Clear(other, unit.FirstSlot, unit.StateCount);
        other[unit.FirstSlot + Array.IndexOf(unit.Performance, unit.Range.High)] = 1;
        return other;
    }
}
