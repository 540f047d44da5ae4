using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Simulation;

/// <summary>
/// A state space whose parts never read each other. All that is random in one part's stay is drawn before the next part has its
/// turn, and the histories that a seed gives depend on that order.
/// </summary>
internal interface IIndependentParts
{
    /// <summary>Whether any delay leads to more than one state.</summary>
    bool HasBranches { get; }

    /// <summary>One part's share of <see cref="StateSpace.Start"/>.</summary>
    void Start(int part, IChance chance);

    /// <summary>One part's share of <see cref="StateSpace.Apply"/>.</summary>
    void Apply(int part, int epoch, IChance chance);

    /// <summary>Picks a delay's branch ahead of time, and gives the move that takes it.</summary>
    int Branch(int part, int move, IChance chance);
}
