using MssPinn.Cli.Output;
using MssPinn.Reliability;

namespace MssPinn.Cli.Results;

/// <summary>The answers to properties for people, with the digits that are certain.</summary>
internal static class PropertyGrid
{
    /// <param name="results">The answers.</param>
    /// <param name="spellsOut">Whether a property with a name also shows its text.</param>
    public static Grid Of(PropertyResults results, bool spellsOut) => new(
        "",
        ["Property", "Value", "Error"],
        [.. results.Select(result => (string[])[Label(result, spellsOut), ValueOf(result), ErrorOf(result)])]);

    /// <summary>A sentence for each property that has no answer.</summary>
    public static IEnumerable<string> Refusals(PropertyResults results) => results.Index()
        .Where(entry => entry.Item.Refusal is not null)
        .Select(entry => $"property {Identity(entry.Index, entry.Item)} is refused: {entry.Item.Refusal}");

    public static string Run(PropertyResults results) => $"{MethodTraits.Of(results.Method).Name}, "
        + $"{Labels.Count(results.Iterations, MethodTraits.Of(results.Method).Simulates ? "sample" : "iteration")}, "
        + $"{Digits.General(results.Seconds, 2)} s";

    private static string Identity(int index, PropertyResult result) => result.Name is null ? $"{index + 1}" : $"'{result.Name}'";

    private static string Label(PropertyResult result, bool spellsOut) =>
        result.Name is null ? result.Text : spellsOut ? $"{result.Name}: {result.Text}" : result.Name;

    private static string ValueOf(PropertyResult result)
    {
        string number = result.Value switch
        {
            null => "",
            double.NegativeInfinity => "-infinite",
            double value => ErrorDigits.Supported(value, result.Error!.Value),
        };
        string word = result.Outcome switch
        {
            PropertyOutcome.True => "true",
            PropertyOutcome.False => "false",
            PropertyOutcome.Undecided => "undecided",
            PropertyOutcome.Refused => "refused",
            _ => "",
        };
        return word.Length > 0 && number.Length > 0 ? $"{word} ({number})" : word + number;
    }

    private static string ErrorOf(PropertyResult result) =>
        result is { Value: double value, Error: double error } && double.IsFinite(value) ? ErrorDigits.Bound(error) : "";
}
