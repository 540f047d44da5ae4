using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Formats;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Failures;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Demands;
using MssPinn.Reliability.Systems.Joint;
using static System.FormattableString;

namespace MssPinn.Reliability.Solving;

/// <summary>Drops the measures that mean nothing for a model, or that would list too much of it, whatever the route.</summary>
internal sealed class Applicability(SolveContext context, Plant plant, double stateCount)
{
    private static readonly Measure[] OfFailure = [Measure.FailureModes, Measure.TimeBeforeFailure];

    private readonly Model model = context.Model;
    private readonly MeasureSelection measures = context.Measures;

    private bool ListsStates => stateCount <= Policy.ListedStates(model);

    private bool HasDelays => plant.Chains.Exists(chain => chain.IsSemiMarkov);

    /// <returns>The kinds of failure, if they are wanted.</returns>
    public List<FailureMode> Select()
    {
        SelectByModel(context);
        if (context.Method.Simulates && model.IsPlant)
            measures.PassOver("Monte Carlo does not follow the combinations of components' states", Measure.FailureModes);
        if (model.IsPlant)
            SelectCombinations();
        SelectListings();
        SelectSteadyState();
        if (WhyNotUntilFailure() is string reason)
            measures.PassOver(reason, MeasurePart.UntilFailure);
        return measures.Wants(Measure.FailureModes) ? Modes() : [];
    }

    /// <summary>The part that needs no chains.</summary>
    public static void SelectByModel(SolveContext context)
    {
        Model model = context.Model;
        MeasureSelection measures = context.Measures;
        if (model.Structure is null)
            measures.PassOver("the model has no components", Measure.Components, Measure.Importance);
        if (model.Crews.Count == 0)
            measures.PassOver("the model has no crews", Measure.Crews);
        if (model.Spares.Count == 0)
            measures.PassOver("the model has no spares", Measure.Spares);
        if (model.Components[0].Rewards.Count == 0)
            measures.PassOver("the model has no costs or reward structures", Measure.Rewards);
        if (model.DiscountRate is null)
            measures.PassOver("the model has no 'discountRate'", MeasurePart.PresentValue);
        if (!model.HasCosts)
            measures.PassOver("only the costs of a JSON model are told apart by source", MeasurePart.Parts);

        if (model.Structure is null && model.Components[0].Performance is null)
        {
            measures.LeaveOut(
                $"the model does not say which states are up (see {Mention.Up})",
                [.. MeasureNames.OfDemand, .. MeasureNames.OfLevels]);
        }
        if (!model.HasDemand)
            measures.LeaveOut("the model has no demand", MeasureNames.OfDemand);
        else if (!(Demand.Total(model, context.Horizon) > 0))
            measures.PassOver("the total demand is not above zero", Measure.ProductionAvailability);
        if (model.VaryingDemand is not null)
            measures.PassOver("the demand varies, and with it the down states", OfFailure);
        if (model.VaryingDemand is { Step: null })
            measures.LeaveOut("a random demand does not say when it changes, so failures have no times", MeasureNames.OfPassages);
        if (model.VaryingDemand is { Step: not null })
            measures.LeaveOut("the demand keeps changing with time", MeasureNames.OfLongRun);
        if (SafetyIntegrity.WhyNoHighDemandBand(model) is string unknownUnit)
            measures.LeaveOut(unknownUnit, Measure.SilHighDemand);
    }

    private void SelectCombinations()
    {
        if (stateCount > JointChain.MaxStates)
        {
            measures.PassOver(
                Invariant($"the components have more than {JointChain.MaxStates:N0} combinations"),
                [Measure.States, Measure.SteadyStateProbabilities, .. OfFailure]);
        }
        if (HasDelays)
            measures.PassOver(Policy.OwnAges, OfFailure);
        PassOverUnnamed("a system of components gives it", OfFailure);
    }

    private void SelectListings()
    {
        if (measures.WasRequested(Measure.SteadyState) && (ListsStates || measures.WasRequested(Measure.States)))
            measures.Include(Measure.SteadyStateProbabilities);
        if (ListsStates)
            return;
        string large = Invariant($"a system of more than {Policy.ListedStates(model)} states lists them");
        if (!model.IsPlant && !measures.WasRequested(Measure.States))
            measures.LeaveOut(Policy.OnRequest(large, Measure.States), Measure.States);
        PassOverUnnamed(large, Measure.States, Measure.SteadyStateProbabilities, Measure.TimeBeforeFailure);
    }

    private void PassOverUnnamed(string what, params ReadOnlySpan<Measure> listings)
    {
        foreach (Measure measure in listings)
        {
            if (!measures.WasRequested(measure))
                measures.PassOver(Policy.OnRequest(what, measure), measure);
        }
    }

    private void SelectSteadyState()
    {
        if (!plant.Chains.TrueForAll(chain => chain.IsHomogeneous))
        {
            string reason = plant.Chains.TrueForAll(IsConstantInMission)
                ? "an event or a change in a rate lies past the horizon, and would decide it; "
                    + "take that out of the model to have it"
                : "the model has events or rates that vary with time";
            if (measures.Wants(Measure.SteadyState))
                measures.PassOver(reason, Measure.SteadyStateProbabilities);
            measures.LeaveOut(reason, Measure.SteadyState, Measure.SteadyStateProbabilities);
        }
        if (HasDelays && plant.ClockworkCopies > 1)
            measures.LeaveOut(Plant.InStep, Measure.SteadyState, Measure.SteadyStateProbabilities);
    }

    private bool IsConstantInMission(Chain chain) =>
        chain.Terms.All(term => term.Rate.Pieces[0] is { Formula.DependsOnTime: false } first && first.Until >= context.Horizon)
        && chain.Events.All(e => !TimeMesh.Precedes(e.First ?? e.Every ?? e.At[0], context.Horizon));

    private string? WhyNotUntilFailure() =>
        model.Demand is null ? (model.HasDemand ? "the demand varies" : "the model does not say when the system is up")
        : !model.IsPlant ? null
        : HasDelays ? Policy.OwnAges
        : context.Policy.WhyNotPriced(stateCount);

    /// <summary>The labels that the user gave as down, or else the down states.</summary>
    private List<FailureMode> Modes()
    {
        JointChain? joint = model.IsPlant ? JointChain.Product(model, plant.Groups) : null;
        bool[] down = joint is null
            ? plant.DownStates()
            : Array.ConvertAll(joint.Performance, level => !plant.Demand.IsMetBy(level));
        if (joint is null && DownLabels.Of(model, down) is { } labels)
            return labels.ConvertAll(label => new FailureMode(label.Name, StateSets.Members(label.Holds)));

        int[] states = StateSets.Members(down);
        if ((states.Length == 0 ? "no state is down" : context.Policy.WhyNoModes(states.Length, ListsStates)) is string reason)
        {
            measures.PassOver(reason, Measure.FailureModes);
            return [];
        }
        IReadOnlyList<string> names = joint?.StateNames ?? model.Components[0].StateNames;
        return plant.Groups.Count == 0
            ? [.. states.Select(state => new FailureMode(names[state], [state]))]
            : [.. states.GroupBy(state => names[state], (name, alike) => new FailureMode(name, [.. alike]))];
    }
}
