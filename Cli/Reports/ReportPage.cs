using System.Text;
using MssPinn.Cli.Output;
using MssPinn.Cli.Results;
using MssPinn.Cli.Shell;

namespace MssPinn.Cli.Reports;

/// <summary>One self-contained HTML page, built from top to bottom. Every string that it is given is plain text.</summary>
internal sealed class ReportPage(string title, string subtitle)
{
    // Paper cannot scroll, so a wider table continues below.
    private const int MostColumns = 8, MostColumnsInAll = 64, LongestHeader = 60;

    private readonly StringBuilder body = new();
    private int figures;

    public static string Version { get; } = typeof(ReportPage).Assembly.GetName().Version!.ToString(3);

    public void Section(string heading) => Element("h2", heading);

    public void Subsection(string heading) => Element("h3", heading);

    public void Paragraph(string text) => Element("p", text);

    /// <summary>What the reader must not miss, such as a tolerance that was not reached.</summary>
    public void Alert(string text) => Element("p", text, "alert");

    /// <summary>What the figures just above must not be taken for.</summary>
    public void Caveat(string text) => Element("p", text, "caveat");

    /// <summary>A remark in small print.</summary>
    public void Aside(string text) => Element("p", text, "aside");

    /// <summary>Free text of the user's, with its line breaks.</summary>
    public void Prose(string? text)
    {
        foreach (string line in Html.Lines(text))
            Paragraph(line);
    }

    public void Bullets(IEnumerable<string> items)
    {
        body.Append("<ul>");
        foreach (string item in items)
            Element("li", item);
        body.Append("</ul>\n");
    }

    /// <summary>The few numbers that the reader came for, large and side by side.</summary>
    public void Headlines(params IEnumerable<(string Label, string Value)> headlines) => Pairs("headlines", headlines);

    public void Facts(params IEnumerable<(string Label, string Value)> facts) => Pairs("facts", facts);

    /// <summary>Facts in small print, which identify the page.</summary>
    public void Record(params IEnumerable<(string Label, string Value)> facts) => Pairs("facts record", facts);

    /// <param name="grid">Its title is not shown.</param>
    /// <param name="keyColumns">How many of the first columns name a row.</param>
    public void Grid(Grid grid, int keyColumns = 1)
    {
        IEnumerable<int> others = Enumerable.Range(keyColumns, grid.Headers.Length - keyColumns).Take(MostColumnsInAll);
        foreach (int[] block in others.Chunk(Math.Max(1, MostColumns - keyColumns)))
        {
            string[] Cut(string[] row) => [.. row[..keyColumns], .. block.Select(column => row[column])];
            Table(
                [.. Cut(grid.Headers).Select(header => TextCells.Shorten(header, LongestHeader))],
                grid.Rows.Select(Cut),
                [.. Enumerable.Range(0, keyColumns)]);
        }
    }

    /// <param name="headers">One for each column.</param>
    /// <param name="rows">The cells.</param>
    /// <param name="textColumns">The columns of words; the first alone if none is named. The others hold numbers.</param>
    public void Table(string[] headers, IEnumerable<string[]> rows, params int[] textColumns)
    {
        void Row(string tag, string[] cells)
        {
            body.Append("<tr>");
            for (int i = 0; i < cells.Length; i++)
                Element(tag, cells[i], (textColumns.Length == 0 ? i == 0 : textColumns.Contains(i)) ? null : "number");
            body.Append("</tr>\n");
        }

        body.Append("<div class=\"table\"><table><thead>");
        Row("th", headers);
        body.Append("</thead><tbody>\n");
        foreach (string[] row in rows)
            Row("td", row);
        body.Append("</tbody></table></div>\n");
    }

    public void Add(Figure figure)
    {
        body.Append(figure.Wide ? "<figure class=\"wide\">" : "<figure>");
        Element("figcaption", figure.Title);
        body.Append(figure.ToSvg($"figure{++figures}-")).Append("<ul class=\"legend\">");
        foreach (LegendEntry entry in figure.Legend)
        {
            string colour = $"#{entry.Colour.R:x2}{entry.Colour.G:x2}{entry.Colour.B:x2}{entry.Colour.A:x2}";
            body.Append("<li><i class=\"").Append(entry.Swatch).Append("\" style=\"color:").Append(colour).Append("\"></i>");
            body.Append(Html.Text(TextCells.Shorten(entry.Name, 60))).Append("</li>");
        }
        body.Append("</ul>");
        if (figure.Caption is string caption)
            Element("p", caption);

        // White space between two figures would push the second out of the row.
        body.Append("</figure>");
    }

    public void Save(string path) => AtomicFile.Write(path, Terminal.Text(WriteTo));

    private void WriteTo(TextWriter writer)
    {
        using var style = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream("report.css")!);
        writer.WriteLine($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Html.Text(title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <header><h1>{Html.Text(title)}</h1><p>{Html.Text(subtitle)}</p></header>
            {body}
            <footer>Written by msspinn {Version}.</footer>
            </body>
            </html>
            """);
    }

    private void Pairs(string style, IEnumerable<(string Label, string Value)> pairs)
    {
        body.Append("<dl class=\"").Append(style).Append("\">");
        foreach ((string label, string value) in pairs)
        {
            body.Append("<div>");
            Element("dt", label);
            Element("dd", value);
            body.Append("</div>\n");
        }
        body.Append("</dl>\n");
    }

    private void Element(string tag, string text, string? style = null) =>
        body.Append(style is null ? $"<{tag}>" : $"<{tag} class=\"{style}\">")
            .Append(Html.Text(text)).Append("</").Append(tag).Append('>');
}
