using MssPinn.Cli.Output;
using MssPinn.Reliability;

namespace MssPinn.Cli.Results;

/// <summary>A result's value for people, with the digits that are certain.</summary>
internal static class ValueText
{
    // What starts at exactly zero is no approximation, unless it was sampled or the bound is poor.
    private const double ExactStart = 1e-6;

    /// <summary>For a cell of a table over time.</summary>
    public static string At(MeasureResult series, double time)
    {
        double value = series.Value(time), error = series.Error(time) ?? double.NaN;
        if (double.IsNaN(error) && double.IsFinite(value))
            return $"~{Digits.General(value, 2)}";
        return time == 0 && value == 0 && error < ExactStart ? "0" : Alone(series, time);
    }

    /// <summary>For the summary, with any unit. An estimate has its interval beside it there.</summary>
    public static string InSummary(MeasureResult result, Model model) =>
        result.Interval() is var (low, high) && double.IsFinite(result.Value()) && !Caveats.IsBand(result)
            ? ErrorDigits.Estimate(result.Value(), low, high) + Labels.UnitOf(result, model)
            : AtHorizon(result, model);

    /// <summary>With any unit.</summary>
    public static string AtHorizon(MeasureResult result, Model model) =>
        Bare(result) + (double.IsInfinity(result.Value()) ? "" : Labels.UnitOf(result, model));

    /// <summary>The same without the unit.</summary>
    public static string Bare(MeasureResult result)
    {
        if (result.Measure is Measure.Sil or Measure.SilHighDemand && result.Limits() is var (lowest, highest))
            return lowest == highest ? Band(lowest) : $"{Band(lowest)} to {Band(highest)}";
        return double.IsInfinity(result.Value()) ? "infinite" : Alone(result, null);
    }

    /// <summary>A frequency again as IEC 61508 states it, to follow one in another known unit; otherwise nothing.</summary>
    public static string PerHour(MeasureResult frequency, Model model) => model.HoursPerTimeUnit is double hours and not 1
        ? $" = {Alone(frequency, null, hours)} per hour"
        : "";

    private static string Alone(MeasureResult result, double? time, double divisor = 1)
    {
        double value = result.Value(time) / divisor, error = (result.Error(time) ?? double.NaN) / divisor;
        return result.Interval(time) is not null && error > 0 && error < Math.Abs(value) && double.IsFinite(value)
            ? ErrorDigits.PlusOrMinus(value, error)
            : ErrorDigits.Supported(value, error, Ceiling(result));
    }

    private static string Band(double band) => band == 0 ? "none" : Digits.Exact(band);

    private static double Ceiling(MeasureResult result) => result.IsProbability ? 1 : double.PositiveInfinity;
}
