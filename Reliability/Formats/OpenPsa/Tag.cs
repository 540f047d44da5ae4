using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Xml;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Text;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.OpenPsa;

/// <summary>An XML element that knows where it was written. Labels and annotations are not among its children.</summary>
internal sealed class Tag(string kind, string[] attributes, SourceLocation location)
{
    // A sweep or a study reads the same file many times, with other values. The tags take seven times the file's memory.
    private const int LargestKept = 4_000_000;
    private static readonly ConditionalWeakTable<SourceFile, Tag> Parsed = [];

    public string Kind => kind;

    public SourceLocation Location => location;

    public readonly List<Tag> Children = [];

    public string? Label { get; private set; }

    public string Name => Required("name");

    public string? this[string attribute]
    {
        get
        {
            for (int i = 0; i < attributes.Length; i += 2)
            {
                if (attributes[i] == attribute)
                    return attributes[i + 1];
            }
            return null;
        }
    }

    /// <exception cref="ModelException">The file is not well-formed XML.</exception>
    public static Tag Read(SourceFile file) => file.Utf8.Length <= LargestKept ? Parsed.GetValue(file, Parse) : Parse(file);

    public string Required(string attribute) =>
        this[attribute] is { Length: > 0 } value ? value : throw Error($"<{kind}> needs the attribute '{attribute}'.");

    public double Number(string attribute) =>
        double.TryParse(Required(attribute), NumberStyles.Float, CultureInfo.InvariantCulture, out double x) && double.IsFinite(x)
            ? x
            : throw Error($"'{attribute}' of <{kind}> must be a number, not {Names.Quote(Required(attribute))}.");

    public int Whole(string attribute) => Number(attribute) is var x && double.IsInteger(x) && x is >= 0 and <= int.MaxValue
        ? (int)x
        : throw Error($"'{attribute}' of <{kind}> must be a whole number, not {Names.Quote(Required(attribute))}.");

    public bool Truth() => Required("value") switch
    {
        "true" or "1" => true,
        "false" or "0" => false,
        string other => throw Error($"the value of <{kind}> must be true or false, not {Names.Quote(other)}."),
    };

    /// <summary>Its children, of which there must be so many.</summary>
    public List<Tag> Arguments(int least, int most = int.MaxValue) => Children.Count >= least && Children.Count <= most
        ? Children
        : throw Error(Invariant($"<{kind}> takes {(least == most ? "" : Children.Count < least ? "at least " : "at most ")}")
            + Invariant($"{(Children.Count < least ? least : most)} within it, and has {Children.Count}."));

    public ModelException Error(string cause) => location.Error(cause);

    // A document type is passed over unread, so no entity is ever expanded and nothing outside the file is opened.
    private static Tag Parse(SourceFile file)
    {
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            IgnoreComments = true,
            IgnoreWhitespace = true,
        };
        string text = Encoding.UTF8.GetString(file.Utf8);
        int blankLines = text.AsSpan(0, text.Length - text.AsSpan().TrimStart().Length).Count('\n');
        settings.LineNumberOffset = blankLines;
        try
        {
            using var reader = XmlReader.Create(new StringReader(text.TrimStart()), settings);
            return Parse(reader, file.Path);
        }
        catch (XmlException e)
        {
            int place = e.Message.LastIndexOf(" Line ", StringComparison.Ordinal);
            string hint = text.Contains("<!ENTITY", StringComparison.Ordinal) ? " A DTD and its entities are not read." : "";
            throw new SourceLocation(file.Path, e.LineNumber, e.LinePosition)
                .Error($"the XML is not well formed: {Names.Quote(place < 0 ? e.Message : e.Message[..place])[1..^1]}{hint}");
        }
    }

    private static Tag Parse(XmlReader reader, string? path)
    {
        List<Tag> open = [new("", [], default)];
        for (int count = 0; reader.Read();)
        {
            var line = (IXmlLineInfo)reader;
            var location = new SourceLocation(path, line.LineNumber, line.LinePosition);
            if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
                open[^1].AddText(reader.Value, location);
            bool closes = reader.NodeType == XmlNodeType.EndElement || reader.IsEmptyElement;
            if (reader.NodeType == XmlNodeType.Element)
                open.Add(new(reader.LocalName, AttributesOf(reader), location));
            if (open.Count > Limits.Nesting || (closes && ++count > Limits.Items))
                throw location.Error(Invariant($"the XML is nested more than {Limits.Nesting} deep, or has too many elements."));
            if (!closes)
                continue;
            open[^2].Add(open[^1]);
            open.RemoveAt(open.Count - 1);
        }
        return open[0].Children is [Tag root] ? root : throw new SourceLocation(path).Error("the XML has no model in it.");
    }

    private static string[] AttributesOf(XmlReader reader)
    {
        string[] pairs = new string[2 * reader.AttributeCount];
        for (int i = 0; reader.MoveToNextAttribute(); i += 2)
        {
            pairs[i] = reader.Name;
            pairs[i + 1] = reader.Value.Trim();
        }
        return pairs;
    }

    private static string OneLine(string text) =>
        string.Join(' ', text.Split(default(char[]), StringSplitOptions.RemoveEmptyEntries));

    private void AddText(string text, SourceLocation place) => Label = kind == "label"
        ? Label + text
        : throw place.Error($"<{kind}> holds the text {Names.Quote(text.Trim())}; only a <label> may hold text.");

    private void Add(Tag child)
    {
        if (child.Kind == "label")
            Label = child.Label is string text ? OneLine(text) : null;
        else if (child.Kind != "attributes")
            Children.Add(child);
    }
}
