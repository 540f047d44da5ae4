using System.Numerics.Tensors;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Structures;

namespace MssPinn.Reliability.Systems;

/// <summary>Components that depend on each other, as one chain.</summary>
/// <param name="name">What notes and saved files call it.</param>
/// <param name="components">The indices of its members in the model, in increasing order.</param>
/// <param name="chain">Their joint chain.</param>
/// <param name="read">
/// For a member and one of its states, how many of its copies are there in each state of the chain. For a member and
/// <see cref="Node.Performance"/>, the summed performance of its copies.
/// </param>
internal sealed class ComponentGroup(string name, int[] components, Chain chain, Func<int, int, double[]> read)
{
    public readonly string Name = name;
    public readonly int[] Components = components;
    public readonly Chain Chain = chain;
    public readonly Func<int, int, double[]> Read = read;

    private Reward? allCosts;

    /// <summary>The sum of <see cref="Costs"/>.</summary>
    public Reward AllCosts => allCosts ??= new(
        Reward.Cost, Sum(Costs.Select(own => own.PerState)), [.. Costs.SelectMany(own => own.FromTransitions)])
    {
        FromEvents = [.. Chain.Events.Select((_, e) => new EventReward(0, Sum(Costs.Select(own => own.FromEvents[e].PerState))))],
    };

    /// <summary>For each member, the costs of all its copies, over the group's chain. Empty if the model has none.</summary>
    public IReadOnlyList<Reward> Costs { get; init; } = [];

    /// <summary>For each member, what its delays of zero are expected to cost at time zero.</summary>
    public IReadOnlyList<double> CostsAtStart { get; init; } = [];

    /// <summary>By their places in the model, with the members at work and the jobs beyond them in each state.</summary>
    public IReadOnlyList<(int Crew, double[] Busy, GroupQueue Queue)> Crews { get; init; } = [];

    /// <summary>By their places in the model, with the copies that lack one in each state.</summary>
    public IReadOnlyList<(int Spare, GroupQueue Queue)> Spares { get; init; } = [];

    private double[] Sum(IEnumerable<double[]> vectors)
    {
        var sum = new double[Chain.StateCount];
        foreach (double[] vector in vectors)
            TensorPrimitives.Add(sum, vector, sum);
        return sum;
    }
}

/// <summary>The jobs of a crew, or the orders for a spare, over a group's chain.</summary>
internal sealed class GroupQueue(double[] waiting, Reward arrivals, double arrivalsAtStart)
{
    /// <summary>How many wait in each state.</summary>
    public double[] Waiting => waiting;

    /// <summary>Pays 1 for each that arises, whether it must wait or not.</summary>
    public Reward Arrivals => arrivals;

    public double ArrivalsAtStart => arrivalsAtStart;
}
