using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Measures.Rewards;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Systems;

namespace MssPinn.Reliability.Measures.Plants;

/// <summary>The reward structures of the copies of one distinct chain. They are alike, so each has their mean cost.</summary>
/// <param name="ByReward">One for each reward structure.</param>
/// <param name="Copies">How many the plant has, in all its components.</param>
internal sealed record PlantRewards(RewardStructure[] ByReward, long Copies)
{
    /// <summary>The indices of those components.</summary>
    public int[] Users { get; private init; } = [];

    /// <summary>If they are a group, which then counts as one copy.</summary>
    public ComponentGroup? Group { get; private init; }

    /// <summary>One for each of a plant's distinct chains.</summary>
    public static PlantRewards[] Of(Plant plant)
    {
        Dictionary<string, double> parameters = plant.Model.ParameterValues();
        IReadOnlyList<Component> all = plant.Model.Components;
        List<int>[] users = [.. plant.Chains.Select(_ => new List<int>())];
        for (int c = 0; c < all.Count; c++)
            users[plant.Units[plant.UnitOf[c]].Chain].Add(c);
        return Array.ConvertAll(users, own => plant.Units[plant.UnitOf[own[0]]].Group is ComponentGroup group
            ? new PlantRewards([RewardStructure.Mean([(group.AllCosts, 1)], parameters)], 1) { Users = [.. own], Group = group }
            : new([.. all[own[0]].Rewards.Select((_, r) => Mean(own, r))], own.Sum(c => (long)all[c].Count))
            { Users = [.. own] });

        RewardStructure Mean(List<int> components, int reward) =>
            RewardStructure.Mean(components.ConvertAll(c => (all[c].Rewards[reward], all[c].Count)), parameters);
    }

    /// <summary>
    /// With a reward structure for each of the <see cref="Users"/>: the costs of one of its copies, or in a group of all.
    /// </summary>
    public PlantRewards ByUser(Model model)
    {
        Dictionary<string, double> parameters = model.ParameterValues();
        IEnumerable<Reward> own = Group?.Costs ?? Users.Select(c => model.Components[c].Rewards[0]);
        return this with { ByReward = [.. own.Select(reward => RewardStructure.Mean([(reward, 1)], parameters))] };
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
