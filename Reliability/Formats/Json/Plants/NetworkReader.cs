using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Json.Values;
using MssPinn.Reliability.Models.Links;
using MssPinn.Reliability.Models.Structures;

namespace MssPinn.Reliability.Formats.Json.Plants;

/// <summary>Reads one of a plant's networks. Its nodes are whatever its links name.</summary>
internal sealed class NetworkReader
{
    private readonly string name, what;
    private readonly string? description;
    private readonly List<WrittenLink> links;
    private readonly string[] sources, sinks;

    // The number of links at each node, in the order of first mention.
    private readonly OrderedDictionary<string, int> degrees = [];

    /// <summary>Reads all but the capacities, which it declares to the structure.</summary>
    public NetworkReader(Element element, StructureReader structure, List<string> notes)
    {
        Fields fields = element.Fields("a network", Keys);
        name = PlantNames.Read(fields.Required("name"), "network");
        what = $"the network {Names.Quote(name)}";
        description = fields.Description;
        links = [.. fields.Required("links").Items("'links'").Select(ReadLink)];
        if (links.Count == 0)
            throw fields.Required("links").Location.Error($"{what} has no links.");
        sources = ReadTerminals(fields.Required("source"), "source", []);
        sinks = ReadTerminals(fields.Required("sink"), "sink", sources);

        (Network network, int[] kept) = Number();
        NoteDoubts(network, notes);
        structure.Declare(
            fields.Required("name"), "network",
            [.. links.Select(link => (link.Capacity, $"the capacity from {Names.Quote(link.From)} to {Names.Quote(link.To)}"))],
            capacities => MaxFlow.Over(network, Array.ConvertAll(kept, link => capacities[link])));
    }

    public static string[] Keys => ["name", "source", "sink", "links", "description"];

    public static string[] LinkKeys => ["from", "to", "capacity", "oneWay", "description"];

    /// <summary>The network as a model shows it, once the structure has read its capacities.</summary>
    public ModelNetwork View(StructureReader structure) => new(
        name, sources.AsReadOnly(), sinks.AsReadOnly(),
        [.. links.Zip(structure.FormulasOf(name), (link, capacity) => link.View(capacity))], description);

    // Nodes are often numbered, and 7 is then the same node as "7".
    private static string ReadNode(Element node, string key) => node.Value switch
    {
        double number when double.IsInteger(number) => FormulaText.Of(number),
        string => PlantNames.Read(node, "node"),
        _ => throw node.Not($"'{key}'", "a node's name in double quotes, or its number"),
    };

    private WrittenLink ReadLink(Element element)
    {
        Fields link = element.Fields("a link", LinkKeys);
        string from = ReadNode(link.Required("from"), "from"), to = ReadNode(link.Required("to"), "to");
        if (from == to)
            throw link.Location.Error($"in {what}, a link leads from {Names.Quote(from)} to itself.");
        degrees[from] = degrees.GetValueOrDefault(from) + 1;
        degrees[to] = degrees.GetValueOrDefault(to) + 1;
        return new(from, to, link.Required("capacity"), link["oneWay"]?.Flag("'oneWay'") ?? false, link.Description);
    }

    private string[] ReadTerminals(Element element, string key, string[] opposite)
    {
        Element[] items = element.Value as Element[] ?? [element];
        if (items.Length == 0)
            throw element.Location.Error($"{what} needs at least one '{key}'.");
        HashSet<string> named = [], others = [.. opposite];
        return Array.ConvertAll(items, item =>
        {
            string node = ReadNode(item, key);
            string? fault = !degrees.ContainsKey(node) ? $"the {key} is the {Names.Unknown("node", node, degrees.Keys)}"
                : others.Contains(node) ? $"{Names.Quote(node)} is both a source and a sink."
                : !named.Add(node) ? $"the {key} {Names.Quote(node)} is named twice."
                : null;
            return fault is null ? node : throw item.Location.Error($"in {what}, {fault}");
        });
    }

    /// <returns>The network, and the written links that it has: not those between two sources or two sinks.</returns>
    private (Network Network, int[] Kept) Number()
    {
        var numbers = new Dictionary<string, int>();
        Array.ForEach(sources, node => numbers[node] = Network.Source);
        Array.ForEach(sinks, node => numbers[node] = Network.Sink);
        int count = Network.Terminals;
        foreach (string node in degrees.Keys)
            count += numbers.TryAdd(node, count) ? 1 : 0;
        Link[] all = [.. links.Select(link => new Link(numbers[link.From], numbers[link.To], link.IsOneWay))];
        int[] kept = [.. Enumerable.Range(0, all.Length).Where(link => all[link].From != all[link].To)];
        return (new(count, Array.ConvertAll(kept, link => all[link])), kept);
    }

    // A misspelt node is a new one, and so breaks its link without a fault.
    private void NoteDoubts(Network network, List<string> notes)
    {
        string[] deadEnds = [.. degrees.Where(node => node.Value == 1).Select(node => node.Key).Except([.. sources, .. sinks])];
        if (deadEnds.Length > 0)
            notes.Add($"In {what}, only one link touches {Names.List(deadEnds)}, so nothing flows there. Check the spelling.");
        if (Flow.Maximum(network, Array.ConvertAll(network.Links, _ => 1.0)) == 0)
            notes.Add($"In {what}, no path leads from a source to a sink, so its flow is always zero.");
    }

    private sealed class WrittenLink(string from, string to, Element capacity, bool isOneWay, string? description)
    {
        public readonly string From = from;
        public readonly string To = to;
        public readonly Element Capacity = capacity;
        public readonly bool IsOneWay = isOneWay;
        public readonly string? Description = description;

        public NetworkLink View(Expression capacity) => new(From, To, capacity, IsOneWay, Description);
    }
}
