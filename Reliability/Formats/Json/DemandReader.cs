using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Common;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Json.Values;
using MssPinn.Reliability.Formats.Profiles;
using MssPinn.Reliability.Formats.Text;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Json;

/// <summary>Reads a random demand or a profile.</summary>
internal static class DemandReader
{
    // A month of dates may be this much longer or shorter than the mean one.
    private const double StepTolerance = 0.1;

    public static string[] Keys => ["levels", "probabilities", "step", "scale", "description"];

    /// <summary>The sheet that a model's demand names, or null if it names none.</summary>
    /// <exception cref="ModelException">The name leads out of the model's folder.</exception>
    public static string? SheetOf(Element root)
    {
        Element? demand = root.Fields("the model", JsonModelReader.ModelKeys)["demand"];
        return demand?.Value is Member[]? demand.Fields("'demand'", Keys)["levels"]?.SheetName("'levels'") : null;
    }

    /// <param name="element">What stands under 'demand'.</param>
    /// <param name="sheet">The one that it names, if that was fetched.</param>
    /// <param name="context">The model's.</param>
    /// <param name="timeUnit">The model's.</param>
    /// <returns>Null if it is no object.</returns>
    public static VaryingDemand? Read(Element? element, SourceFile? sheet, ReadContext context, string? timeUnit)
    {
        if (element?.Value is not Member[])
            return null;
        Fields demand = element.Fields("'demand'", Keys);
        if (demand["probabilities"] is null == demand["step"] is null)
            throw element.Location.Error("'demand' needs either 'probabilities', to be random, or 'step', to be a profile.");

        double scale = context.Number(demand, "scale")?.Value ?? 1;
        double[] levels = Array.ConvertAll(
            ReadLevels(demand.Required("levels"), sheet, context, out double? hoursPerStep), level => scale * level);
        if (!Array.TrueForAll(levels, double.IsFinite))
            throw element.Location.Error("the demand's levels, times its 'scale', overflow a double.");
        double[]? probabilities =
            demand["probabilities"] is Element list ? ReadProbabilities(list, levels.Length, context) : null;
        double? step = context.Number(demand, "step")?.Positive();
        if (hoursPerStep / TimeUnits.HoursIn(timeUnit) is double spacing && Math.Abs((spacing / step ?? 1) - 1) > StepTolerance)
        {
            context.Notes.Add(Invariant($"The times in the demand's sheet are {spacing:G4} apart in the model's unit, ")
                + Invariant($"but each level holds for its 'step', {step}."));
        }
        return new(levels, probabilities, step, element.Location)
        {
            FilePath = sheet?.Path is string path ? WorkbookPath.Split(path).File : null,
            Description = demand.Description,
        };
    }

    private static double[] ReadLevels(Element levels, SourceFile? sheet, ReadContext context, out double? hoursPerStep)
    {
        hoursPerStep = null;
        if (levels.Value is Element[] { Length: > 0 } items)
            return Array.ConvertAll(items, item => context.Number(item, "a level of the demand").Value);
        if (levels.Value is not string)
            throw levels.Not("'levels'", "a list of numbers, or the name of a sheet");
        if (sheet is null)
            throw levels.SheetNotGiven("levels");
        if (sheet.Note is not null)
            context.Notes.Add(sheet.Note);
        if (sheet.ReadsAsOneColumn)
            return OneColumnReading.Levels(sheet, context.Notes);
        var profile = new ProfileSheet(sheet);
        context.Notes.AddRange(profile.Notes);
        hoursPerStep = profile.HoursPerStep;
        return profile.Levels;
    }

    private static double[] ReadProbabilities(Element list, int levelCount, ReadContext context)
    {
        double[] probabilities = Array.ConvertAll(
            list.Items("'probabilities'"), item => context.Number(item, "a probability of the demand").Probability());
        if (probabilities.Length != levelCount)
            throw list.Location.Error(Invariant($"there are {levelCount} levels, but {probabilities.Length} probabilities."));
        double sum = probabilities.Sum();
        return Math.Abs(sum - 1) <= SingleChain.SumTolerance
            ? Array.ConvertAll(probabilities, probability => probability / sum)
            : throw list.Location.Error(Invariant($"the demand's probabilities sum to {sum:G12}, not 1."));
    }
}
