using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Models;

/// <summary>
/// What one copy of a chain earns under a reward structure of PRISM or Storm, or what it costs. Every component of a plant has
/// the same structures.
/// </summary>
/// <param name="name">Its name in results.</param>
/// <param name="perState">Earned in each state for each unit of time. The instant reward counts this alone.</param>
/// <param name="fromTransitions">What transitions, self-loops too, add to the cumulative reward.</param>
internal sealed class Reward(string name, double[] perState, IReadOnlyList<RewardFlow> fromTransitions)
{
    /// <summary>The name of the structure that holds a JSON model's costs.</summary>
    public const string Cost = "cost";

    public readonly string Name = name;
    public readonly double[] PerState = perState;
    public readonly IReadOnlyList<RewardFlow> FromTransitions = fromTransitions;

    /// <summary>Whether it is that structure. One of PRISM's may have the same name.</summary>
    public bool IsCost { get; init; }

    /// <summary>What each of the chain's delays earns when it ends a stay.</summary>
    public double[] FromDelays { get; init; } = [];

    /// <summary>One for each of the chain's events, or none at all.</summary>
    public IReadOnlyList<EventReward> FromEvents { get; init; } = [];
}

/// <summary>Transition rewards as earnings for each unit of time: the rate times each state's sum of weight × reward.</summary>
/// <param name="Rate">In terms of the parameters, and perhaps of time; 1 where the rates are plain numbers.</param>
/// <param name="PerState">One for each state.</param>
internal sealed record RewardFlow(Rate Rate, double[] PerState);

/// <summary>What an event earns each time that it happens.</summary>
/// <param name="Fixed">Whatever state it finds.</param>
/// <param name="PerState">The mean of what its moves earn, for each state that it may find.</param>
internal sealed record EventReward(double Fixed, double[] PerState);
