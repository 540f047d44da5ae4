using System.Net;

namespace MssPinn.Cli.Reports;

internal static class Html
{
    /// <summary>Text that stays text, between tags or inside an attribute's quotes.</summary>
    public static string Text(string text) => WebUtility.HtmlEncode(PlainText.Printable(text));

    /// <summary>The lines of free text that hold anything.</summary>
    public static string[] Lines(string? text) =>
        (text ?? "").Replace('\t', ' ').Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
}
