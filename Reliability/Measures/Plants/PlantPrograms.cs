using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Ugf;

namespace MssPinn.Reliability.Measures.Plants;

/// <summary>Compiles a structure for the measures that use it, and leaves them out where it has too many levels.</summary>
internal static class PlantPrograms
{
    /// <summary>The costs need a program only if what it gives has a price.</summary>
    public static Measure[] RewardsIfPriced(double price) => price == 0 ? [] : [Measure.Rewards];

    /// <returns>Null if none of the measures is wanted, or if all have been left out.</returns>
    public static PlantOutage? Outage(SolveContext context, Plant plant, params Measure[] users)
    {
        MeasureSelection measures = context.Measures;
        if (!measures.WantsAny(users))
            return null;
        context.Report("combining components");
        Measure[] tracing =
            Array.FindAll(users, user => user is Measure.Importance or Measure.FailureFrequency or Measure.ExpectedFailures);

        // Tracing takes more memory, so the other measures may fit without it.
        PlantOutage? traced = measures.WantsAny(tracing) ? PlantOutage.TryCompile(plant, true, context.Cancellation) : null;
        PlantOutage? outage = traced ?? PlantOutage.TryCompile(plant, false, context.Cancellation);
        if (traced is null)
            LeaveOutOrSimulate(context, outage is null ? users : tracing);

        LeaveOutSlow(context, users, outage?.Work, [.. MeasureNames.OfMeans, Measure.ExpectedFailures, Measure.Rewards]);
        return outage;
    }

    /// <returns>Null if none of the measures is wanted, or if all have been left out.</returns>
    public static PlantLevels? Levels(SolveContext context, Plant plant, params Measure[] users)
    {
        MeasureSelection measures = context.Measures;
        if (!measures.WantsAny(users))
            return null;
        PlantLevels? levels = PlantLevels.TryCompile(plant, context.Policy.WorkForLevels(users), context.Cancellation);
        if (levels is null)
            LeaveOutOrSimulate(context, users);
        else
            context.Policy.LimitLevels(levels.Levels.Length);
        LeaveOutSlow(context, users, levels?.Work, [Measure.TotalDeficiency]);
        LeaveOutSlow(context, users, levels?.Work, [Measure.Rewards]);
        return levels;
    }

    // A simulation too needs a list of the levels.
    private static void LeaveOutOrSimulate(SolveContext context, Measure[] lost)
    {
        if (!context.Measures.WantsAny(lost))
            return;
        string reason = Policy.TooManyLevelsIn(context.Model);
        if (context.Measures.IsSimulatedIfLacking)
            context.Measures.LackExactRoute(reason, Array.FindAll(lost, measure => measure != Measure.Levels));
        context.Measures.LeaveOut(reason, lost);
    }

    private static void LeaveOutSlow(SolveContext context, Measure[] users, double? work, Measure[] integrals) =>
        context.Measures.LeaveOut(
            Policy.SlowIntegrals,
            Array.FindAll(integrals, integral => users.Contains(integral) && !context.Policy.Integrates(integral, work ?? 0)));
}
