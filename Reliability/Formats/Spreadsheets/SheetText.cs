using System.Text;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Text;

namespace MssPinn.Reliability.Formats.Spreadsheets;

/// <summary>
/// A sheet before it is known what separates its cells. Every kind of sheet is read through this, so that all take the same
/// separators, quotes, titles and comments.
/// </summary>
internal sealed class SheetText(SourceFile file)
{
    /// <summary>How far down a header is looked for, past titles and remarks.</summary>
    public const int SearchedRows = 200;

    // Commas also occur in numbers and in prose, and spaces anywhere, so they are tried late.
    private const string AllSeparators = "\t;,| ";

    public readonly string Text = Encoding.UTF8.GetString(file.Utf8);

    public SourceLocation Location => file.Location;

    public bool IsBlank => string.IsNullOrWhiteSpace(Text);

    /// <summary>Those that the text holds, the likeliest first.</summary>
    public IEnumerable<char> Separators => AllSeparators.Where(Text.Contains);

    /// <summary>The rows that may be the header, under each separator in turn.</summary>
    public IEnumerable<Row> Top => Separators.SelectMany(separator => Rows(separator).Take(SearchedRows));

    /// <summary>One at a time, for a sheet that is too long to hold.</summary>
    public IEnumerable<Row> Rows(char separator) => Marked(Sheet.Stream(Text, separator, Location));

    /// <exception cref="ModelException">The sheet is too large to hold.</exception>
    public Sheet Cut(char separator) => new([.. Marked(Sheet.Stream(Text, separator, Location, Limits.Items))], separator);

    /// <summary>The table under the first row of <see cref="Top"/> that is a header, or null if none is.</summary>
    public Table? Find(Func<Row, bool> isHeader) => Top.FirstOrDefault(isHeader) is Row header ? new(this, header) : null;

    private IEnumerable<Row> Marked(IEnumerable<Row> rows) =>
        file.ZeroFormulas is { Count: > 0 } cells ? rows.Select(row => row with { ZeroFormulas = cells }) : rows;
}
