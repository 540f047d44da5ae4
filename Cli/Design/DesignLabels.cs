using MssPinn.Cli.Results;
using MssPinn.Reliability;

namespace MssPinn.Cli.Design;

/// <summary>The words for a point's results, which stand without the headings that a solve puts them under.</summary>
internal static class DesignLabels
{
    private const string ParameterPrefix = "parameters.";

    public static string KeyOf(string parameter) => ParameterPrefix + parameter;

    /// <summary>A key as the user wrote it.</summary>
    public static string Short(string key) =>
        key.StartsWith(ParameterPrefix, StringComparison.Ordinal) ? key[ParameterPrefix.Length..] : key;

    /// <summary>A result's name, which says if it is at the horizon.</summary>
    public static string Of(MeasureResult result, ResultOptions asked)
    {
        string name = result.Path switch
        {
            [_] or ["steadyState", _] => Labels.Of(result, asked),
            ["states", string state] => $"Probability of {state}",
            ["rewards", _, _, ..] => RewardLabels.Of(result.Path) + (result.Path is [_, "cost", "instant"] ? "," : ""),
            ["levels", string level] => $"Probability of performance {level}",
            ["components", string component, string state] => $"Probability of {component} {state}",
            [string first, ..] => string.Join(' ', [Capital(first), .. result.Path.Skip(1)]),
            _ => result.Key,
        };
        return result.VariesWithTime && result.Path[^1] != "cumulative" ? $"{name} at the horizon" : name;
    }

    /// <summary>The name of a result or a parameter of a point.</summary>
    public static string Of(DesignPoint point, string key, ResultOptions asked) =>
        point.Find(key) is MeasureResult result ? Of(result, asked) : Short(key);

    /// <summary>A parameter's value with all its digits, or a result's with those that are certain and any unit.</summary>
    public static string Value(DesignPoint point, string key, Model model) =>
        point.Find(key) is MeasureResult result ? ValueText.AtHorizon(result, model)
        : point.Value(key) is double value ? Digits.Exact(value)
        : "";

    private static string Capital(string name) => char.ToUpperInvariant(name[0]) + name[1..];
}
