using MssPinn.Cli.Output;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace MssPinn.Cli.Reports.Charts;

/// <summary>
/// Horizontal bars, a group for each category from the top down. With a <see cref="Baseline"/> it is a tornado chart.
/// </summary>
internal sealed class BarChart(string title, string valueLabel, IReadOnlyList<string> categories) : Chart(title)
{
    private const int LongestLabel = 24;

    private readonly List<(IReadOnlyList<double> Values, IReadOnlyList<double>? Errors)> series = [];

    /// <summary>If set, the bars of a category share a row and reach from this value to their own.</summary>
    public double? Baseline { get; init; }

    protected override int Height => 64 + categories.Count * (Baseline is null ? 12 + 12 * series.Count : 26);

    /// <param name="name">For the legend, which leaves out an empty one.</param>
    /// <param name="values">One for each category.</param>
    /// <param name="errors">Half the length of each bar's whisker.</param>
    public BarChart Bars(string name, IReadOnlyList<double> values, IReadOnlyList<double>? errors = null)
    {
        if (name.Length > 0)
            Legend.Add(new LegendEntry(name, Colour(series.Count), Swatch.Area));
        series.Add((values, errors));
        return this;
    }

    protected override void Draw(PlotModel plot)
    {
        double origin = Baseline ?? 0;
        var extent = new List<double> { origin };
        for (int index = 0; index < series.Count; index++)
            DrawSeries(plot, index, extent);

        double margin = 0.04 * (extent.Max() - extent.Min());
        extent.AddRange(extent.Min() == 0 ? 0 : extent.Min() - margin, extent.Max() + margin);
        plot.Axes.Add(NumberAxis(AxisPosition.Bottom, valueLabel, extent, logarithmic: false));
        plot.Annotations.Add(
            new LineAnnotation { Type = LineAnnotationType.Vertical, X = origin, Color = Ink, LineStyle = LineStyle.Solid });

        string[] labels = [.. categories.Select(name => TextCells.Shorten(name, LongestLabel))];
        plot.Axes.Add(new LinearAxis
        {
            Position = AxisPosition.Left,
            Minimum = -0.5,
            Maximum = Math.Max(1, labels.Length) - 0.5,
            StartPosition = 1,
            EndPosition = 0,
            MajorStep = 1,
            MinorStep = 1,
            TickStyle = TickStyle.None,
            LabelFormatter = row => labels.ElementAtOrDefault((int)Math.Round(row)) ?? "",
        });
    }

    private void DrawSeries(PlotModel plot, int index, List<double> extent)
    {
        (IReadOnlyList<double> values, IReadOnlyList<double>? errors) = series[index];
        double thickness = Baseline is null ? 0.72 / series.Count : 0.64;
        double offset = Baseline is null ? (index - (series.Count - 1) / 2.0) * thickness : 0;
        var bars = new RectangleBarSeries { FillColor = Colour(index), StrokeThickness = 0 };
        var whiskers = new LineSeries { Color = OxyColors.Black, StrokeThickness = 1.2, MinimumSegmentLength = 0 };
        for (int row = 0; row < values.Count; row++)
        {
            double value = values[row], error = errors?[row] ?? 0, y = row + offset;
            if (!double.IsFinite(value + error))
                continue;
            bars.Items.Add(new RectangleBarItem(Baseline ?? 0, y - thickness / 2, value, y + thickness / 2));
            extent.AddRange(value - error, value + error);
            if (error > 0)
                whiskers.Points.AddRange(new(value - error, y), new(value + error, y), DataPoint.Undefined);
        }
        plot.Series.Add(bars);
        plot.Series.Add(whiskers);
    }
}
