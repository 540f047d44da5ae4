using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Measures.Rewards;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Systems;

namespace MssPinn.Reliability.Measures.Plants;

/// <summary>The reward structures of the copies of one distinct chain. Those are all alike, so each has the mean of their costs.</summary>
/// <param name="ByReward">One for each reward structure.</param>
/// <param name="Copies">How many the plant has, in all its components.</param>
internal sealed record PlantRewards(RewardStructure[] ByReward, long Copies)
{
    /// <summary>One for each of a plant's distinct chains.</summary>
    public static PlantRewards[] Of(Plant plant)
    {
        Dictionary<string, double> parameters = plant.Model.ParameterValues();
        List<Component>[] users = [.. plant.Chains.Select(_ => new List<Component>())];
        foreach ((int c, Component component) in plant.Model.Components.Index())
            users[plant.Units[plant.UnitOf[c]].Chain].Add(component);
        return Array.ConvertAll(users, components => new PlantRewards(
            [.. components[0].Rewards.Select((_, reward) => Mean(components, reward))],
            components.Sum(component => (long)component.Count)));

        RewardStructure Mean(List<Component> components, int reward) =>
            RewardStructure.Mean(components.ConvertAll(component => (component.Rewards[reward], component.Count)), parameters);
    }

    /// <param name="chain">The chain.</param>
    /// <param name="trajectory">Its outputs are the chain's states.</param>
    /// <param name="report">Told the share of the work that is done.</param>
    public (ChainRewards ChainRewards, long Copies) RewardsOf(Chain chain, Trajectory trajectory, Action<double>? report)
    {
        double horizon = trajectory.Mesh[^1].Time;
        RewardOutputs[] outputs =
            Array.ConvertAll(ByReward, reward => new RewardOutputs(reward, chain, horizon, Output.OverStates));
        return (new ChainRewards(outputs, trajectory, chain.StateCount, report), Copies);
    }
}
