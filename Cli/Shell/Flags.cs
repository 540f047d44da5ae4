using System.Text;
using MssPinn.Reliability;

namespace MssPinn.Cli.Shell;

/// <summary>
/// The library's messages name its own options, such as <c>LoadOptions.MaxStates</c>. This puts the command's flags there.
/// </summary>
internal static class Flags
{
    public static string Resolve(string marked) => Reword(Mention.Plain(marked));

    public static string Reword(string message)
    {
        var text = new StringBuilder();
        for (int at = 0; at < message.Length;)
        {
            int end = EndOfToken(message, at);
            string token = message[at..end];
            string? flag = token.Split('.') is [string type, string member] ? FlagOf(type, member, message, ref end) : null;
            text.Append(flag ?? token);
            at = end;
        }
        return text.ToString();
    }

    /// <summary>A token is a name in quotes, which stays as the user wrote it, a dotted word, or one character.</summary>
    private static int EndOfToken(string message, int start)
    {
        bool IsLetterAt(int place) => place >= 0 && place < message.Length && char.IsAsciiLetterOrDigit(message[place]);

        int end = start + 1;
        if (message[start] == '\'' && !IsLetterAt(start - 1))
            return message.IndexOf('\'', end) is >= 0 and int closing ? closing + 1 : end;
        while (IsLetterAt(start) && (IsLetterAt(end) || (IsLetterAt(end + 1) && message[end] == '.')))
            end++;
        return end;
    }

    private static string? FlagOf(string type, string member, string message, ref int end) => (type, member) switch
    {
        ("LoadOptions", "Values") => Argument(message, "[\"", "\"]", ref end) is string name ? $"--set {name}=VALUE" : "--set",
        ("LoadOptions", "Ranges") => "--range NAME=loguniform:MIN:MAX",
        ("FitOptions", "CompleteHistories") => "--exact all",
        ("FitOptions", _) => Hyphenated(member),
        ("Solution", "Save") => "--save",
        ("SolveOptions" or "StudyOptions", "Measures") when Argument(message, " = [Measure.", "]", ref end) is string name =>
            $"--measures {(Enum.TryParse(name, out Measure measure) ? MeasureTraits.Of(measure).Name : name)}",
        ("SolveMethod", _) when Enum.TryParse(member, out SolveMethod method) => $"--method {MethodTraits.Of(method).Name}",
        ("LoadOptions" or "SolveOptions" or "StudyOptions" or "DesignOptions" or "DesignProblem", _) => Hyphenated(member),
        _ => null,
    };

    private static string? Argument(string message, string opening, string closing, ref int end)
    {
        int first = end + opening.Length;
        int last = message.AsSpan(end).StartsWith(opening) ? message.IndexOf(closing, first, StringComparison.Ordinal) : -1;
        if (last <= first)
            return null;
        end = last + closing.Length;
        return message[first..last];
    }

    private static string Hyphenated(string property)
    {
        var flag = new StringBuilder("-");
        foreach (char c in property)
            flag.Append(char.IsAsciiLetterUpper(c) ? "-" : "").Append(char.ToLowerInvariant(c));
        return flag.ToString();
    }
}
