using MssPinn.Reliability.Models.Written;
using static System.FormattableString;

namespace MssPinn.Reliability.Models;

/// <summary>Gathers the free text and the costs on the parts of a chain.</summary>
internal static class PartDescriptions
{
    /// <summary>Each with the name of its part, such as "Transition from ok to failed".</summary>
    public static IEnumerable<(string Part, string Text)> Of(Component chain) =>
        Parts(chain).Where(part => part.Text is not null).Select(part => (part.Name(), part.Text!));

    /// <summary>The costs that are not zero, each with the name of its part.</summary>
    public static IEnumerable<(string Part, double Cost)> Costs(Component chain) =>
        Parts(chain).Where(part => part.Cost != 0).Select(part => (part.Name(), part.Cost));

    /// <summary>Several as one, each on a line of its own. Null if there is none.</summary>
    public static string? Join(IEnumerable<string?> texts) =>
        texts.OfType<string>().Distinct().ToArray() is { Length: > 0 } given ? string.Join('\n', given) : null;

    private static IEnumerable<(Func<string> Name, string? Text, double Cost)> Parts(Component chain)
    {
        IReadOnlyList<string> names = chain.StateNames;
        foreach ((int state, string? text) in chain.StateDescriptions.Index())
            yield return (() => $"State {names[state]}", text, chain.StateCosts[state]);
        foreach (WrittenTransition transition in chain.WrittenTransitions)
            yield return (() => Route(transition.From, transition.Branches), transition.Description, transition.Cost);
        foreach (WrittenDelay delay in chain.WrittenDelays)
            yield return (() => $"{Route(delay.Delay.From, delay.Branches)}, after {delay.Text}", delay.Description, delay.Cost);
        foreach ((int index, WrittenEvent happening) in chain.WrittenEvents.Index())
        {
            string name = Invariant($"Event {index + 1}");
            yield return (() => name, happening.Description, happening.Cost);
            foreach (WrittenMove move in happening.Moves)
                yield return (() => $"{name}, from {names[move.From]} to {names[move.To]}", move.Description, move.Cost);
        }

        string Route(int from, IEnumerable<Branch> to) =>
            $"Transition from {names[from]} to {string.Join(" or ", to.Select(branch => names[branch.State]))}";
    }
}
