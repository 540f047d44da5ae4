using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Json.Values;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Json;

/// <summary>Reads a model's discount rate, once its costs have been read.</summary>
internal static class DiscountReader
{
    private const double HoursInYear = 8760;

    // A higher one is likely to be a percentage, or a yearly rate in a model of hours.
    private const double HighestUsualRate = 0.5;

    public static double? Read(Fields model, ReadContext context)
    {
        if (context.Number(model, "discountRate")?.NotNegative() is not double rate)
            return null;
        if (context.CostKeys.Count == 0)
            context.Notes.Add("The 'discountRate' changes no result, since the model has no costs.");
        if (TimeUnits.HoursIn(model["timeUnit"]?.Text("'timeUnit'")) is double hours
            && rate * HoursInYear / hours is > HighestUsualRate and double yearly)
        {
            string perUnit = hours == HoursInYear ? "" : Invariant($"/{HoursInYear / hours:G9}");
            context.Notes.Add(
                Invariant($"The 'discountRate' is for each unit of the model's time, so it is {100 * yearly:N0}% a year. ")
                + $"For 5% a year, write \"log(1.05){perUnit}\".");
        }
        return rate;
    }
}
