using System.Numerics;
using System.Text;
using MssPinn.Cli.Output;
using MssPinn.Reliability;
using static System.FormattableString;

namespace MssPinn.Cli.Reports.Models;

/// <summary>
/// The states of a small chain and the arrows between them. A few states stand in a row, with arrows to later states above it
/// and to earlier ones below. More stand in a ring, where arrows have no room for labels.
/// </summary>
/// <param name="states">All of the chain's.</param>
/// <param name="arrows">Between them.</param>
internal sealed class StateDiagram(IReadOnlyList<ModelState> states, List<Arrow> arrows) : Figure("")
{
    public const int MostStates = 16;

    private const int MostInRow = 7;
    private const float Width = 960;
    private const float Radius = 36;
    private const int NameWidth = 9;
    private const int NameLines = 3;
    private const int LabelWidth = 30, MostLabels = 4;
    private const float LineHeight = 14;

    private bool IsRow => states.Count <= MostInRow;

    public override string ToSvg(string id)
    {
        var shapes = new StringBuilder();
        var labels = new StringBuilder();
        float top = Enumerable.Range(0, states.Count).Min(state => Centre(state).Y) - Radius;
        float bottom = Enumerable.Range(0, states.Count).Max(state => Centre(state).Y) + Radius;
        foreach (var parallel in arrows.GroupBy(arrow => (arrow.From, arrow.To, arrow.IsEvent)))
        {
            (int from, int to, bool isEvent) = parallel.Key;
            bool isSecond = isEvent && arrows.Exists(other => other.From == from && other.To == to && !other.IsEvent);
            (Vector2 start, Vector2 control, Vector2 end) = Curve(from, to, isSecond);
            Vector2 middle = (start + 2 * control + end) / 4;
            shapes.Append(Invariant($"<path class=\"{(isEvent ? "event" : "rate")}\" marker-end=\"url(#{id}head)\" "));
            shapes.Append(Invariant($"d=\"M{start.X:F1},{start.Y:F1} Q{control.X:F1},{control.Y:F1} {end.X:F1},{end.Y:F1}\"/>"));

            // The labels of parallel arrows stand in lines, away from the states.
            foreach (Arrow arrow in IsRow ? parallel.Take(MostLabels) : [])
            {
                labels.Append(Text(middle, TextCells.Shorten(arrow.Label, LabelWidth), "label"));
                middle.Y += MathF.CopySign(LineHeight, control.Y);
            }
            (top, bottom) = (Math.Min(top, middle.Y - 10), Math.Max(bottom, middle.Y + 10));
        }

        for (int state = 0; state < states.Count; state++)
            AppendState(shapes, state);
        return Invariant($"""
            <svg class="diagram" viewBox="0 {top - 8:F0} {Width} {bottom - top + 16:F0}" role="img" aria-label="State diagram">
            <marker id="{id}head" viewBox="0 0 10 8" refX="9" refY="4" markerWidth="8" markerHeight="7" orient="auto">
            <path d="M0,0 L10,4 L0,8 z"/></marker>{shapes}{labels}</svg>
            """);
    }

    private Vector2 Centre(int state)
    {
        float pitch = Math.Min(220, (Width - 2 * Radius - 16) / Math.Max(1, states.Count - 1));
        if (IsRow)
            return new(Width / 2 + (state - (states.Count - 1) / 2f) * pitch, 0);
        (float sin, float cos) = MathF.SinCos(2 * MathF.PI * state / states.Count);
        float ring = 70 + 14 * states.Count;
        return new(Width / 2 - 1.25f * ring * cos, -ring * sin);
    }

    // Every arrow bends to its own left, which keeps the two directions between a pair of states apart.
    private (Vector2 Start, Vector2 Control, Vector2 End) Curve(int from, int to, bool isSecond)
    {
        if (from == to)
            return Loop(Centre(from), isSecond);
        Vector2 a = Centre(from), b = Centre(to), along = Vector2.Normalize(b - a);
        float bend = IsRow ? 30 + 84 * (Math.Abs(to - from) - 1) : 18;
        Vector2 control = (a + b) / 2 + new Vector2(along.Y, -along.X) * (bend + (isSecond ? 36 : 0));
        return (a + Radius * Vector2.Normalize(control - a), control, b + (Radius + 1) * Vector2.Normalize(control - b));
    }

    // A loop points away from the ring. In a row it points up, or down for an event beside a delay.
    private (Vector2 Start, Vector2 Control, Vector2 End) Loop(Vector2 centre, bool isSecond)
    {
        Vector2 outward = IsRow ? new(0, isSecond ? 1 : -1) : Vector2.Normalize(centre - new Vector2(Width / 2, 0));
        Vector2 across = 0.4f * new Vector2(-outward.Y, outward.X), foot = centre + 0.92f * Radius * outward;
        return (foot - Radius * across, foot + (isSecond && !IsRow ? 3.4f : 2.4f) * Radius * outward, foot + Radius * across);
    }

    private void AppendState(StringBuilder svg, int state)
    {
        string name = states[state].Name;
        Vector2 centre = Centre(state);
        string style = (states[state].IsUp == false ? "down" : "up") + (states[state].InitialProbability > 0 ? " initial" : "");
        svg.Append(Invariant($"<circle class=\"{style}\" cx=\"{centre.X:F1}\" cy=\"{centre.Y:F1}\" r=\"{Radius}\">"));
        svg.Append("<title>").Append(Html.Text(TextCells.Shorten(name, 200))).Append("</title></circle>");

        List<string> lines = TextCells.Wrap(TextCells.Shorten(name, NameLines * NameWidth), NameWidth);
        if (lines.Count > NameLines)
            lines = [.. lines[..(NameLines - 1)], TextCells.Shorten(string.Join(' ', lines[(NameLines - 1)..]), NameWidth)];
        for (int line = 0; line < lines.Count; line++)
            svg.Append(Text(centre + new Vector2(0, LineHeight * (line - (lines.Count - 1) / 2f)), lines[line], "name"));
    }

    private static string Text(Vector2 at, string text, string style) =>
        Invariant($"<text class=\"{style}\" x=\"{at.X:F1}\" y=\"{at.Y:F1}\">{Html.Text(text)}</text>");
}
