using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Conditions;
using MssPinn.Reliability.Formats.Json.Elements;
using MssPinn.Reliability.Formats.Json.Values;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Uncertainty;
using MssPinn.Reliability.Models.Written;

namespace MssPinn.Reliability.Formats.Json.Components;

/// <summary>Reads the states, start, transitions and events of a model or of one component.</summary>
/// <param name="chain">The object that holds them.</param>
/// <param name="context">It names the chain.</param>
internal sealed class JsonChainReader(Fields chain, ReadContext context) : IComponentReader
{
    private readonly StateReader states = new(chain.Required("states"), context);

    public static string[] Keys => ["states", "initial", "initialAge", "transitions", "events"];

    public IReadOnlyDictionary<string, int> States => states.Indices;

    public bool UsesUp => states.UsesUp;

    public Component Read(int count)
    {
        Branch[] start = ReadStart();
        var initial = new double[states.Count];
        foreach (Branch branch in start)
            initial[branch.State] = branch.Probability;

        var transitionReader = new TransitionReader(states, context);
        Array.ForEach(chain.Required("transitions").Items("'transitions'"), transitionReader.Read);
        List<WrittenTransition> transitions = transitionReader.Transitions;
        List<Delay> delays = transitionReader.Delays.ConvertAll(written => written.Delay);

        // A delay that can wait for something may tie with another, or lie on a cycle, without harm.
        if (delays.Count > 0)
            DelayRules.Check([.. transitionReader.Delays.Where(each => !each.HasDependence).Select(each => each.Delay)], states);

        Element[] items = chain["events"]?.Items("'events'") ?? [];
        Limits.CheckPerState(items.Length, "events", states.Count, context.Options.MaxStates, chain.Location);
        var eventReader = new EventReader(states, context);
        (ChainEvent[] events, WrittenEvent[] writtenEvents) = (new ChainEvent[items.Length], new WrittenEvent[items.Length]);
        for (int i = 0; i < items.Length; i++)
            (events[i], writtenEvents[i]) = eventReader.Read(items[i]);

        return new Component
        {
            Name = context.Component!,
            StateNames = states.StateNames,
            StateDescriptions = states.Descriptions,
            StateCosts = states.Costs,
            Performance = states.Performance,
            Initial = initial,
            WrittenInitial = start,
            Terms = TransitionReader.ToTerms(transitions, states.Count, context, chain.Location),
            WrittenTransitions = transitions,
            Delays = delays,
            WrittenDelays = transitionReader.Delays,
            InitialAge = DelayRules.InitialAge(
                context.Number(chain, "initialAge", ParameterRole.Frame), delays, initial, context),
            Events = events,
            WrittenEvents = writtenEvents,
        };
    }

    // The file's own start is checked even where the options replace it.
    private Branch[] ReadStart()
    {
        double[]? chosen = new StateSelection(states.StateNames, context.Options, new(chain.Location.File)).Initial();
        Branch[] written = chain["initial"] is null && chosen is not null
            ? []
            : states.ReadBranches(chain.Required("initial"), "'initial'", "initial", ParameterRole.Value);
        return chosen is null ? written : [new(Array.IndexOf(chosen, 1), 1, new Number(1))];
    }
}
