using System.Text;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Json;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Matrices;
using MssPinn.Reliability.Formats.Text;

namespace MssPinn.Reliability.Formats;

/// <summary>A model's source as one JSON object: the form in which a saved solution holds its model.</summary>
internal static class SourceJson
{
    private const string MatrixFormat = "matrix", Version1 = "version 1", Columns = "columns";

    // In the order of ModelFormat. Saved solutions hold these names, so they never change.
    private static string[] Formats => ["json", "spreadsheet", "prism", "explicit", "drn", "open-psa", "galileo"];

    public static byte[] Write(ModelSource source)
    {
        LoadOptions options = source.Options;
        Element[] elsewhere = [.. options.Values.Keys.Except(options.NamesForModel).Select(name => new Element(name))];
        return Element.Object(
            ("format", source.Format is ModelFormat format ? Formats[(int)format] : MatrixFormat),
            ("matrix", source.Matrix is MatrixChain matrix ? MatrixJson.Write(matrix) : null),
            ("files", source.Files.Select(WriteFile).ToArray()),
            ("values", options.Values.Select(pair => new Member(pair.Key, new(pair.Value))).ToArray()),
            ("elsewhere", elsewhere.Length > 0 ? elsewhere : null),
            ("ranges", options.Ranges.Select(WriteRange).ToArray()),
            ("up", options.Up),
            ("down", options.Down),
            ("initial", options.Initial),
            ("top", options.Top),
            ("reading", source.ReadsAsVersion1 ? Version1 : TellsColumnsApart(source) ? Columns : null),
            ("maxStates", (double)options.MaxStates)).ToUtf8();
    }

    public static ModelSource Read(SourceFile file)
    {
        Fields source = ElementReader.Read(file).Fields(
            "the saved model", "format", "matrix", "files", "values", "elsewhere", "ranges", "up", "down", "initial",
            "top", "reading", "maxStates");
        string format = source.Required("format").Text("'format'");
        int maxStates = source.Required("maxStates").Whole("'maxStates'", int.MaxValue);
        if (format == MatrixFormat)
            return ModelSource.Of(MatrixJson.Read(source.Required("matrix"), maxStates));
        if (!Formats.Contains(format))
            throw file.Location.Error(Names.Unknown("model format", format, Formats));
        SourceFile[] files = [.. source.Required("files").Items("'files'").Select(ReadFile)];
        if (files.Length == 0)
            throw file.Location.Error("the saved model has no files.");
        var options = new LoadOptions
        {
            Values = source.Required("values").Members("'values'").ToDictionary(m => m.Key, m => m.Value.Number("a value")),
            NamesUsedElsewhere = [.. source["elsewhere"]?.Items("'elsewhere'").Select(name => name.Text("a name")) ?? []],
            Ranges = source.Required("ranges").Members("'ranges'").ToDictionary(m => m.Key, ReadRange),
            Up = source["up"]?.Text("'up'"),
            Down = source["down"]?.Text("'down'"),
            Initial = source["initial"]?.Text("'initial'"),
            Top = source["top"]?.Text("'top'"),
            MaxStates = maxStates,
        };
        string? reading = source["reading"]?.Text("'reading'");
        if (reading is not (null or Version1 or Columns))
            throw file.Location.Error(Names.Unknown("reading", reading, [Version1, Columns]));
        if (format == Formats[(int)ModelFormat.Json] && reading is null && files is [_, SourceFile sheet])
            files[1] = sheet with { ReadsAsOneColumn = true };
        return new((ModelFormat)Array.IndexOf(Formats, format), files, options.Snapshot())
        {
            ReadsAsVersion1 = reading == Version1,
        };
    }

    private static bool TellsColumnsApart(ModelSource source) =>
        source is { Format: ModelFormat.Json, Files: [_, _, ..] } && !source.Files.Any(file => file.ReadsAsOneColumn);

    // The folder is left out: it means nothing on another machine, and may be private.
    private static Element WriteFile(SourceFile file) => Element.Object(
        ("name", Path.GetFileName(file.Path)), ("text", Encoding.UTF8.GetString(file.Utf8)), ("sha256", file.OriginalChecksum));

    private static SourceFile ReadFile(Element element)
    {
        Fields file = element.Fields("a file", "name", "text", "sha256");
        return new(file["name"]?.Text("'name'"), Encoding.UTF8.GetBytes(file.Required("text").Text("'text'")))
        {
            OriginalChecksum = file["sha256"]?.Text("'sha256'"),
        };
    }

    private static Member WriteRange(KeyValuePair<string, Distribution> range) =>
        new(range.Key, ParameterJson.Write(range.Value.Centre, range.Value));

    private static Distribution ReadRange(Member member) =>
        ParameterJson.Read(member).Distribution ?? throw member.Value.Not("a range", "a distribution");
}
