using System.Numerics.Tensors;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.StateSpaces;
using static System.FormattableString;

namespace MssPinn.Reliability.Systems.Joint;

/// <summary>A model as one chain over every combination of its components' states, the last component changing fastest.</summary>
/// <param name="chain">The chain.</param>
/// <param name="performance">System performance in each state.</param>
/// <param name="stateNames">Those of <see cref="Combinations"/>. States that differ only in their queues have the same.</param>
internal sealed class JointChain(Chain chain, double[] performance, IReadOnlyList<string> stateNames)
{
    public const int MaxStates = 1_000_000;

    public readonly Chain Chain = chain;
    public readonly double[] Performance = performance;
    public readonly IReadOnlyList<string> StateNames = stateNames;

    /// <param name="model">The model.</param>
    /// <param name="groups">Those of a plant with dependence.</param>
    /// <exception cref="ModelException">There are too many combinations.</exception>
    public static JointChain Product(Model model, IReadOnlyList<ComponentGroup>? groups = null)
    {
        if (Combinations.CountStates(model, groups ?? []) > MaxStates && model.Structure is not null)
            throw model.Location.Error(Invariant($"as one chain the components would have more than {MaxStates:N0} states."));

        var plant = new Plant(model, mergesComponents: false, groups);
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
        var combinations = new Combinations(plant);
        var names = new LazyList<string>(explorer.StateCount, state => combinations.Names[combinations.Of(state)]);
        return new JointChain(new Chain(explorer.Initial(), terms, events), explorer.Performance(), names);
    }

    public static double CountStates(Model model) => Combinations.CountStates(model, []);

    /// <summary>A reward structure over all states, with the events of <see cref="Product"/>.</summary>
    public static Reward Reward(Plant plant, int index)
    {
        Model model = plant.Model;
        int size = (int)Combinations.CountStates(model, plant.Groups), stride = size;
        (var flows, var events) = (new List<RewardFlow>(), new List<EventReward>());
        double[] perState = [.. Enumerable.Repeat(model.StandingCosts.Sum(), size)];
        foreach ((Reward reward, int eventCount) in Digits(plant, index))
        {
            stride /= reward.PerState.Length;
            double[] Lifted(double[] own) => [.. Enumerable.Range(0, size).Select(state => own[state / stride % own.Length])];
            TensorPrimitives.Add(perState, Lifted(reward.PerState), perState);
            flows.AddRange(reward.FromTransitions.Select(flow => flow with { PerState = Lifted(flow.PerState) }));
            events.AddRange(reward.FromEvents.Count > 0
                ? reward.FromEvents.Select(e => e with { PerState = Lifted(e.PerState) })
                : Enumerable.Repeat(new EventReward(0, new double[size]), eventCount));
        }
        return new(model.Components[0].Rewards[index].Name, perState, flows) { FromEvents = events };
    }

    private static IEnumerable<(Reward Reward, int Events)> Digits(Plant plant, int index) =>
        plant.Model.Components.SelectMany((component, c) => plant.Units[plant.UnitOf[c]].Group is ComponentGroup group
            ? Enumerable.Repeat((group.AllCosts, group.Chain.Events.Count), group.Components[0] == c ? 1 : 0)
            : Enumerable.Repeat((component.Rewards[index], component.Events.Count), component.Count));

    public void Deconstruct(out Chain chain, out double[] performance, out IReadOnlyList<string> stateNames) =>
        (chain, performance, stateNames) = (Chain, Performance, StateNames);
}
