using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.StateSpaces;
using static System.FormattableString;

namespace MssPinn.Reliability.Systems.Joint;

/// <summary>A model as one chain over every combination of its components' states, the last component changing fastest.</summary>
/// <param name="Chain">The chain.</param>
/// <param name="Performance">System performance in each state.</param>
/// <param name="StateNames">The components' state names, joined by slashes.</param>
internal sealed record JointChain(Chain Chain, double[] Performance, IReadOnlyList<string> StateNames)
{
    public const int MaxStates = 1_000_000;

    /// <exception cref="ModelException">There are too many combinations.</exception>
    public static JointChain Product(Model model)
    {
        if (CountStates(model) > MaxStates && model.Structure is not null)
            throw model.Location.Error(Invariant($"as one chain the components would have more than {MaxStates:N0} states."));

        var plant = new Plant(model, mergesComponents: false);
        if (model.Structure is null)
            return new JointChain(plant.Chains[0], plant.Units[0].Performance, model.Components[0].StateNames);

        var space = new CopySpace(plant);
        var explorer = new Explorer(space, new StateGrid(space.Variables), default)
        {
            EpochCount = space.Events.Count,
            KeepsPerformance = true,
        };
        explorer.Run();
        RateTerm[] terms = [.. Enumerable.Range(1, space.Rates.Count - 1).Select(explorer.Term)];
        ChainEvent[] events = [.. space.Events.Select((e, epoch) => e with { Moves = explorer.EventMoves(epoch) })];
        return new JointChain(new Chain(explorer.Initial(), terms, events), explorer.Performance(), Names(model));
    }

    public static double CountStates(Model model)
    {
        double count = 1;
        foreach (Component component in model.Components)
            count = Math.Min(double.MaxValue, count * Math.Pow(component.StateCount, component.Count));
        return count;
    }

    public static string[] Names(Model model) =>
        Outer<string?>(model, null, c => model.Components[c].StateNames, (a, b) => a is null ? b : $"{a}/{b}")!;

    /// <summary>The distribution over all combinations, from that of each component.</summary>
    public static double[] Probabilities(Model model, Func<int, double[]> ofComponent) =>
        Outer(model, 1, ofComponent, (a, b) => a * b);

    /// <summary>A reward structure over all combinations, with the events of <see cref="Product"/>.</summary>
    public static Reward Reward(Model model, int index)
    {
        int size = (int)CountStates(model), stride = size;
        (var flows, var events) = (new List<RewardFlow>(), new List<EventReward>());
        foreach (Component component in Copies(model).Select(c => model.Components[c]))
        {
            stride /= component.StateCount;
            double[] Lifted(double[] own) => [.. Enumerable.Range(0, size).Select(state => own[state / stride % own.Length])];
            Reward reward = component.Rewards[index];
            flows.AddRange(reward.FromTransitions.Select(flow => flow with { PerState = Lifted(flow.PerState) }));
            events.AddRange(reward.FromEvents.Count > 0
                ? reward.FromEvents.Select(e => e with { PerState = Lifted(e.PerState) })
                : component.Events.Select(_ => new EventReward(0, new double[size])));
        }
        double[] perState = Outer(model, 0.0, c => model.Components[c].Rewards[index].PerState, (a, b) => a + b);
        return new(model.Components[0].Rewards[index].Name, perState, flows) { FromEvents = events };
    }

    private static IEnumerable<int> Copies(Model model)
    {
        for (int c = 0; c < model.Components.Count; c++)
        {
            for (int copy = 0; copy < model.Components[c].Count; copy++)
                yield return c;
        }
    }

    private static T[] Outer<T>(Model model, T start, Func<int, IReadOnlyList<T>> ofComponent, Func<T, T, T> join)
    {
        T[] result = [start];
        foreach (int c in Copies(model))
        {
            IReadOnlyList<T> own = ofComponent(c);
            var longer = new T[result.Length * own.Count];
            for (int i = 0; i < longer.Length; i++)
                longer[i] = join(result[i / own.Count], own[i % own.Count]);
            result = longer;
        }
        return result;
    }
}
