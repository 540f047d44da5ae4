using MssPinn.Reliability.Formats.Building;
using MssPinn.Reliability.Formats.Json.Elements;

namespace MssPinn.Reliability;

/// <summary>Describes one Markov chain. Parts may come in any order; <see cref="ModelBuilder.Build"/> checks them.</summary>
/// <typeparam name="TSelf">The builder that each call returns.</typeparam>
public abstract partial class ChainBuilder<TSelf>
    where TSelf : ChainBuilder<TSelf>
{
    private readonly List<ModelPart> states = [], transitions = [], events = [];
    private Element? initial;
    private ModelPart? last;
    private bool lastTakesCost;
    private string? description;

    private protected ChainBuilder()
    {
    }

    private protected ModelPart? LastTransition => transitions.LastOrDefault();

    /// <summary>Adds a state to a chain that says nothing of up and down. A chain starts in its first state by default.</summary>
    public TSelf State(string name) => AddState(name, "up", null);

    /// <summary>Adds a state that is up or down, which counts as performance 1 or 0.</summary>
    public TSelf State(string name, bool up) => AddState(name, "up", up);

    /// <summary>Adds a state with the performance, such as a flow or a power, that it delivers.</summary>
    public TSelf State(string name, double performance) => AddState(name, "performance", performance);

    /// <inheritdoc cref="State(string, double)"/>
    public TSelf State(string name, ModelNumber performance) => AddState(name, "performance", performance.Written);

    /// <summary>Sets the state at time zero.</summary>
    public TSelf Initial(string state)
    {
        initial = new(state);
        return (TSelf)this;
    }

    /// <summary>Sets the probabilities at time zero, which must sum to 1.</summary>
    public TSelf Initial(params IEnumerable<(string State, double Probability)> distribution) =>
        Initial(distribution.Select(share => (share.State, (ModelNumber)share.Probability)));

    /// <inheritdoc cref="Initial(IEnumerable{ValueTuple{string, double}})"/>
    public TSelf Initial(params IEnumerable<(string State, ModelNumber Probability)> distribution)
    {
        initial = new(Branches(distribution));
        return (TSelf)this;
    }

    /// <summary>Adds a transition at a constant rate. Two between the same states add.</summary>
    public TSelf Transition(string from, string to, double rate) => AddTransition(from, to, rate);

    /// <summary>Adds a transition whose rate is an expression in parameters and time, such as <c>weibull(2, life)</c>.</summary>
    public TSelf Transition(string from, string to, string rate) => AddTransition(from, to, rate);

    /// <summary>Adds a transition whose rate jumps at set times.</summary>
    /// <param name="from">The state that it leaves.</param>
    /// <param name="to">The state that it enters.</param>
    /// <param name="pieces">Each rate with the time until which it holds, in increasing order.</param>
    /// <param name="thereafter">The rate after the last of those times.</param>
    public TSelf Transition(string from, string to, IEnumerable<(double Until, double Rate)> pieces, double thereafter) =>
        Transition(from, to, pieces.Select(piece => ((ModelNumber)piece.Until, (ModelNumber)piece.Rate)), thereafter);

    /// <inheritdoc cref="Transition(string, string, IEnumerable{ValueTuple{double, double}}, double)"/>
    public TSelf Transition(string from, string to, IEnumerable<(double Until, string Rate)> pieces, string thereafter) =>
        Transition(from, to, pieces.Select(piece => ((ModelNumber)piece.Until, (ModelNumber)piece.Rate)), thereafter);

    /// <inheritdoc cref="Transition(string, string, IEnumerable{ValueTuple{double, double}}, double)"/>
    public TSelf Transition(
        string from, string to, IEnumerable<(ModelNumber Until, ModelNumber Rate)> pieces, ModelNumber thereafter) =>
        AddTransition(from, to, Pieces(pieces, thereafter));

    /// <summary>Adds a transition that branches, such as a failure that diagnostics find with some probability.</summary>
    /// <param name="from">The state that it leaves.</param>
    /// <param name="to">The states that it may enter, with probabilities that sum to 1.</param>
    /// <param name="rate">That of all the branches together. It may depend on time.</param>
    public TSelf Transition(string from, IEnumerable<(string State, ModelNumber Probability)> to, ModelNumber rate) =>
        AddTransition(from, Branches(to), rate.Written);

    /// <summary>Adds a transition that branches, and whose rate jumps at set times.</summary>
    public TSelf Transition(
        string from, IEnumerable<(string State, ModelNumber Probability)> to,
        IEnumerable<(ModelNumber Until, ModelNumber Rate)> pieces, ModelNumber thereafter) =>
        AddTransition(from, Branches(to), Pieces(pieces, thereafter));

    /// <summary>Lets the latest transition happen only while a condition holds. Meanwhile a delay's clock stands still.</summary>
    /// <param name="condition">Such as <c>mains.down &amp; diesels.running = 0</c>.</param>
    /// <exception cref="InvalidOperationException">There is no transition.</exception>
    public TSelf When(string condition)
    {
        ArgumentNullException.ThrowIfNull(condition);
        (LastTransition ?? throw new InvalidOperationException("Add a transition before its condition."))["when"] = condition;
        return (TSelf)this;
    }

    /// <summary>Describes this model or component as a whole, in free text that the report shows.</summary>
    public TSelf Description(string text)
    {
        description = text;
        return (TSelf)this;
    }

    /// <summary>Describes the part that was added last, such as a parameter, a component, a crew or a state.</summary>
    /// <exception cref="InvalidOperationException">Nothing has been added.</exception>
    public TSelf DescribeLast(string text) => SetOnLast("description", text);

    /// <summary>Gives a cost to the state, transition, event, move, crew or spare that was added last.</summary>
    /// <param name="cost">For each unit of time, or each time that it happens. One below zero is an income.</param>
    /// <exception cref="InvalidOperationException">None of those was added last.</exception>
    public TSelf Cost(ModelNumber cost) => lastTakesCost
        ? SetOnLast("cost", cost.Written)
        : throw new InvalidOperationException("Add a state, transition, event, move, crew or spare just before its cost.");

    /// <summary>The chain's keys as a model file has them. If nothing was added, only its description.</summary>
    private protected (string, object?)[] ChainMembers() => (states, transitions, events, initial) is ([], [], [], null)
        ? [("description", description)]
        : [
            ("states", ModelPart.ToElements(states)),
            ("initial", initial ?? states.FirstOrDefault()?["name"]),
            ("initialAge", initialAge),
            ("transitions", ModelPart.ToElements(transitions)),
            ("events", events.Count > 0 ? ModelPart.ToElements(events) : null),
            ("description", description),
        ];

    private protected TSelf Add(List<ModelPart> list, ModelPart part, bool takesCost = true)
    {
        lastTakesCost = takesCost;
        list.Add(last = part);
        return (TSelf)this;
    }

    private static Member[] Branches(IEnumerable<(string State, ModelNumber Probability)> branches) =>
        [.. branches.Select(branch => new Member(branch.State, new(branch.Probability.Written)))];

    private static Element[] Pieces(IEnumerable<(ModelNumber Until, ModelNumber Rate)> pieces, ModelNumber thereafter) =>
    [
        .. pieces.Select(piece => Element.Object(("until", piece.Until.Written), ("rate", piece.Rate.Written))),
        Element.Object(("rate", thereafter.Written)),
    ];

    private TSelf SetOnLast(string key, object value)
    {
        (last ?? throw new InvalidOperationException($"Add the part before its {key}."))[key] = value;
        return (TSelf)this;
    }

    private TSelf AddState(string name, string key, object? value) => Add(states, new(("name", name), (key, value)));

    private TSelf AddTransition(string from, object to, object rate) =>
        Add(transitions, new(("from", from), ("to", to), ("rate", rate)));
}
