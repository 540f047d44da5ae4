using MssPinn.Cli.Output;
using OxyPlot;

namespace MssPinn.Cli.Reports.Charts;

/// <summary>
/// Measures text for OxyPlot, whose own widths are those of Arial's Latin letters. A page is shown in whatever font its reader
/// has, so these are the widths of a broad one.
/// </summary>
internal sealed class TextRuler : RenderContextBase
{
    // In ems: a digit of DejaVu Sans, which is more than its mean letter, and the height of a line.
    private const double CellWidth = 0.64, LineHeight = 1.15;

    public static double Width(string text, double fontSize) => CellWidth * fontSize * TextCells.Width(text);

    public override int ClipCount => 0;

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(Width(text, fontSize), LineHeight * fontSize);

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray,
        LineJoin lineJoin) => throw new NotSupportedException();

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray, LineJoin lineJoin) => throw new NotSupportedException();

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotation,
        HorizontalAlignment horizontalAlignment, VerticalAlignment verticalAlignment, OxySize? maxSize) =>
        throw new NotSupportedException();

    public override void PushClip(OxyRect clippingRectangle) => throw new NotSupportedException();

    public override void PopClip() => throw new NotSupportedException();
}
