using MssPinn.Reliability;

namespace MssPinn.Cli.Results;

/// <summary>A solution's results, arranged once for the table and the report.</summary>
internal sealed class SolveResult(ResultSet results, ResultOptions asked, CancellationToken cancellation)
{
    public Solution Solution => results.Solution;

    public IReadOnlyList<double> Times => results.Times;

    public IReadOnlyList<string> Notes => results.Notes;

    public SolutionCheck? Check => asked.Check;

    public PropertyResults? Properties => asked.Properties;

    public CancellationToken Cancellation => cancellation;

    public IReadOnlyList<CutSet> LikeliestCutSets => results.LikeliestCutSets;

    public List<SeriesGroup> Groups { get; } = SeriesGroup.Of(results);

    /// <summary>Whether the user has chosen the measures.</summary>
    public bool HasChoice => asked.Measures is not null;

    /// <summary>Whether a time asked for lies past the horizon.</summary>
    public bool Extrapolates => Array.Exists([.. Times], Solution.IsExtrapolation);

    /// <summary>Whether performance says no more than up or down, and the user has not chosen the measures.</summary>
    public bool IsTwoState =>
        !HasChoice && (Solution.Model.TopEvent is not null || (Solution.Model.Demand == 1 && Solution.Levels is [0, 1]));

    public bool IsSafetyFunction => Labels.IsSafetyFunction(asked);

    public bool WasNamed(Measure measure) => asked.Measures?.Contains(measure) ?? false;

    public MeasureResult? Find(string key) => results.Find(key);

    public IEnumerable<MeasureResult> Of(Measure measure) => results.Where(result => result.Measure == measure);

    /// <summary>A sentence for each result that the user asked for by name and does not get.</summary>
    /// <param name="keys">As --measures gave them.</param>
    public List<string> Refusals(IEnumerable<string> keys)
    {
        List<string> named = [.. keys];
        if (asked.Sil)
            named.Add("sil");
        if (asked.CutSets is not null)
            named.Add("cutSets");
        if (asked.ReliabilityLevel is not null)
            named.Add("timeToReliability");

        var refusals = new List<string>();
        foreach (string key in named)
        {
            // The name of a measure may be in any case, and may stand for several results.
            string[] parts = key.Split('.');
            parts[0] = MeasureTraits.Named(parts[0])?.Name ?? parts[0];
            string path = parts is ["cutSets", "likeliest", ..] ? parts[0] : string.Join('.', parts);
            if (!results.Any(result => $"{result.Key}.".StartsWith($"{path}.", StringComparison.Ordinal)))
                refusals.Add($"No {path}: {results.WhyNot(path)}.");
        }
        return [.. refusals.Distinct()];
    }

    /// <summary>The plain series at the horizon, followed by the results that are one number.</summary>
    /// <param name="atHorizon">How many of the first kind there are.</param>
    public List<Scalar> Summary(out int atHorizon)
    {
        var summary = new List<Scalar>();
        foreach (SeriesGroup group in Groups)
        {
            if (group.IsPlain && IsSummarised(group.Measure))
                summary.Add(ScalarOf(group.Series[0]));
        }
        atHorizon = summary.Count;
        foreach (MeasureResult result in results)
        {
            if (!result.VariesWithTime && IsSummarised(result.Measure))
                summary.Add(ScalarOf(result));
        }
        return summary;
    }

    private bool IsSummarised(Measure measure) => measure switch
    {
        // Where states are only up or down, these repeat availability, unavailability and downtime.
        Measure.ExpectedPerformance or Measure.ExpectedDeficiency or Measure.TotalDeficiency => !IsTwoState,
        Measure.ProductionAvailability => !IsTwoState,
        Measure.RiskReduction => IsSafetyFunction,

        // These have grids of their own.
        Measure.Importance or Measure.Rewards or Measure.Crews or Measure.Spares or Measure.CutSets => false,
        Measure.FailureModes or Measure.TimeBeforeFailure or Measure.SteadyStateProbabilities => false,
        _ => true,
    };

    private Scalar ScalarOf(MeasureResult result)
    {
        string text = ValueText.InSummary(result, Solution.Model);
        if (result.Measure == Measure.MeanFailureFrequency && IsSafetyFunction)
            text += ValueText.PerHour(result, Solution.Model);
        return new(result.Key, Labels.Of(result, asked), text, result.Interval());
    }
}
