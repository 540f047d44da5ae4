using MssPinn.Reliability;

namespace MssPinn.Cli.Results;

/// <summary>Series that are shown together, such as the probabilities of all states.</summary>
/// <param name="Measure">The measure that they belong to.</param>
/// <param name="Owner">The component or reward structure that they belong to, if any.</param>
internal sealed record SeriesGroup(Measure Measure, string? Owner)
{
    public List<MeasureResult> Series { get; } = [];

    /// <summary>Whether the measure is itself a single series.</summary>
    public bool IsPlain => Series[0].Path.Count == 1;

    public static List<SeriesGroup> Of(ResultSet results)
    {
        var groups = new List<SeriesGroup>();
        var ofImportance = new Dictionary<string, SeriesGroup>();
        foreach (MeasureResult result in results)
        {
            if (!result.VariesWithTime)
                continue;

            // A component's worths come long after its other importances.
            if (result.Measure == Measure.Importance && ofImportance.TryGetValue(result.Path[1], out SeriesGroup? known))
            {
                known.Series.Add(result);
                continue;
            }
            string? owner = result.Path.Count > 2 && result.Measure != Measure.FailureModes ? result.Path[1] : null;
            if (groups is not [.., SeriesGroup last] || last.Measure != result.Measure || last.Owner != owner)
                groups.Add(new SeriesGroup(result.Measure, owner));
            groups[^1].Series.Add(result);
            if (result.Measure == Measure.Importance)
                ofImportance[owner!] = groups[^1];
        }
        return groups;
    }

    public static List<MeasureResult> SeriesOf(List<SeriesGroup> groups)
    {
        var series = new List<MeasureResult>();
        foreach (SeriesGroup group in groups)
            series.AddRange(group.Series);
        return series;
    }

    /// <summary>What tells a series from the others in its table or chart.</summary>
    public static string NameOf(MeasureResult series) => series.Path.Count == 1 ? Labels.Of(series.Measure)
        : series.Path is ["rewards", "cost", "instant"] ? "rate, without transitions and events"
        : series.Path[series.Measure == Measure.FailureModes ? 1 : ^1];
}
