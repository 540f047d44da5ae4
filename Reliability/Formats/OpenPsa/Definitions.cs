using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Formats.OpenPsa;

/// <summary>A gate, an event, a parameter or a common-cause group.</summary>
/// <param name="name">As results call it: a private one has the path to it in front.</param>
/// <param name="tag">Its definition; for a member of a common-cause group, its place among the members.</param>
/// <param name="scope">The path of the fault tree or component that it is in, with a dot after each name.</param>
internal sealed class Definition(string name, Tag tag, string scope)
{
    public const string Gate = "gate", BasicEvent = "basic-event", HouseEvent = "house-event", Parameter = "parameter";

    public string Name => name;

    public Tag Tag => tag;

    public string Scope => scope;

    public readonly string Kind = tag.Kind.Replace("define-", "", StringComparison.Ordinal);

    /// <summary>How messages name it.</summary>
    public string What => $"the {Kind.Replace('-', ' ')} {Names.Quote(name)}";

    /// <summary>The common-cause group that gives a basic event its probability, if one does.</summary>
    public Definition? Group { get; init; }
}

/// <summary>All that the files of an Open-PSA model define, by name.</summary>
internal sealed class Definitions
{
    private static readonly string[] Kinds =
    [
        "define-fault-tree", "define-component", "model-data", "define-gate", "define-basic-event", "define-house-event",
        "define-parameter", "define-CCF-group",
    ];

    // By path, and if public by name too. Parameters have names of their own.
    private readonly Dictionary<string, Definition> events = [], parameters = [];

    public Definitions(IEnumerable<Tag> roots)
    {
        foreach (Tag root in roots)
        {
            if (root.Kind is not ("opsa-mef" or "open-psa"))
                throw root.Error($"an .xml file must be an Open-PSA model, within <opsa-mef>; this one is within <{root.Kind}>.");
            AddAll(root, "", isPrivate: false);
        }
    }

    /// <summary>In the order of the files.</summary>
    public readonly List<Definition> All = [];

    public readonly List<Tag> Trees = [];

    /// <summary>Each of some definitions after those that it names, and those too.</summary>
    /// <exception cref="ModelException">Some name each other in a cycle.</exception>
    public static List<Definition> InOrder(IEnumerable<Definition> wanted, Func<Definition, List<Definition>> namedBy)
    {
        List<Definition> order = [], path = [];
        var unvisited = new List<List<Definition>>();
        var done = new HashSet<Definition>();
        var entered = new HashSet<Definition>();
        foreach (Definition first in wanted)
        {
            Enter(first);
            while (path.Count > 0)
            {
                if (unvisited[^1] is [.., Definition next] rest)
                {
                    rest.RemoveAt(rest.Count - 1);
                    Enter(next);
                    continue;
                }
                done.Add(path[^1]);
                order.Add(path[^1]);
                path.RemoveAt(path.Count - 1);
                unvisited.RemoveAt(unvisited.Count - 1);
            }
        }
        return order;

        void Enter(Definition definition)
        {
            if (done.Contains(definition))
                return;
            if (!entered.Add(definition))
                throw Cycle(path[path.IndexOf(definition)..]);
            path.Add(definition);
            unvisited.Add(namedBy(definition));
            unvisited[^1].Reverse();
        }
    }

    /// <summary>What the references within a definition lead to, in their order.</summary>
    public List<Definition> NamedBy(Definition definition)
    {
        var named = new List<Definition>();
        definition.Tag.Children.ForEach(Collect);
        return named;

        void Collect(Tag tag)
        {
            if (definition.Kind == Definition.Gate ? IsEventReference(tag) : tag.Kind == Definition.Parameter)
                named.Add(Find(tag, definition.Scope));
            tag.Children.ForEach(Collect);
        }
    }

    public static bool IsEventReference(Tag tag) =>
        tag.Kind is "event" or Definition.Gate or Definition.BasicEvent or Definition.HouseEvent;

    /// <summary>What a reference means: the name within its own scope, or else the public name or the full path.</summary>
    public Definition Find(Tag reference, string scope)
    {
        reference.Arguments(0, 0);
        string name = reference.Name, kind = reference.Kind == "event" ? reference["type"] ?? "event" : reference.Kind;
        Dictionary<string, Definition> table = kind == Definition.Parameter ? parameters : events;
        if (!table.TryGetValue(scope + name, out Definition? found) && !table.TryGetValue(name, out found))
        {
            string? nearest = Spelling.Nearest(name, table.Keys);
            throw reference.Error($"the {kind.Replace('-', ' ')} {Names.Quote(name)} is not defined"
                + (nearest is null ? "." : $"; did you mean {Names.Quote(nearest)}?")
                + $" If another file defines it, add that with {Mention.Include}.");
        }
        return kind == "event" || found.Kind == kind
            ? found
            : throw reference.Error($"this names a {kind.Replace('-', ' ')}, but {found.What} is not one.");
    }

    public Definition? FindEvent(string name) => events.GetValueOrDefault(name);

    private static ModelException Cycle(List<Definition> members) => members[0].Tag.Error(members.Count == 1
        ? $"{members[0].What} names itself, which is a cycle."
        : $"the {members[0].Kind}s {Names.List(members.Select(member => member.Name))} name one another in a cycle.");

    private static ModelException Unread(Tag tag) => tag.Error(tag.Kind switch
    {
        "define-event-tree" or "define-initiating-event" or "define-initiating-event-group" or "define-rule"
            or "define-consequence" or "define-consequence-group" =>
            $"<{tag.Kind}> belongs to event trees, which are not supported. Give the fault trees alone.",
        "define-alignment" => "<define-alignment> is not supported. Solve each phase with its house events set.",
        "define-substitution" => "<define-substitution> is not supported. Write what it means with gates.",
        "define-extern-library" or "define-extern-function" => $"<{tag.Kind}> is not supported: a model runs no outside code.",
        "include" => $"<include> is not followed, since a model opens no other file. Give the file with {Mention.Include}.",
        _ => Names.Unknown("element", tag.Kind, Kinds),
    });

    private static bool IsPrivate(Tag tag, bool byDefault) => tag["role"] switch
    {
        null => byDefault,
        "private" => true,
        "public" => false,
        string other => throw tag.Error(Names.Unknown("role", other, ["private", "public"])),
    };

    private void AddAll(Tag container, string scope, bool isPrivate)
    {
        foreach (Tag tag in container.Children)
        {
            if (!Kinds.Contains(tag.Kind))
                throw Unread(tag);
            if (tag.Kind == "define-fault-tree")
                Trees.Add(tag);
            if (tag.Kind is "define-fault-tree" or "define-component" or "model-data")
                AddAll(tag, tag.Kind == "model-data" ? scope : $"{scope}{tag.Name}.", IsPrivate(tag, isPrivate));
            else if (tag.Kind == "define-CCF-group")
                AddGroup(new(isPrivate ? scope + tag.Name : tag.Name, tag, scope), isPrivate);
            else
                Add(tag, scope, IsPrivate(tag, isPrivate), null);
        }
    }

    private void AddGroup(Definition group, bool isPrivate)
    {
        if (All.Find(other => other.Kind == group.Kind && other.Name == group.Name) is Definition first)
            throw Twice(group, first);
        All.Add(group);
        Tag members = group.Tag.Children.Find(tag => tag.Kind == "members")
            ?? throw group.Tag.Error($"{group.What} needs <members>.");
        foreach (Tag member in members.Arguments(2))
        {
            if (member.Kind != Definition.BasicEvent)
                throw member.Error($"the members of {group.What} must be basic events, not <{member.Kind}>.");
            Add(member, group.Scope, isPrivate, group);
        }
    }

    private void Add(Tag tag, string scope, bool isPrivate, Definition? group)
    {
        var definition = new Definition(isPrivate ? scope + tag.Name : tag.Name, tag, scope) { Group = group };
        Dictionary<string, Definition> table = definition.Kind == Definition.Parameter ? parameters : events;
        foreach (string key in isPrivate || scope == "" ? [definition.Name] : (ReadOnlySpan<string>)[tag.Name, scope + tag.Name])
        {
            if (!table.TryAdd(key, definition))
                throw Twice(definition, table[key]);
        }
        All.Add(definition);
    }

    private static ModelException Twice(Definition again, Definition first) => again.Tag.Error(
        $"{Names.Quote(again.Name)} is defined twice; the first is at {first.Tag.Location.Prefix.TrimEnd(' ', ':')}."
        + ((again.Group ?? first.Group) is null ? "" : " A common-cause group defines its members itself."));
}
