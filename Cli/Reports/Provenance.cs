using System.Globalization;
using MssPinn.Cli.Output;
using MssPinn.Cli.Results;
using MssPinn.Cli.Shell;
using MssPinn.Reliability;

namespace MssPinn.Cli.Reports;

/// <summary>What lets an assessor trace a report to its inputs, and make it again.</summary>
internal static class Provenance
{
    private const int LongestTitle = 200;

    /// <summary>A page that starts with the model's name, where the page came from, and what the model says of itself.</summary>
    public static ReportPage NewPage(Model model, string subtitle, Invocation invocation, Records? records = null)
    {
        var page = new ReportPage(TextCells.Shorten(Labels.Title(model), LongestTitle), subtitle);
        page.Record(
        [
            ("Program", $"msspinn {ReportPage.Version}"),
            ("Date", DateTime.UtcNow.ToString("yyyy-MM-dd HH:mm 'UTC'", CultureInfo.InvariantCulture)),
            ("Command", CommandLine(invocation.Arguments)),
            .. model.Checksums().Select(file => ("Model checksum", Text(file))),
            .. records is null ? [] : new[] { ("Records checksum", Text(records.Checksum())) },
        ]);
        page.Prose(model.Description);
        return page;
    }

    /// <summary>The command as a POSIX shell takes it. PowerShell reads the same quotes.</summary>
    public static string CommandLine(IEnumerable<string> arguments) =>
        string.Join(' ', arguments.Select(Quoted).Prepend("msspinn"));

    private static string Text(FileChecksum file) => $"SHA-256 {file.Sha256}  {file.Name}";

    private static string Quoted(string word) =>
        word.Length > 0 && word.All(c => char.IsLetterOrDigit(c) || "-_./:=,+".Contains(c))
            ? word
            : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";
}
