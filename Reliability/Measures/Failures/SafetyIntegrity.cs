using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Measures.Failures;

/// <summary>The bands of IEC 61508: 1 to 4, or 0 for none. No claim above 4 is allowed, however rare a failure.</summary>
internal static class SafetyIntegrity
{
    /// <summary>In low-demand mode.</summary>
    public static int Band(double pfdAverage) => pfdAverage switch
    {
        < 1e-4 => 4,
        < 1e-3 => 3,
        < 1e-2 => 2,
        < 1e-1 => 1,
        _ => 0,
    };

    /// <summary>In high-demand or continuous mode.</summary>
    public static int HighDemandBand(double failuresPerHour) => failuresPerHour switch
    {
        < 1e-8 => 4,
        < 1e-7 => 3,
        < 1e-6 => 2,
        < 1e-5 => 1,
        _ => 0,
    };

    /// <summary>Null if the model's failures can be counted by the hour.</summary>
    public static string? WhyNoHighDemandBand(Model model) => model.HoursPerTimeUnit is null
        ? $"its bands are in failures per hour, and the model's timeUnit is not {TimeUnits.Known}"
        : null;
}
