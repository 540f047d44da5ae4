using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Dependence;
using MssPinn.Reliability.Systems.Diagrams;
using static System.FormattableString;

namespace MssPinn.Reliability.Measures.Cuts;

/// <summary>Counts a plant's minimal cut sets, and names and ranks those that are asked for.</summary>
internal sealed class CutSetAnalysis
{
    private const string TooLarge = "their decision diagram outgrows its limit";

    private readonly Plant plant;
    private readonly List<BasicEvent> events;
    private readonly CutSetFamily family;

    private CutSetAnalysis(Plant plant, List<BasicEvent> events, CutSetFamily family)
    {
        this.plant = plant;
        this.events = events;
        this.family = family;
    }

    /// <summary>Call it after the steps of the mission, with their plant if they have one.</summary>
    public static void AddStep(Plan plan, SolveContext context, Plant? plant)
    {
        if (!context.Measures.Wants(Measure.CutSets))
            return;

        // Cut sets are a matter of the structure alone, so groups play no part.
        plant = context.Model.HasDependence ? new PlantRules(context.Model).Separate : plant ?? new(context.Model);
        if (Of(context, plant) is CutSetAnalysis analysis)
            plan.Add(findings => analysis.AddTo(findings, context));
    }

    private static CutSetAnalysis? Of(SolveContext context, Plant plant)
    {
        context.Report("finding cut sets");
        var logic = StructureLogic.Of(plant, plant.Graph, plant.Demand.Threshold, context.Cancellation);
        if (logic is { MultiStateUnits: [_, ..] units })
        {
            string name = Names.Quote(plant.Units[units[0]].Name);
            context.Measures.LeaveOut($"more than two levels of {name} matter, so it is not simply up or down", Measure.CutSets);
            return null;
        }
        Diagram? diagram = logic is null ? null : KnownDiagrams.For(plant.Model, logic.Shortfall, context.Cancellation);
        if (diagram is not null && CutSetFamily.Of(diagram, context.Cancellation) is CutSetFamily family)
            return new(plant, logic!.Events, family);
        context.Measures.LeaveOut(TooLarge, Measure.CutSets);
        return null;
    }

    private Findings AddTo(Findings findings, SolveContext context)
    {
        double[]? byOrder = family.ByOrder;
        string? whyUnlisted = context.Model.HasDependence ? "the components depend on each other, so a set's is no product"
            : findings.Samples is not null || findings.History is null ? "a simulation does not estimate it"
            : null;
        if (whyUnlisted is not null)
            context.Log.Note($"No likeliest in cutSets, which go by their probability: {whyUnlisted}.");
        if (byOrder is null)
            context.Log.Note("No byOrder in cutSets: there are too many different orders to count.");
        if (byOrder is [> 0, ..])
            context.Log.Note("The system is down while no component is, so its one minimal cut set is empty.");
        else if (!family.IsMonotone && !plant.IsMonotone)
            context.Log.Note("The structure negates, so a cut set is a least set that brings it down while all else works.");
        return findings with
        {
            CutSets = new(family.Count, byOrder is [_, .. var orders] ? orders : [], whyUnlisted is not null ? null
                : (count, cancellation) => Likeliest(count, findings.History!, context.Horizon, cancellation)),
        };
    }

    private List<CutSet> Likeliest(int count, History history, double horizon, CancellationToken cancellation)
    {
        // A unit's copies are those of its twins in turn.
        var copies = new List<(int Component, int Copy)>?[plant.Units.Count];
        for (int c = 0; c < plant.UnitOf.Length; c++)
        {
            for (int copy = 0; copy < plant.Model.Components[c].Count; copy++)
                (copies[plant.UnitOf[c]] ??= []).Add((c, copy));
        }
        var states = new double[]?[plant.Units.Count];
        var sets = new List<CutSet>();
        foreach (List<int> set in family.Likeliest(count, ProbabilityOf, cancellation))
        {
            set.Sort((a, b) => Owner(a).CompareTo(Owner(b)));
            sets.Add(new(set.ConvertAll(NameOf).AsReadOnly(), set.Aggregate(1.0, (product, e) => product * ProbabilityOf(e))));
        }
        return [.. sets.OrderByDescending(set => set.Probability)];

        (int Component, int Copy) Owner(int e) => copies[events[e].Unit]![events[e].Copy];

        string NameOf(int e) => plant.Model.Components[Owner(e).Component] is var component && component.Count == 1
            ? component.Name
            : Invariant($"{component.Name}[{Owner(e).Copy + 1}]");

        double ProbabilityOf(int e)
        {
            double[] own = states[events[e].Unit] ??= history.ComponentStates(Owner(e).Component, horizon);
            double sum = 0;
            for (int state = 0; state < own.Length; state++)
                sum += events[e].HoldsIn[state] ? own[state] : 0;
            return Math.Clamp(sum, 0, 1);
        }
    }
}
