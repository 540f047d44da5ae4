using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Expressions.Parsing;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Models.Structures;

namespace MssPinn.Reliability.Formats.Json.Values;

/// <summary>The names of a plant's components, blocks and networks, and the node that each stands for.</summary>
internal sealed class PlantNames
{
    private readonly Dictionary<string, Part> parts = [];
    private readonly List<string> components = [];

    /// <summary>Checks the name of any part of a plant. Any text will do that a table and a terminal can show.</summary>
    public static string Read(Element element, string kind)
    {
        string name = element.Text($"a {kind}'s 'name'");
        return name.Length > 0 && name.Trim() == name && !name.Any(char.IsControl)
            ? name
            : throw element.Location.Error($"the {kind} {Names.Quote(name)} needs a name that is not blank, "
                + "has no space at either end, and stands on one line.");
    }

    /// <summary>Adds the next component, whose states may follow later.</summary>
    public string AddComponent(Element name)
    {
        components.Add(Add(name, new Part("component") { Node = Node.OfInput(components.Count) }));
        return components[^1];
    }

    public void SetStates(string component, IReadOnlyDictionary<string, int> states) => parts[component].States = states;

    /// <summary>Adds a block or a network, whose node follows later.</summary>
    public string Add(Element name, string kind) => Add(name, new Part(kind));

    public void SetNode(string name, Node node) => parts[name].Node = node;

    public Node NodeOf(string name) => parts[name].Node!;

    /// <summary>The indices of a component and one of its states.</summary>
    public (int Component, int State) Find(string component, string state, Func<string, ModelException> error)
    {
        if (!parts.TryGetValue(component, out Part? part))
            throw error(Names.Unknown("component", component, components));
        if (part.States is null)
            throw error($"{Names.Quote(component)} is a {part.Kind}, which has no states.");
        return part.States.TryGetValue(state, out int index)
            ? (part.Node!.Input, index)
            : throw error($"the component {Names.Quote(component)} has the {Names.Unknown("state", state, part.States.Keys)}");
    }

    private string Add(Element element, Part part)
    {
        string name = Read(element, part.Kind);
        return parts.TryAdd(name, part) ? name : throw element.Location.Error(parts[name].Kind == part.Kind
            ? $"two {part.Kind}s are named {Names.Quote(name)}."
            : $"a {parts[name].Kind} and a {part.Kind} are both named {Names.Quote(name)}.");
    }

    /// <summary>Numbers what some formulas read, each thing once.</summary>
    internal sealed class Readings(PlantNames names) : IPlantNames
    {
        private readonly Dictionary<(string Name, string? State), Reading> known = [];
        private readonly List<(string Name, Node? Count)> targets = [];

        public ICollection<string> All => names.parts.Keys;

        public Reading Performance(string name) => known.GetValueOrDefault((name, null)) ?? Add(name, null, null);

        public Reading Count(string name, string state, Func<string, ModelException> error)
        {
            (int component, int index) = names.Find(name, state, error);
            return known.GetValueOrDefault((name, state)) ?? Add(name, state, Node.OfCount(component, index));
        }

        public bool HasRead(string name) => known.ContainsKey((name, null));

        /// <summary>That of the component, block or network that is read.</summary>
        public string NameOf(int reading) => targets[reading].Name;

        /// <summary>Null for a block or a network until it has been given its node.</summary>
        public Node NodeOf(int reading) => targets[reading].Count ?? names.NodeOf(targets[reading].Name);

        public Node[] Nodes() => [.. Enumerable.Range(0, targets.Count).Select(NodeOf)];

        private Reading Add(string name, string? state, Node? count)
        {
            string text = FormulaText.OfName(name) + (state is null ? "" : "." + FormulaText.OfName(state));
            targets.Add((name, count));
            return known[(name, state)] = new(targets.Count - 1, text);
        }
    }

    private sealed class Part(string kind)
    {
        public readonly string Kind = kind;

        public Node? Node;

        public IReadOnlyDictionary<string, int>? States;
    }
}
