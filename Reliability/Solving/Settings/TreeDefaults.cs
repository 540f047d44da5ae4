using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Selection;

namespace MssPinn.Reliability.Solving.Settings;

/// <summary>What a fault tree gives unasked, and what only a fault tree does.</summary>
internal static class TreeDefaults
{
    private const int ListedEvents = 1000;

    public static void Select(Model model, SolveOptions options, MeasureSelection measures)
    {
        MinimalCutSets.CheckListed(options.CutSets);
        if (options.CutSets is not null)
            measures.Include(Measure.CutSets);
        else if (model.TopEvent is null)
            PassOverUnnamed(measures, "a model that is no fault tree gives them", [Measure.CutSets]);
        if (!model.IsPlant)
            measures.PassOver("the model has no components", Measure.CutSets);
        if (model.Demand is null)
            measures.LeaveOut(model.HasDemand ? "the demand varies" : "the model has no demand", Measure.CutSets);
        if (model.Modules is not null)
            measures.PassOver("the tree is dynamic, so a set of failures does not tell whether it is down", Measure.CutSets);
        if (model.TopEvent is null)
            return;

        // Where all is either up or down, these repeat availability and downtime.
        PassOverUnnamed(
            measures, "a fault tree gives it", [Measure.States, Measure.SteadyStateProbabilities, .. MeasureNames.OfLevels]);
        if (model.Components.Count > ListedEvents)
            PassOverUnnamed(measures, "a large fault tree lists its events", [Measure.Components]);
        if (!model.IsTimeless)
            return;
        PassOverUnnamed(
            measures,
            "nothing in this tree depends on time, so it gives this",
            [
                Measure.Components, .. MeasureNames.OfSurvival, .. MeasureNames.OfAllTime, .. MeasureNames.OfMeans,
                .. MeasureNames.OfFailures,
            ]);
        foreach (MeasurePart share in (MeasurePart[])[MeasurePart.Share, MeasurePart.DeficiencyShare])
        {
            if (options.ResultKeys?.Any(share.IsUnder) != true)
                measures.PassOver("nothing in this tree depends on time, so it is the criticality", share);
        }
    }

    private static void PassOverUnnamed(MeasureSelection measures, string what, Measure[] passed)
    {
        foreach (Measure measure in passed)
        {
            if (!measures.WasRequested(measure))
                measures.PassOver(Policy.OnRequest(what, measure), measure);
        }
    }
}
