using MssPinn.Reliability.Expressions;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.Prism.Binding;

/// <summary>What a module, or several put together, can do under each action. Putting two together uses up the second.</summary>
internal sealed class Behaviour
{
    // Interleaved parts that then synchronise multiply their ways, and every state tries each way.
    private const int MostWays = 100_000;

    /// <summary>
    /// The ways to take each action, with "" for none. A way takes one command from each of its parties. An action with no ways
    /// is blocked, and blocks whatever must synchronise with it.
    /// </summary>
    public readonly Dictionary<string, List<Command[][]>> Ways = new() { [""] = [] };

    /// <summary>A module's commands, each with its action.</summary>
    public static Behaviour Of(IEnumerable<(string Action, Command Command)> commands)
    {
        var module = new Behaviour();
        foreach (IGrouping<string, Command> action in commands.GroupBy(each => each.Action, each => each.Command))
            module.Ways[action.Key] = [[[.. action]]];
        return module;
    }

    /// <summary>Puts another part beside this one.</summary>
    /// <param name="other">The part.</param>
    /// <param name="together">The actions that need both; null for all that both have.</param>
    /// <param name="location">Where errors point.</param>
    public void Join(Behaviour other, HashSet<string>? together, SourceLocation location)
    {
        foreach ((string action, List<Command[][]> theirs) in other.Ways)
        {
            if (action != "" && (together?.Contains(action) ?? Ways.ContainsKey(action)))
                Ways[action] = Product(Ways.GetValueOrDefault(action) ?? [], theirs, action, location);
            else
                Add(action, theirs);
        }
        foreach (string action in together ?? [])
        {
            if (Ways.ContainsKey(action) && !other.Ways.ContainsKey(action))
                Ways[action] = [];
        }
    }

    /// <summary>Renames actions, all at once. The name "" hides one.</summary>
    public Behaviour Relabel(Dictionary<string, string> names)
    {
        var renamed = new Behaviour();
        foreach ((string action, List<Command[][]> ways) in Ways)
            renamed.Add(names.GetValueOrDefault(action, action), ways);
        return renamed;
    }

    private static List<Command[][]> Product(
        List<Command[][]> ours, List<Command[][]> theirs, string action, SourceLocation location)
    {
        if ((long)ours.Count * theirs.Count > MostWays)
            throw location.Error(Invariant($"modules can take [{action}] in more than {MostWays:N0} combinations."));
        return [.. ours.SelectMany(_ => theirs, Command[][] (a, b) => [.. a, .. b])];
    }

    // Ways of one party are a choice among commands, as a party is itself, so they merge.
    private void Add(string action, List<Command[][]> more)
    {
        if (!Ways.TryGetValue(action, out List<Command[][]>? ways))
            Ways[action] = ways = [];
        int lone = ways.FindIndex(way => way.Length == 1);
        foreach (Command[][] way in more)
        {
            if (way.Length == 1 && lone >= 0)
                ways[lone] = [[.. ways[lone][0], .. way[0]]];
            else
                ways.Add(way);
        }
    }
}
