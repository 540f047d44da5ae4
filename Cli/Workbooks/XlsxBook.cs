using System.Globalization;
using System.IO.Compression;
using System.Xml;
using MssPinn.Reliability;

namespace MssPinn.Cli.Workbooks;

/// <summary>
/// An .xlsx or .xlsm file: its sheets, and the strings and formats that they share. ExcelDataReader is not used for these,
/// since it hides formulas and errors, and parses dates by the machine's time zone.
/// </summary>
internal sealed class XlsxBook
{
    // A part's XML may be a thousand times the size of the file.
    private const long MostUnpackedBytes = 1L << 30;

    private readonly Dictionary<string, ZipArchiveEntry> parts = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<(string Name, string Part)> sheets = [];

    private XlsxBook(ZipArchive package)
    {
        foreach (ZipArchiveEntry entry in package.Entries)
            parts[entry.FullName.Replace('\\', '/').TrimStart('/')] = entry;
    }

    public List<string> Strings { get; } = [];

    /// <summary>For each style of cell.</summary>
    public List<NumberKind> Kinds { get; } = [];

    public bool StartsIn1904 { get; private set; }

    /// <summary>Whether the program that wrote it has asked for its formulas to be calculated, as scripts do.</summary>
    public bool AwaitsCalculation { get; private set; }

    /// <summary>Those that are not hidden.</summary>
    public IEnumerable<Worksheet> Sheets => sheets.Select(sheet => new CellGrid(sheet.Name).ToWorksheet(
        grid => Workbook.Guarded(() => XlsxSheet.Read(Elements(sheet.Part), this, grid))));

    /// <returns>Null if the package holds no workbook in XML.</returns>
    public static XlsxBook? Open(ZipArchive package)
    {
        if (package.Entries.Sum(entry => entry.Length) > MostUnpackedBytes)
            throw new InvalidDataException("It is too large.");
        var book = new XlsxBook(package);
        string main = Target(book.Links(""), "/officeDocument") ?? "xl/workbook.xml";
        if (!book.parts.ContainsKey(main) || !main.EndsWith(".xml", StringComparison.OrdinalIgnoreCase))
            return null;
        Dictionary<string, Link> links = book.Links(main);
        book.ReadSheetList(main, links);
        book.ReadStyles(Target(links, "/styles") ?? "xl/styles.xml");
        foreach (XmlReader element in book.Elements(Target(links, "/sharedStrings") ?? "xl/sharedStrings.xml"))
        {
            if (element.LocalName == "si")
                book.Strings.Add(XlsxSheet.Text(element));
        }
        return book;
    }

    public static int Whole(string? text) => int.Parse(text ?? "0", CultureInfo.InvariantCulture);

    private static string? Target(Dictionary<string, Link> links, string type) =>
        links.Values.FirstOrDefault(link => link.Type.EndsWith(type, StringComparison.Ordinal))?.Part;

    // Its namespace differs between the strict and the transitional form of the format.
    private static string LinkId(XmlReader sheet)
    {
        while (sheet.MoveToNextAttribute())
        {
            if (sheet.LocalName == "id")
                return sheet.Value;
        }
        return "";
    }

    private Dictionary<string, Link> Links(string part)
    {
        string folder = part[..(part.LastIndexOf('/') + 1)];
        var links = new Dictionary<string, Link>();
        foreach (XmlReader link in Elements($"{folder}_rels/{part[folder.Length..]}.rels"))
        {
            if ((link["Id"], link["Type"], link["Target"]?.Replace('\\', '/')) is (string id, string type, string target))
                links[id] = new(type, target.StartsWith('/') ? target[1..] : folder + target);
        }
        return links;
    }

    private void ReadSheetList(string main, Dictionary<string, Link> links)
    {
        foreach (XmlReader element in Elements(main))
        {
            AwaitsCalculation |= element["fullCalcOnLoad"] is "1" or "true";
            StartsIn1904 |= element["date1904"] is "1" or "true";
            if (element.LocalName != "sheet" || element["state"] is "hidden" or "veryHidden")
                continue;
            string name = element["name"] ?? "";
            if (links.GetValueOrDefault(LinkId(element)) is not Link link)
                continue;
            sheets.Add((name, parts.ContainsKey(link.Part) ? link.Part : throw new FormatException("A sheet is missing.")));
        }
    }

    private void ReadStyles(string part)
    {
        var codes = new Dictionary<int, string?>();
        string list = "";
        foreach (XmlReader element in Elements(part))
        {
            list = element.Depth == 1 ? element.LocalName : list;
            if ((list, element.LocalName) is ("numFmts", "numFmt"))
                codes[Whole(element["numFmtId"])] = element["formatCode"];
            else if ((list, element.LocalName) is ("cellXfs", "xf") && Whole(element["numFmtId"]) is int id)
                Kinds.Add(CellText.KindOf(id, codes.GetValueOrDefault(id)));
        }
    }

    private IEnumerable<XmlReader> Elements(string part)
    {
        if (!parts.TryGetValue(part, out ZipArchiveEntry? entry))
            yield break;
        using Stream content = entry.Open();
        using var reader = XmlReader.Create(content);
        while (reader.Read())
        {
            if (reader.NodeType == XmlNodeType.Element)
                yield return reader;
        }
    }

    private sealed record Link(string Type, string Part);
}
