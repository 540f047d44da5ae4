using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Measures.Plants;
using MssPinn.Reliability.Measures.Rewards;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Systems;

namespace MssPinn.Reliability.Measures.MonteCarlo.Subjects;

/// <summary>One reward structure as histories need it: what a copy earns in each of the plant's slots.</summary>
internal sealed class SlotRewards
{
    private SlotRewards(Plant plant, RewardStructure[] byChain, List<EventEpoch> epochs, double horizon)
    {
        (PerSlot, Earning) = (new double[plant.SlotCount], new double[plant.SlotCount]);
        Delays = Array.ConvertAll(byChain, reward => reward.Delays);
        var payments = byChain.Select((reward, c) => reward.Payments(plant.Chains[c], horizon)).ToArray();
        Payments = [.. epochs.Select(_ => new List<(Unit, EventReward)>())];
        foreach (Unit unit in plant.Units)
        {
            RewardStructure reward = byChain[unit.Chain];
            reward.PerState.CopyTo(PerSlot, unit.FirstSlot);
            reward.Earning.CopyTo(Earning, unit.FirstSlot);
            Largest += unit.Count * Math.Max(Output.OverStates(reward.PerState).Scale, Output.OverStates(reward.Earning).Scale);
            foreach (RewardFlow flow in reward.Varying)
            {
                List<Instant> mesh = RewardStructure.MeshOf([flow], horizon);
                Varying.Add((unit, flow.PerState, new((time, rate) => rate[0] = time.ValueOf(flow.Rate), 1, mesh)));
            }
            foreach ((List<double> times, EventReward payment) in payments[unit.Chain])
            {
                foreach ((int epoch, _) in epochs.Index().Where(each => times.BinarySearch(each.Item.Times[0]) >= 0))
                    Payments[epoch].Add((unit, payment));
            }
        }
    }

    /// <inheritdoc cref="RewardStructure.PerState"/>
    public readonly double[] PerSlot;

    /// <inheritdoc cref="RewardStructure.Earning"/>
    public readonly double[] Earning;

    /// <summary>For each chain, what each of its delays earns when it ends.</summary>
    public readonly double[][] Delays;

    /// <summary>The most that the chains can earn in a unit of time, at constant rates.</summary>
    public readonly double Largest;

    /// <summary>The transitions whose rates vary, each with the integral of its rate.</summary>
    public readonly List<(Unit Unit, double[] PerState, TimeIntegral Hazard)> Varying = [];

    /// <summary>For each epoch.</summary>
    public readonly List<(Unit Unit, EventReward Reward)>[] Payments;

    /// <summary>One for each reward structure.</summary>
    public static SlotRewards[] Of(Plant plant, List<EventEpoch> epochs, double horizon)
    {
        PlantRewards[] rewards = PlantRewards.Of(plant);
        var lists = new SlotRewards[rewards[0].ByReward.Length];
        for (int reward = 0; reward < lists.Length; reward++)
            lists[reward] = new(plant, Array.ConvertAll(rewards, own => own.ByReward[reward]), epochs, horizon);
        return lists;
    }
}
