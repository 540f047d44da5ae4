using MssPinn.Reliability.Formats.Building;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Json.Values;

namespace MssPinn.Reliability;

public sealed partial class ModelBuilder
{
    private readonly List<ModelPart> components = [], networks = [], crews = [], spares = [], commonCauses = [];
    private readonly List<Member> blocks = [];
    private string? structure;

    /// <summary>Adds a component of a plant. A model has either components or states of its own.</summary>
    /// <param name="name">What formulas call it: in single quotes, unless it is letters, digits and underscores.</param>
    /// <param name="describe">Adds its states, transitions and events, or else says how it fails and is repaired.</param>
    /// <param name="count">The number of identical copies. In a formula, the name stands for their sum.</param>
    public ModelBuilder Component(string name, Action<ComponentBuilder> describe, int count = 1)
    {
        ArgumentNullException.ThrowIfNull(describe);
        var component = new ComponentBuilder();
        describe(component);
        return Add(components, component.ToPart(name, count), takesCost: false);
    }

    /// <summary>Sets system performance from the names of components, blocks and networks.</summary>
    /// <param name="formula">
    /// It may use +, *, <c>min</c>, <c>max</c>, <c>atleast(k, a, b)</c>, conditions, <c>if</c> and division by a number.
    /// </param>
    public ModelBuilder Structure(string formula)
    {
        structure = formula;
        return this;
    }

    /// <summary>Names a part of the structure, for other formulas to read. Blocks may come in any order.</summary>
    public ModelBuilder Block(string name, string formula)
    {
        ArgumentNullException.ThrowIfNull(name);
        blocks.Add(new(name, new(formula)));
        return this;
    }

    /// <summary>Adds a network. In a formula, its name stands for the maximum flow from its sources to its sinks.</summary>
    /// <param name="name">What formulas call it.</param>
    /// <param name="describe">Adds its sources, sinks and links.</param>
    public ModelBuilder Network(string name, Action<NetworkBuilder> describe)
    {
        ArgumentNullException.ThrowIfNull(describe);
        var network = new NetworkBuilder();
        describe(network);
        return Add(networks, network.ToPart(name), takesCost: false);
    }

    /// <summary>Adds a crew. A cost that follows is for each member and each unit of time.</summary>
    /// <param name="name">What <see cref="ComponentBuilder.Crew"/> calls it.</param>
    /// <param name="count">So many jobs can be worked on at once.</param>
    /// <param name="policy">Which jobs those are.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is no such policy.</exception>
    public ModelBuilder Crew(string name, ModelNumber count, CrewPolicy policy = CrewPolicy.FirstCome) => Enum.IsDefined(policy)
        ? Add(crews, new(("name", name), ("count", count.Written), ("policy", Resources.Policies[(int)policy])))
        : throw new ArgumentOutOfRangeException(nameof(policy), policy, "There is no such policy.");

    /// <summary>Adds a shelf of spares. A cost that follows is for each spare of its stock and each unit of time.</summary>
    /// <param name="name">What <see cref="ComponentBuilder.Spare"/> calls it.</param>
    /// <param name="stock">How many it holds when it is full, as it is at time zero.</param>
    /// <param name="leadTime">From an order to its delivery: a fixed time, or a law such as <c>exponential(700)</c>.</param>
    public ModelBuilder Spare(string name, ModelNumber stock, ModelNumber leadTime) =>
        Add(spares, new(("name", name), ("stock", stock.Written), ("leadTime", leadTime.Written)));

    /// <summary>Adds shocks that may each move copies of several components.</summary>
    /// <param name="name">A label for reports.</param>
    /// <param name="rate">That of the shocks. It may depend on time, and read the plant.</param>
    /// <param name="moves">What a shock does. Each copy makes its move independently.</param>
    public ModelBuilder CommonCause(
        string name, ModelNumber rate,
        params IEnumerable<(string Component, string From, string To, ModelNumber Probability)> moves)
    {
        List<ModelPart> parts = [.. moves.Select(move => new ModelPart(
            ("component", move.Component), ("from", move.From), ("to", move.To), ("probability", move.Probability.Written)))];
        return Add(commonCauses, new(("name", name), ("rate", rate.Written), ("moves", parts)), takesCost: false);
    }

    private static Element[]? Listed(List<ModelPart> parts) => parts.Count > 0 ? ModelPart.ToElements(parts) : null;

    private (string, object?)[] PlantMembers() =>
    [
        ("crews", Listed(crews)), ("spares", Listed(spares)), ("commonCauses", Listed(commonCauses)),
        ("components", Listed(components)), ("blocks", blocks.Count > 0 ? blocks.ToArray() : null),
        ("networks", Listed(networks)), ("structure", structure),
    ];
}
