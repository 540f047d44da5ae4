using System.Globalization;
using System.Xml.Linq;
using MssPinn.Cli.Output;
using OxyPlot;
using OxyPlot.Axes;

namespace MssPinn.Cli.Reports.Charts;

/// <summary>A figure that OxyPlot draws. Holds the look that all charts share.</summary>
internal abstract class Chart(string title) : Figure(title)
{
    /// <summary>In place of an index into the palette, for what is only background.</summary>
    public const int Grey = -1;

    protected const double FontSize = 12;

    protected static readonly OxyColor Ink = OxyColor.FromRgb(0x56, 0x62, 0x70);

    // The share of its length by which a padded axis reaches past its values.
    private const double Padding = 0.04;

    // Ticks along the bottom are about this many of their labels apart, since a round step may be shorter than the one asked for.
    private const double LabelSpacing = 1.5;

    // After Okabe and Ito, whose colours stay distinct to the colour-blind.
    private static readonly uint[] Palette = [0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x222222, 0x8A6D3B];

    protected static int ColourCount => Palette.Length;

    protected virtual int Height => 280;

    public override string ToSvg(string id)
    {
        int width = Wide ? 960 : 464;
        var plot = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Arial",
            DefaultFontSize = FontSize,
            TextColor = Ink,
            PlotAreaBorderColor = OxyColor.FromRgb(0xB4, 0xBC, 0xC6),
            Padding = new OxyThickness(0, 10, 8, 4),
        };
        Draw(plot);
        var svg = XElement.Parse(SvgExporter.ExportToString(plot, width, Height, isDocument: false, new TextRuler()));

        // OxyPlot would draw an exception's message in place of the chart.
        if (plot.GetLastPlotException() is Exception fault)
            throw new InvalidOperationException($"The chart '{Title}' cannot be drawn.", fault);

        svg.SetAttributeValue("viewBox", $"0 0 {width} {Height}");
        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("aria-label", PlainText.Printable(Title));

        // Each export numbers its clipping paths from 1, and in one page they would be taken for each other.
        foreach (XAttribute attribute in svg.Descendants().Attributes())
        {
            if (attribute.Name == "id")
                attribute.Value = id + attribute.Value;
            else if (attribute.Name == "clip-path")
                attribute.Value = attribute.Value.Replace("#", "#" + id, StringComparison.Ordinal);
        }
        return svg.ToString(SaveOptions.DisableFormatting);
    }

    protected abstract void Draw(PlotModel plot);

    protected static OxyColor Colour(int index) =>
        index == Grey ? OxyColor.FromRgb(0xA8, 0xB0, 0xBA) : OxyColor.FromUInt32(0xFF000000 | Palette[index % Palette.Length]);

    /// <summary>
    /// An axis that covers some values; a logarithmic one, the positive values. If padded, it reaches just past them. If not, a
    /// logarithmic one spans whole decades.
    /// </summary>
    protected static Axis NumberAxis(
        AxisPosition position, string label, IEnumerable<double> values, bool logarithmic, bool padded = false)
    {
        double[] shown = [.. values.Where(value => double.IsFinite(value) && (value > 0 || !logarithmic)).DefaultIfEmpty(1)];
        Axis axis = logarithmic
            ? Decades(shown.Min(), shown.Max(), isWhole: !padded)
            : Linear(shown.Min(), shown.Max(), padded || position == AxisPosition.Left);
        axis.Position = position;
        axis.Title = label.Length > 0 ? TextCells.Shorten(label, 44) : null;
        axis.AxisTitleDistance = position == AxisPosition.Left ? 8 : 6;
        axis.IntervalLength = position == AxisPosition.Left ? 40 : Math.Max(70, LabelSpacing * WidestLabel(axis));
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromRgb(0xE8, 0xEB, 0xEF);
        axis.TicklineColor = Ink;
        axis.MajorTickSize = 4;
        axis.MinorTickSize = 0;
        return axis;
    }

    /// <summary>About how wide the labels are, if the axis has ten of them.</summary>
    private static double WidestLabel(Axis axis)
    {
        double step = Math.Pow(10, Math.Floor(Math.Log10((axis.Maximum - axis.Minimum) / 10)));
        return axis is LogarithmicAxis ? 0 : ((double[])[axis.Minimum, axis.Maximum])
            .Max(end => TextRuler.Width(axis.LabelFormatter(((10 * Math.Floor(end / step / 10)) + 5) * step), FontSize));
    }

    private static LogarithmicAxis Decades(double least, double most, bool isWhole)
    {
        double top = Math.Ceiling(Math.Log10(most)), bottom = Math.Min(top - 1, Math.Floor(Math.Log10(least)));
        double padding = Math.Pow(most / least, Padding);
        isWhole |= most < 10 * least || !double.IsFinite(most * padding);
        return new LogarithmicAxis
        {
            // Just below the decade, or rounding may cost it its tick.
            Minimum = isWhole ? 0.999 * Math.Pow(10, Math.Max(bottom, -300)) : least / padding,
            Maximum = isWhole ? Math.Max(Math.Pow(10, Math.Clamp(top, -299, 300)), Math.Min(1e300, 1.3 * most)) : most * padding,
            LabelFormatter = value => (bottom >= -3 && top <= 5) || value is > 0.95 and < 9.5
                ? Digits.General(value, 1)
                : Digits.Scientific(value, 1),
        };
    }

    private static LinearAxis Linear(double least, double most, bool padded)
    {
        // A curve that is flat to within rounding is drawn flat, not magnified into noise.
        double size = Math.Max(Math.Abs(least), Math.Abs(most));
        double margin = most - least > 1e-9 * size ? (padded ? Padding * (most - least) : 0) : size > 0 ? 0.05 * size : 1;
        return new LinearAxis
        {
            Minimum = least >= 0 ? Math.Max(0, least - margin) : least - margin,
            Maximum = most + margin,
            LabelFormatter = value => Math.Abs(value) < 1e-12 * size ? "0" : Label(value, isScientific: size is < 1e-3 or >= 1e7),
        };
    }

    // One axis keeps to one notation.
    private static string Label(double value, bool isScientific) =>
        isScientific ? value.ToString("0.###########e0", CultureInfo.InvariantCulture) : Digits.General(value, 12);
}
