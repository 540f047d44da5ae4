using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Written;

namespace MssPinn.Reliability;

/// <summary>One chain of a model: a component of a plant, or the whole system.</summary>
/// <remarks>Its lists make their items on demand, so a chain of millions of states is not copied.</remarks>
public sealed class ModelChain
{
    private Rate[]? boundRates;
    private ILookup<(int From, int To), string?>? transitionTexts;

    internal ModelChain(Model model, Component component)
    {
        Model = model;
        Component = component;
        States = new LazyList<ModelState>(component.StateCount, index => new(this, index));
        (Rates, Transitions) = component.HasDependence ? AsWritten() : AddedUp();
        Delays = [.. component.WrittenDelays.Select(delay => new ModelDelay(this, delay))];
        Events = [.. component.Events.Select((e, i) => new ModelEvent(this, e, component.WrittenEvents.ElementAtOrDefault(i)))];
    }

    /// <summary>The component's name, which the structure refers to.</summary>
    public string Name => Component.Name;

    /// <summary>The number of identical copies.</summary>
    public int Count => Component.Count;

    /// <summary>What a component in one line says, by key, such as "mttf" and "4000". Null if it lists its states.</summary>
    /// <remarks>Its states and transitions are written out all the same, and any beta factor is a common cause.</remarks>
    public IReadOnlyDictionary<string, string>? OneLine => Component.OneLine;

    /// <summary>Whether its copies wait for a crew or a spare, stand by, read the plant or have a common cause.</summary>
    public bool HasDependence => Component.HasDependence;

    /// <summary>What the model says of the component. A single chain has <see cref="Model.Description"/> instead.</summary>
    public string? Description => Component.Description;

    /// <summary>The descriptions of its states, transitions, events and moves, even of those that the lists leave out.</summary>
    public IReadOnlyList<(string Part, string Text)> Descriptions => [.. PartDescriptions.Of(Component)];

    /// <summary>The costs of one copy, likewise: a state's for each unit of time, and the others' for each occurrence.</summary>
    public IReadOnlyList<(string Part, double Cost)> Costs => [.. PartDescriptions.Costs(Component)];

    /// <summary>The parameters that bear on it or on its count, with those that they are derived from.</summary>
    public IReadOnlyList<Parameter> Parameters
    {
        get
        {
            HashSet<string> names = Model.ParametersOf(Component);
            return [.. Model.Parameters.Where(parameter => names.Contains(parameter.Name))];
        }
    }

    /// <summary>The states, in the order of a solution's probabilities.</summary>
    public IReadOnlyList<ModelState> States { get; }

    /// <summary>The transitions, in the order of the states that they leave.</summary>
    /// <remarks>
    /// Those between the same two states are added into one where their rates are numbers, or multiples of one formula.
    /// A rate of 0, or one from a state to itself, changes nothing and is left out. Each branch is a transition of its own.
    /// With <see cref="HasDependence"/>, none are added together.
    /// </remarks>
    public IReadOnlyList<ModelTransition> Transitions { get; }

    /// <summary>The transitions that happen after a delay, in the model's order. They are not among those with a rate.</summary>
    public IReadOnlyList<ModelDelay> Delays { get; }

    /// <summary>How long the chain has already been in its initial state at time zero.</summary>
    public double InitialAge => Component.InitialAge;

    /// <summary>What happens at set times, such as proof tests.</summary>
    public IReadOnlyList<ModelEvent> Events { get; }

    /// <summary>Whether any rate is written as a function of time, or in pieces.</summary>
    public bool HasTimeDependentRates => Array.Exists(Rates, rate => !rate.IsConstant);

    internal readonly Model Model;

    internal readonly Component Component;

    /// <summary>Those of which the transitions have multiples.</summary>
    internal readonly Rate[] Rates;

    /// <summary>The same with the parameters' values in place.</summary>
    internal Rate[] BoundRates => boundRates ??= Bind(Model.ParameterValues());

    /// <summary>The descriptions of the transitions between each two states.</summary>
    internal ILookup<(int From, int To), string?> TransitionTexts => transitionTexts ??= Component.WrittenTransitions
        .SelectMany(written => written.Branches, (written, to) => (Route: (written.From, to.State), written.Description))
        .ToLookup(branch => branch.Route, branch => branch.Description);

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    private Rate[] Bind(Dictionary<string, double> values) => Array.ConvertAll(Rates, rate => rate.Bind(values));

    private (Rate[], IReadOnlyList<ModelTransition>) AddedUp()
    {
        var entries = new MatrixEntries([.. Component.Terms.Select(term => term.Weights)], Component.StateCount);
        return (
            [.. Component.Terms.Select(term => term.Rate)],
            new LazyList<ModelTransition>(entries.Count, index => new(this, entries[index])));
    }

    private (Rate[], IReadOnlyList<ModelTransition>) AsWritten()
    {
        var rates = new List<Rate>();
        var transitions = new List<ModelTransition>();
        foreach (WrittenTransition written in Component.WrittenTransitions.OrderBy(each => each.From))
        {
            foreach (Branch branch in written.Branches.Where(to => to.State != written.From))
            {
                transitions.Add(new(this, new(matrix: rates.Count, from: written.From, to: branch.State, value: 1), written));
                rates.Add(branch.Formula is Number { Value: 1 } ? written.Rate : written.Rate.Times(branch.Formula));
            }
        }
        return ([.. rates], transitions.AsReadOnly());
    }
}
