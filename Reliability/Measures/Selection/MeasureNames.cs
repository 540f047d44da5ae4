namespace MssPinn.Reliability.Measures.Selection;

/// <summary>The families of measures that need the same work.</summary>
internal static class MeasureNames
{
    public static Measure[] All => MeasureTraits.Where(_ => true);

    /// <summary>The measures that have one number at each time.</summary>
    public static Measure[] Series => MeasureTraits.Where(traits => traits.IsSingleSeries);

    /// <summary>The measures that need the time of the first failure.</summary>
    public static Measure[] OfSurvival => [Measure.Reliability, Measure.Unreliability, Measure.B10Life, Measure.FailureModes];

    /// <summary>The measures that need nothing of the mission.</summary>
    public static Measure[] OfAllTime =>
        [Measure.Mttf, Measure.TimeBeforeFailure, Measure.SteadyState, Measure.SteadyStateProbabilities];

    /// <summary>The measures that integrate availability over the mission.</summary>
    public static Measure[] OfMeans => [Measure.MeanAvailability, Measure.MeanUnavailability, Measure.Sil];

    /// <summary>The measures that need the flow from up to down.</summary>
    public static Measure[] OfFailures => [Measure.FailureFrequency, Measure.ExpectedFailures];

    /// <summary>The measures that need the whole distribution of performance.</summary>
    public static Measure[] OfLevels => [Measure.Levels, Measure.ExpectedPerformance, .. OfDeficiency];

    /// <summary>The measures of the shortfall below the demand.</summary>
    public static Measure[] OfDeficiency => [Measure.ExpectedDeficiency, Measure.TotalDeficiency];

    /// <summary>The measures that need to know which states are up.</summary>
    public static Measure[] OfDemand =>
    [
        Measure.Availability, Measure.Unavailability, Measure.ExpectedDeficiency, Measure.Mttf, Measure.SteadyState,
        Measure.Importance, .. OfSurvival, .. OfMeans, .. OfFailures, Measure.TotalDeficiency, Measure.TimeBeforeFailure,
    ];

    /// <summary>The measures that follow a system past the horizon, which a demand that changes does not allow.</summary>
    public static Measure[] OfLongRun => [Measure.Mttf, Measure.SteadyState];

    /// <summary>The measures of passages from up to down, which a random demand leaves undefined.</summary>
    public static Measure[] OfPassages => [.. OfSurvival, Measure.Mttf, .. OfFailures];

    /// <summary>The name in the JSON result.</summary>
    public static string Name(this Measure measure) =>
        MeasureTraits.Exists(measure) ? MeasureTraits.Of(measure).Name : measure.ToString();
}
