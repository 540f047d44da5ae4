using System.Text.RegularExpressions;

namespace MssPinn.Cli.Shell;

/// <summary>Reads results' keys, in which a name may stand in single quotes as it does in a formula.</summary>
internal static partial class ResultKeyText
{
    /// <summary>The key as results have it: importance.'20-P-100'.share without its quotes.</summary>
    public static string Plain(string key) =>
        QuotedName().Replace(key, name => name.Value[1..^1].Replace("''", "'", StringComparison.Ordinal));

    /// <summary>The keys of a list. A comma within a quoted name separates nothing.</summary>
    public static string[] Split(string list)
    {
        string masked = QuotedName().Replace(list, name => new string('_', name.Length));
        var keys = new List<string>();
        foreach (Range part in masked.AsSpan().Split(','))
            keys.Add(Plain(list[part].Trim()));
        return [.. keys];
    }

    [GeneratedRegex(@"(?<=\.)'([^']|'')+'(?=\.|\s*(,|$))")]
    private static partial Regex QuotedName();
}
