using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Formats;

/// <summary>Tells by their names which files hold the labels, states and rewards of a .tra file.</summary>
internal static class Companions
{
    public static bool IsTransitions(string path) => path.EndsWith(".tra", StringComparison.OrdinalIgnoreCase);

    /// <summary>Those in its folder.</summary>
    public static List<string> Beside(string transitions)
    {
        string folder = Path.GetDirectoryName(transitions) ?? "";
        try
        {
            return InOrder(transitions, Directory.EnumerateFiles(folder == "" ? "." : folder)
                .Where(Belongs)
                .Select(entry => Path.Combine(folder, Path.GetFileName(entry))));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new SourceLocation(transitions).Error($"the files beside it cannot be listed: {e.Message}");
        }

        // x2.srew beside x2.tra is not x's.
        bool Belongs(string entry) =>
            NumberOf(entry, transitions) is string number && (number == "" || !File.Exists(Path.ChangeExtension(entry, ".tra")));
    }

    /// <summary>Those that a caller gave with a model's file. One that would go unread is refused.</summary>
    public static List<string> Among(string model, IEnumerable<string> others)
    {
        var roles = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (string name in others)
        {
            if (!IsTransitions(model) || NumberOf(name, model) is null)
            {
                throw new SourceLocation(name).Error($"this file does not belong with {Names.Quote(model)}. A model is one file, "
                    + "a JSON file with the sheets that its components and demand name, "
                    + "or a .tra file with .lab, .sta, .srew and .trew files of the same name.");
            }
            if (!roles.Add(Path.GetFileName(name)))
                throw new SourceLocation(name).Error("two files have this name.");
        }
        return InOrder(model, others);
    }

    private static List<string> InOrder(string transitions, IEnumerable<string> paths) =>
        [.. paths.OrderBy(path => NumberOf(path, transitions)!.Length).ThenBy(Path.GetFileName, StringComparer.Ordinal)];

    // PRISM numbers the files of several reward structures: x1.srew, x2.srew, x3.trew. Null if the file is no companion.
    private static string? NumberOf(string path, string transitions)
    {
        string name = Path.GetFileNameWithoutExtension(path), stem = Path.GetFileNameWithoutExtension(transitions);
        if (!name.StartsWith(stem, StringComparison.Ordinal))
            return null;
        string number = name[stem.Length..];
        return Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".LAB" or ".STA" when number == "" => number,
            ".SREW" or ".TREW" when number.All(char.IsAsciiDigit) => number,
            _ => null,
        };
    }
}
