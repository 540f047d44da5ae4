using MssPinn.Cli.Reports.Charts;
using MssPinn.Cli.Results;
using MssPinn.Reliability;

namespace MssPinn.Cli.Reports;

/// <summary>The charts of a result's series over the mission.</summary>
internal sealed class CurveSection(SolveResult result)
{
    private const int MostCurves = 12;
    private const int MostCharts = 8;

    // Listing every state of a large chain at every plotted time would take more memory than the solve.
    private const int MostSampled = 5000;

    // Below this, a value is too small to see on a scale from 0 to 1.
    private const double Tiny = 0.01, TinyAmongOthers = 0.05;

    private const string InstantFailures =
        "The mean also counts failures at single instants, as at an event or a step in the demand. The curve does not.";

    private readonly Solution solution = result.Solution;
    private readonly double[] times = PlotTimes.Of(result.Solution);
    private readonly Repeats repeats = new();

    public void AddTo(ReportPage page)
    {
        List<SeriesGroup> groups =
        [
            .. result.Groups.Where(IsDrawn).GroupBy(group => group.Measure).SelectMany(ofMeasure => ofMeasure.Take(MostCharts)),
        ];
        if (groups.Count == 0)
            return;

        page.Section("Over time");
        double[][] all = TimeGrid.Values(SeriesGroup.SeriesOf(groups), times, result.Cancellation);
        int next = 0;
        (SeriesGroup Group, double[][] Values)[] charts =
            [.. groups.Select(group => (group, all[next..(next += group.Series.Count)]))];
        Dictionary<Measure, double[]> plain =
            charts.Where(c => c.Group.IsPlain).ToDictionary(c => c.Group.Measure, c => c.Values[0]);
        foreach ((SeriesGroup group, double[][] values) in charts)
        {
            if (group.IsPlain)
                AddPlain(page, group, plain);
            else if (group.Measure == Measure.Rewards)
                AddRewards(page, group, values);
            else if (repeats.IsNew(ResultGrids.Title(group), values))
                page.Add(Distribution(group, values));
        }
        repeats.Explain(page);
    }

    private bool IsDrawn(SeriesGroup group) => group.Measure != Measure.Importance && group.Series.Count <= MostSampled
        && (group.Measure != Measure.FailureModes || FailureGrids.HasSeveralModes(result));

    private void AddPlain(ReportPage page, SeriesGroup group, Dictionary<Measure, double[]> plain)
    {
        Measure measure = group.Measure;
        if (Complements.Preferred(measure, plain, result.IsSafetyFunction) is Measure better)
            repeats.Drop(Labels.Of(measure), Labels.Of(better));
        else if (repeats.IsNew(Labels.Of(measure), plain[measure], isKept: Bands(measure).Length > 0))
            page.Add(Plain(group, plain[measure]));
    }

    private void AddRewards(ReportPage page, SeriesGroup group, double[][] values)
    {
        foreach ((string kind, double[] series) in group.Series.Select(SeriesGroup.NameOf).Zip(values))
        {
            string title = $"{ResultGrids.Title(group)}, {kind}";
            if (repeats.IsNew(title, series))
                page.Add(Chart(title, "", logarithmic: false).Line("", times, series));
        }
    }

    /// <summary>The mean of a series over the mission, where the result has it.</summary>
    private MeasureResult? MeanOf(Measure series) => series switch
    {
        Measure.Availability => result.Find("meanAvailability"),
        Measure.Unavailability => result.Find("meanUnavailability"),
        Measure.FailureFrequency => result.Find("meanFailureFrequency"),
        _ => null,
    };

    private Zone[] Bands(Measure series) =>
        result.IsSafetyFunction && MeanOf(series) is MeasureResult mean && mean.Value() > 0
            ? SilZones.Of(mean.Measure, solution.Model)
            : [];

    private LineChart Plain(SeriesGroup group, double[] values)
    {
        bool isRisk = group.Measure is Measure.Unavailability or Measure.Unreliability;
        Zone[] bands = Bands(group.Measure);
        bool logarithmic = bands.Length > 0 || (isRisk && values.Max() is > 0 and < Tiny && values.Max() > Floor());

        // A hazard that is infinite at zero would flatten the rest of the curve.
        if (double.IsInfinity(values[0]))
            values = [.. values.Select((value, t) => times[t] < solution.Horizon / 1000 ? double.NaN : value)];
        string quantity = Labels.Quantity(group.Measure, solution.Model);
        string term = group.Measure == Measure.Unavailability ? "PFDavg" : "PFH";
        var chart = new LineChart(Labels.Of(group.Measure), Labels.TimeHeading(solution.Model), quantity)
        {
            LogY = logarithmic,
            Floor = Floor(values),
            Zones = bands,
            Caption = bands.Length > 0 ? $"{Caveats.SilOfChart} They apply to {term}, the dashed mean, not to the curve."
                : group.Measure == Measure.FailureFrequency && MeanOf(group.Measure)?.Value() > values.Max() ? InstantFailures
                : null,
        };
        if (TimeGrid.Intervals(group.Series[0], times) is var (low, high))
            chart.Band("95% interval", times, low, high);
        chart.Line("", times, values);
        if (MeanOf(group.Measure) is MeasureResult mean)
            chart.Level("mean over the mission" + (bands.Length > 0 ? $" ({term})" : ""), mean.Value(), colour: 1);
        return chart;
    }

    private LineChart Distribution(SeriesGroup group, double[][] values)
    {
        int[] shown = [.. Enumerable.Range(0, values.Length).OrderByDescending(i => values[i].Sum()).Take(MostCurves).Order()];
        double[][] visible = [.. shown.Select(i => values[i]).Where(series => series.Max() > Floor())];
        bool logarithmic = visible.Any(series => series.Max() < TinyAmongOthers);
        string title = ResultGrids.Title(group) + (shown.Length < values.Length ? $": the {MostCurves} likeliest" : "");
        LineChart chart = Chart(title, "probability", logarithmic, visible.Select(Floor).DefaultIfEmpty().Min());
        foreach (int i in shown)
            chart.Line(SeriesGroup.NameOf(group.Series[i]), times, values[i]);
        return chart;
    }

    private LineChart Chart(string title, string label, bool logarithmic, double floor = 0) =>
        new(title, Labels.TimeHeading(solution.Model), label) { LogY = logarithmic, Floor = floor };

    // Below the bound a curve may be noise.
    private double Floor() => solution.ErrorBound ?? 0;

    // A curve that starts from zero would otherwise claim decade upon decade for its first instants.
    private double Floor(double[] series)
    {
        double[] later = [.. series.Where((_, t) => times[t] > solution.Horizon / 20).Order()];
        return Math.Max(Floor(), Math.Min(series.Max() / 1000, later[later.Length / 5]));
    }
}
