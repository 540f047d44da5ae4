using MssPinn.Reliability;

namespace MssPinn.Cli.Shell;

/// <summary>The command's flag for each option that a message of the library mentions.</summary>
internal static class Flags
{
    public static string Resolve(string marked) => Mention.Resolve(marked, Of);

    private static string Of(Mention option) => option switch
    {
        (_, "Values", string name) => $"--set {name}=VALUE",
        (_, "Values", _) => "--set",
        (_, "Ranges", _) => "--range NAME=loguniform:MIN:MAX",
        (_, "Columns", string choice) =>
            choice.All(c => char.IsLetterOrDigit(c) || c is '=' or '_' or '.') ? $"--column {choice}" : $"--column \"{choice}\"",
        (_, "Columns", _) => "--column",
        (nameof(FitOptions), "Times", _) => "--at",
        (_, "CompleteHistories", _) => "--exact all",
        (_, "Measures", string name) => $"--measures {(Enum.TryParse(name, out Measure measure) ? Names.Of(measure) : name)}",
        (nameof(SolveMethod), string name, _) when Enum.TryParse(name, out SolveMethod method) => $"--method {Names.Of(method)}",
        _ => "-" + string.Concat(option.Member.Select(c => char.IsAsciiLetterUpper(c) ? $"-{char.ToLowerInvariant(c)}" : $"{c}")),
    };
}
