using MssPinn.Reliability.Formats.Building;
using MssPinn.Reliability.Formats.Json.Elements;

namespace MssPinn.Reliability;

/// <summary>Describes a network for a <see cref="ModelBuilder"/>. Its nodes are whatever its links name.</summary>
public sealed class NetworkBuilder
{
    private readonly List<string> sources = [], sinks = [];
    private readonly List<ModelPart> links = [];

    internal NetworkBuilder()
    {
    }

    /// <summary>Adds nodes where flow enters, without limit.</summary>
    public NetworkBuilder Source(params IEnumerable<string> nodes)
    {
        sources.AddRange(nodes);
        return this;
    }

    /// <summary>Adds nodes where flow leaves.</summary>
    public NetworkBuilder Sink(params IEnumerable<string> nodes)
    {
        sinks.AddRange(nodes);
        return this;
    }

    /// <summary>Adds a link.</summary>
    /// <param name="from">The node at one end.</param>
    /// <param name="to">The node at the other.</param>
    /// <param name="capacity">The most that it carries: a number, or a formula in components, blocks and other networks.</param>
    /// <param name="oneWay">Whether it carries only from the first node to the second.</param>
    public NetworkBuilder Link(string from, string to, ModelNumber capacity, bool oneWay = false)
    {
        links.Add(new(("from", from), ("to", to), ("capacity", capacity.Written), ("oneWay", oneWay ? true : null)));
        return this;
    }

    internal ModelPart ToPart(string name) =>
        new(("name", name), ("source", Listed(sources)), ("sink", Listed(sinks)), ("links", links.GetRange(0, links.Count)));

    private static Element[] Listed(List<string> nodes) => [.. nodes.Select(node => new Element(node))];
}
