using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Equipment;
using MssPinn.Reliability.Formats.Json;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Profiles;
using MssPinn.Reliability.Formats.Spreadsheets;
using MssPinn.Reliability.Formats.Text;

namespace MssPinn.Reliability.Formats;

/// <summary>Tells a model's format and fetches its files. No reader touches the disk.</summary>
internal static class ModelFiles
{
    private static readonly Func<SourceFile, bool>[] ModelTests = [SpreadsheetReader.HoldsChain, EquipmentList.IsOne];

    public static ModelSource Open(string path, LoadOptions options) => WorkbookPath.Matches(path)
        ? new(ModelFormat.Spreadsheet, [SheetFile.Read(path, options, ModelTests)], options)
        : WithSheets(Open(path, TextFile.Read, format => Beside(path, format, options), options), (name, tests) =>
            SheetFile.Read(Path.Join(Path.GetDirectoryName(path), name.Replace('\\', '/')), options, tests));

    /// <summary>Reads a sheet that may be a whole model.</summary>
    public static SourceFile ReadSheet(Stream stream, string? name, LoadOptions options, CancellationToken cancellation) =>
        SheetFile.Read(stream, name, options, ModelTests, cancellation);

    /// <summary>Opens files that a caller holds, under the same rules as those on a disk.</summary>
    /// <param name="files">Each one's name and content.</param>
    /// <param name="read">Reads a content, given its name and the most bytes that it may have.</param>
    /// <param name="options">What the user added or changed.</param>
    public static ModelSource Open<T>(
        IEnumerable<(string Name, T Content)> files, Func<T, string, int, SourceFile> read, LoadOptions options)
    {
        ArgumentNullException.ThrowIfNull(files);
        var contents = new Dictionary<string, T>();
        foreach ((string name, T content) in files)
        {
            if (name is null || content is null)
                throw new ArgumentException("Every file needs a name and a content.", nameof(files));
            if (!contents.TryAdd(name, content))
                throw new SourceLocation(name).Error("two files have this name.");
        }
        string main = contents.Keys.FirstOrDefault(Companions.IsTransitions)
            ?? contents.Keys.FirstOrDefault(name => name.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
            ?? contents.Keys.FirstOrDefault() ?? throw new ModelException("no file is given.");
        List<string> others = [.. contents.Keys.Where(name => name != main)];
        ModelSource source = WithSheets(
            Open(main, (name, maxBytes) => read(contents[name], name, maxBytes), Given, options),
            (sheet, _) => Named(sheet));
        _ = Given(source.Format!.Value);
        return source;

        List<string> Given(ModelFormat format) => format == ModelFormat.OpenPsa ? others : Companions.Among(main, others);

        SourceFile? Named(string sheet)
        {
            string file = Path.GetFileName(WorkbookPath.Split(sheet).File);
            string? given = others.Find(name => Path.GetFileName(name) == file);
            return given is not null && others.Remove(given) ? read(contents[given], sheet, Limits.WrittenFileBytes) : null;
        }
    }

    public static int MaxBytes(ModelFormat format) => format switch
    {
        ModelFormat.Json or ModelFormat.Spreadsheet or ModelFormat.Prism or ModelFormat.OpenPsa or ModelFormat.Galileo =>
            Limits.WrittenFileBytes,
        ModelFormat.Explicit or ModelFormat.Drn => Limits.ExportedFileBytes,
        _ => throw new ArgumentOutOfRangeException(nameof(format), format, "There is no such format."),
    };

    private static ModelSource Open(
        string path, Func<string, int, SourceFile> read, Func<ModelFormat, List<string>> findCompanions, LoadOptions options)
    {
        ModelFormat? named = ByExtension(path);
        List<SourceFile> files = [read(path, named is ModelFormat known ? MaxBytes(known) : Limits.WrittenFileBytes)];
        ModelFormat format = named ?? Guess(files[0]);
        int room = Limits.ExportedFileBytes - files[0].Utf8.Length;
        foreach (string companion in format is ModelFormat.Explicit or ModelFormat.OpenPsa ? findCompanions(format) : [])
        {
            files.Add(read(companion, MaxBytes(format)));
            if ((room -= files[^1].Utf8.Length) < 0)
                throw files[^1].Location.Error($"the files together exceed the limit of {Limits.ExportedFileBytes >> 20} MB.");
        }
        return new(format, files, options);
    }

    private static List<string> Beside(string path, ModelFormat format, LoadOptions options) =>
        format == ModelFormat.OpenPsa ? [.. options.Include] : Companions.Beside(path);

    /// <param name="source">A model's own file.</param>
    /// <param name="read">Fetches a sheet, given its name and what picks it in a workbook. Null if it was not given.</param>
    private static ModelSource WithSheets(ModelSource source, Func<string, Func<SourceFile, bool>[], SourceFile?> read)
    {
        // The tree of a large chain is not worth keeping for nothing. Keys may be in any case.
        ReadOnlySpan<byte> text = source.Files[0].Utf8;
        if (source.Format != ModelFormat.Json || (text.IndexOf("evels"u8) < 0 && text.IndexOf("EVELS"u8) < 0
            && text.IndexOf("omponents"u8) < 0 && text.IndexOf("OMPONENTS"u8) < 0))
            return source;
        source.Tree = ElementReader.Read(source.Files[0]);
        List<SourceFile?> sheets = [];
        if (ListedPlant.SheetOf(source.Tree) is string list)
            sheets.Add(read(list, [EquipmentList.IsOne]));
        if (DemandReader.SheetOf(source.Tree) is string levels)
            sheets.Add(read(levels, ProfileSheet.SheetTests));
        return source with { Files = [source.Files[0], .. sheets.TakeWhile(sheet => sheet is not null).OfType<SourceFile>()] };
    }

    private static ModelFormat? ByExtension(string path)
    {
        var location = new SourceLocation(path);
        return Path.GetExtension(path).ToUpperInvariant() switch
        {
            _ when WorkbookPath.Matches(path) => ModelFormat.Spreadsheet,
            ".JSON" or ".JSONC" => ModelFormat.Json,
            ".CSV" or ".TSV" or ".TAB" => ModelFormat.Spreadsheet,
            ".SM" or ".PRISM" or ".PM" or ".NM" => ModelFormat.Prism,
            ".TRA" => ModelFormat.Explicit,
            ".XML" or ".OPSA" => ModelFormat.OpenPsa,
            ".DFT" => ModelFormat.Galileo,
            ".DRN" => ModelFormat.Drn,
            ".LAB" or ".STA" or ".SREW" or ".TREW" =>
                throw location.Error("name the .tra file instead; this one is read with it when it lies beside it."),
            ".ODS" or ".XLSB" or ".NUMBERS" =>
                throw location.Error("this kind of workbook cannot be read; save the sheet as CSV."),
            _ => ForeignFormats.ByExtension(path) is ModelException foreign ? throw foreign : null,
        };
    }

    // A pipe has no extension, and Excel gives .txt to a sheet that it saves with tabs.
    private static ModelFormat Guess(SourceFile file)
    {
        for (var lines = new LineReader(file); lines.Next(out ReadOnlySpan<byte> line);)
        {
            if (line.StartsWith("{"u8) || line.StartsWith("/*"u8))
                return ModelFormat.Json;
            if (line.StartsWith("<?xml"u8) || line.StartsWith("<opsa-mef"u8))
                return ModelFormat.OpenPsa;
            if (line.StartsWith("toplevel "u8) || line.StartsWith("param "u8))
                return ModelFormat.Galileo;
            if (!line.StartsWith("//"u8))
                break;
        }
        return file.Path!.EndsWith(".txt", StringComparison.OrdinalIgnoreCase)
            ? ModelFormat.Spreadsheet
            : throw ForeignFormats.ByContent(file) ?? file.Location.Error(
                "the format is unknown; a model file ends in .json, .csv, .tsv, .xlsx, .sm, .prism, .tra, .drn, .xml or .dft.");
    }
}
