using MssPinn.Cli.Output;
using MssPinn.Reliability;
using static System.FormattableString;

namespace MssPinn.Cli.Results;

/// <summary>The words that the table and the report share.</summary>
internal static class Labels
{
    private const int LongestUnit = 16;

    public static string Of(Measure measure) => measure switch
    {
        Measure.Availability => "Availability",
        Measure.Unavailability => "Unavailability",
        Measure.Reliability => "Reliability",
        Measure.Unreliability => "Unreliability",
        Measure.ExpectedPerformance => "Expected performance",
        Measure.ExpectedDeficiency => "Expected deficiency",
        Measure.FailureFrequency => "Failure frequency",
        Measure.MeanAvailability => "Mean availability",
        Measure.MeanUnavailability => "Mean unavailability",
        Measure.ExpectedFailures => "Expected failures",
        Measure.Mttf => "MTTF",
        Measure.FailureModes => "Failure modes",
        Measure.TimeBeforeFailure => "Time before failure",
        Measure.SteadyStateProbabilities => "Long-run probability",
        Measure.B10Life => "B10 life",
        Measure.Sil => "SIL band (low demand)",
        Measure.MeanFailureFrequency => "Mean failure frequency",
        Measure.SilHighDemand => "SIL band (high demand)",
        Measure.RiskReduction => "Risk reduction factor",
        Measure.ExpectedDowntime => "Expected downtime",
        Measure.TotalDeficiency => "Total deficiency",
        Measure.ProductionAvailability => "Production availability",
        Measure.CutSets => "Minimal cut sets",
        _ => measure.ToString(),
    };

    /// <summary>A result that is not the whole of its measure has a label of its own.</summary>
    public static string Of(MeasureResult result, ResultOptions asked) => result.Key switch
    {
        "steadyState.availability" => "Steady-state availability",
        "steadyState.unavailability" => "Steady-state unavailability",
        "meanUnavailability" when IsSafetyFunction(asked) => "Mean unavailability (PFDavg)",
        "meanFailureFrequency" when IsSafetyFunction(asked) => "Mean failure frequency (PFH)",
        "failureFrequency" when IsSafetyFunction(asked) => "Failure frequency (not PFH)",
        "timeToReliability" => $"Time to reliability {Digits.Exact(asked.ReliabilityLevel!.Value)}",
        _ => Of(result.Measure),
    };

    /// <summary>A model does not say that it is one. The user does, by asking what only makes sense of one.</summary>
    public static bool IsSafetyFunction(ResultOptions asked) =>
        asked.Sil || (asked.Measures?.Any(m => m is Measure.Sil or Measure.SilHighDemand or Measure.RiskReduction) ?? false);

    /// <summary>The stretch of time that a result which is one number describes.</summary>
    public static string Span(MeasureResult result) => result.Measure switch
    {
        Measure.SteadyState => "in the long run",
        Measure.Mttf or Measure.B10Life or Measure.Reliability => "from the start",
        _ => "over the mission",
    };

    /// <summary>What follows a result's value.</summary>
    public static string UnitOf(MeasureResult result, Model model) => result.Key switch
    {
        "failureFrequency" or "meanFailureFrequency" => Unit(model, " per "),
        "b10Life" or "timeToReliability" or "mttf" or "expectedDowntime" => Unit(model),
        _ => "",
    };

    /// <summary>The heading of the axis of a series' values.</summary>
    public static string Quantity(Measure measure, Model model) =>
        MeasureTraits.Of(measure).IsProbability ? "probability"
        : measure == Measure.FailureFrequency ? "failures" + Unit(model, " per ")
        : "performance";

    public static string MeasuredError(SolutionCheck check) =>
        (check.Errors.Count > 0 ? ErrorDigits.Bound(check.MeasuredError) : "no probability to measure")
        + $" (against {check.Reference.MethodName})";

    /// <summary>Samples on either side have no error that every result must be within.</summary>
    public static bool HasVerdict(SolutionCheck check, Solution solution) =>
        check.Failed || !(MethodTraits.Of(solution.Method).Simulates || MethodTraits.Of(check.Reference.Method).Simulates);

    /// <summary>What the check found of all the results, each by its own error.</summary>
    public static string Verdict(SolutionCheck check) =>
        check.Failed ? $"failed for {string.Join(", ", check.FailedKeys)}" : "every result compared is within its error";

    public static string Failure(SolutionCheck check) =>
        $"The check {Verdict(check)}: {check.Reference.MethodName} differs by more than the stated errors allow. "
        + "That is a fault in msspinn; do not rely on this result.";

    public static string Title(Model model) => model.Name.Length > 0 ? model.Name : "Unnamed model";

    /// <summary>The time unit after some words, or nothing if the model names none.</summary>
    public static string Unit(Model model, string before = " ", string after = "") =>
        string.IsNullOrWhiteSpace(model.TimeUnit) ? "" : before + TextCells.Shorten(model.TimeUnit, LongestUnit) + after;

    public static string Time(double time) => Digits.General(time, 12);

    /// <summary>The heading of a column or an axis of times.</summary>
    public static string TimeHeading(Model model) => "t" + Unit(model, " (", ")");

    public static string Count(double count, string thing) => count switch
    {
        1 => $"1 {thing}",
        < 1e12 => Invariant($"{count:N0} {thing}s"),
        < double.MaxValue => $"{Digits.Scientific(count, 2)} {thing}s",
        _ => $"over 1e308 {thing}s",
    };

    /// <summary>The size of a solved system and its mission, in one line.</summary>
    public static string Outline(Solution solution)
    {
        Model model = solution.Model;
        if (model.TopEvent is string top)
        {
            string mission = model.IsTimeless ? "" : $"; horizon {Time(solution.Horizon)}{Unit(model)}";
            string events = Count(
                model.BasicEvents.Count > 0 ? model.BasicEvents.Count : solution.ComponentNames.Count, "basic event");
            return $"Top event {TextCells.Shorten(top, 60)}, {events}{mission}";
        }
        long copies = 0;
        foreach (ModelChain chain in model.Chains)
            copies += chain.Count;
        string components = model.IsPlant ? $"{Count(copies, "component")}, " : "";
        return $"{components}{Count(solution.StateCount, "state")}; horizon {Time(solution.Horizon)}{Unit(model)}";
    }

    /// <summary>What ran, and for how long.</summary>
    public static string Run(Solution solution)
    {
        string backend = solution.BackendName == "simd" ? "" : $" on {solution.BackendName}";
        string work = Count(solution.Iterations, MethodTraits.Of(solution.Method).Simulates ? "sample" : "iteration");
        return $"{solution.MethodName}{backend}, {work}, {Digits.General(solution.Seconds, 2)} s";
    }
}
