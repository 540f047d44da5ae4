using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Text;

namespace MssPinn.Reliability.Formats.Spreadsheets;

/// <summary>Fetches a sheet as text, from a text file or a workbook.</summary>
internal static class SheetFile
{
    /// <summary>Reads the one sheet that a path stands for.</summary>
    /// <param name="path">A text file, a workbook, or a workbook and one of its sheets.</param>
    /// <param name="options">They have the reader of workbooks.</param>
    /// <param name="tests">The first sheet to pass the earliest of these is read, or else the longest.</param>
    /// <exception cref="ModelException">The file cannot be read.</exception>
    public static SourceFile Read(string path, LoadOptions options, Func<SourceFile, bool>[] tests) =>
        TextFile.Open(WorkbookPath.Split(path).File, stream => Read(stream, path, options, tests, CancellationToken.None));

    /// <summary>The same for a stream, which <paramref name="path"/> names in errors.</summary>
    public static SourceFile Read(
        Stream stream, string? path, LoadOptions options, Func<SourceFile, bool>[] tests, CancellationToken cancellation,
        int maxBytes = Limits.WrittenFileBytes)
    {
        (string? file, string? wanted) = path is null ? (null, null) : WorkbookPath.Split(path);
        var location = new SourceLocation(file);
        byte[] bytes = TextFile.ReadBytes(stream, location, maxBytes, cancellation);
        if (!TextFile.IsArchive(bytes))
            return SourceFile.From(bytes, file, TextFile.ToUtf8(bytes, location));

        (WorksheetText sheet, List<string> names) = Choose(bytes, options, wanted, tests, location, cancellation);
        if (sheet.Fault is not null)
            throw location.Error(sheet.Fault);
        bool isAlone = wanted is not null || names.Count == 1;
        return SourceFile.From(bytes, isAlone ? path : PathOf(sheet, location), sheet.Utf8) with
        {
            ZeroFormulas = sheet.ZeroFormulas,
            Note = isAlone ? null : $"Of the sheets {Names.List(names)}, only {Names.Quote(sheet.Name)} was read. "
                + $"To read another, write {WorkbookPath.SheetMark} and its name after the file's.",
        };
    }

    private static string PathOf(WorksheetText sheet, SourceLocation file) => $"{file.File}{WorkbookPath.SheetMark}{sheet.Name}";

    /// <summary>The sheet to read, and the names of all that could have been.</summary>
    private static (WorksheetText Sheet, List<string> Names) Choose(
        byte[] workbook, LoadOptions options, string? wanted, Func<SourceFile, bool>[] tests, SourceLocation location,
        CancellationToken cancellation)
    {
        Func<Stream, IEnumerable<Worksheet>> reader = options.WorkbookReader ?? throw location.Error(
            "this is a workbook or an archive, not text; save the sheet as CSV, or give a LoadOptions.WorkbookReader.");
        var names = new List<string>();
        WorksheetText? suited = null, longest = null;
        int bestRank = tests.Length;
        try
        {
            using var stream = new MemoryStream(workbook, writable: false);
            foreach (Worksheet worksheet in reader(stream))
            {
                if (wanted is not null && !worksheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
                {
                    names.Add(worksheet.Name);
                    continue;
                }
                var sheet = new WorksheetText(worksheet, cancellation);
                if (sheet is { Utf8: [], Fault: null })
                {
                    if (wanted is not null)
                        throw location.Error($"the sheet {Names.Quote(wanted)} is empty.");
                    continue;
                }
                names.Add(sheet.Name);
                if (wanted is not null)
                    return (sheet, names);
                if (longest is null || sheet.Utf8.Length > longest.Utf8.Length)
                    longest = sheet;
                int rank = Array.FindIndex(tests, 0, bestRank, test => test(new(PathOf(sheet, location), sheet.Utf8)));
                if (rank >= 0)
                {
                    suited = sheet;
                    bestRank = rank;
                }
            }
        }
        catch (Exception e) when (e is InvalidDataException or IOException)
        {
            throw location.Error(WorksheetText.Unreadable(e));
        }
        return (suited ?? longest ?? throw location.Error(
            wanted is null ? "the workbook is empty." : Names.Unknown("sheet", wanted, names)), names);
    }
}
