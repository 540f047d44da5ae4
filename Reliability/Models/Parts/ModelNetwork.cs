using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability;

/// <summary>A network in a plant. Its performance is the maximum flow from its sources to its sinks.</summary>
public sealed class ModelNetwork
{
    internal ModelNetwork(
        string name, IReadOnlyList<string> sources, IReadOnlyList<string> sinks, IReadOnlyList<NetworkLink> links,
        string? description)
    {
        Name = name;
        Sources = sources;
        Sinks = sinks;
        Links = links;
        Description = description;
    }

    /// <summary>Its name in formulas.</summary>
    public string Name { get; }

    /// <summary>The nodes where flow enters, without limit.</summary>
    public IReadOnlyList<string> Sources { get; }

    /// <summary>The nodes where it leaves.</summary>
    public IReadOnlyList<string> Sinks { get; }

    /// <summary>In the order of the model.</summary>
    public IReadOnlyList<NetworkLink> Links { get; }

    /// <summary>The model's free text about it.</summary>
    public string? Description { get; }
}

/// <summary>A link between two nodes of a <see cref="ModelNetwork"/>.</summary>
public sealed class NetworkLink
{
    private readonly Expression capacity;

    internal NetworkLink(string from, string to, Expression capacity, bool isOneWay, string? description)
    {
        From = from;
        To = to;
        this.capacity = capacity;
        IsOneWay = isOneWay;
        Description = description;
    }

    /// <summary>The node at one end.</summary>
    public string From { get; }

    /// <summary>The node at the other.</summary>
    public string To { get; }

    /// <summary>The most that it carries, in terms of the components, blocks and other networks.</summary>
    public string CapacityFormula => FormulaText.Of(capacity);

    /// <summary>Whether it carries only from <see cref="From"/> to <see cref="To"/>.</summary>
    public bool IsOneWay { get; }

    /// <summary>The model's free text about it.</summary>
    public string? Description { get; }
}
