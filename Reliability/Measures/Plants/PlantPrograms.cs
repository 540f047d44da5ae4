using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Ugf;

namespace MssPinn.Reliability.Measures.Plants;

/// <summary>Compiles a structure for the measures that use it, and leaves them out where it has too many levels.</summary>
internal static class PlantPrograms
{
    public const string TooManyLevels =
        "the structure has too many distinct performances or shared components to combine exactly; "
        + $"round the performances to fewer digits, or use {Mention.MonteCarlo}";

    public const string SlowIntegrals =
        $"with so many levels, integrals are slow and are given only when {Mention.Measures} names them";

    // An integral takes some thousand evaluations, and a printed series some hundred.
    public const double IntegrableWork = 2e7, PrintableWork = 3e8;
    private const double RequestedWork = 3e9;

    /// <summary>What an integral of less interest than availability may add to each evaluation, unless it is asked for.</summary>
    public const double SecondaryWork = 2e6;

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
            measures.LeaveOut(TooManyLevels, outage is null ? users : tracing);

        if (outage?.Work > IntegrableWork)
            LeaveOutSlow(measures, users, [.. MeasureNames.OfMeans, Measure.ExpectedFailures, Measure.Rewards]);
        return outage;
    }

    /// <returns>Null if none of the measures is wanted, or if all have been left out.</returns>
    public static PlantLevels? Levels(SolveContext context, Plant plant, params Measure[] users)
    {
        MeasureSelection measures = context.Measures;
        if (!measures.WantsAny(users))
            return null;
        double work = Array.Exists(users, measures.WasRequested) ? RequestedWork : PrintableWork;
        PlantLevels? levels = PlantLevels.TryCompile(plant, work, context.Cancellation);
        if (levels is null)
            measures.LeaveOut(TooManyLevels, users);
        else
            LevelListing.LeaveOutIfMany(measures, levels.Levels.Length);
        if (levels?.Work > SecondaryWork)
            LeaveOutSlow(measures, users, [Measure.TotalDeficiency]);
        if (levels?.Work > IntegrableWork)
            LeaveOutSlow(measures, users, [Measure.Rewards]);
        return levels;
    }

    private static void LeaveOutSlow(MeasureSelection measures, Measure[] users, Measure[] integrals) => measures.LeaveOut(
        SlowIntegrals, Array.FindAll(integrals, integral => users.Contains(integral) && !measures.WasRequested(integral)));
}
