using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Models;

/// <summary>What stands in place of a chain that is too large to list. It can be simulated, and nothing else.</summary>
/// <param name="newSpace">Makes a state space for one thread.</param>
/// <param name="reason">Which limit it exceeds, such as "the model has more than 3,000,000 states".</param>
/// <param name="location">Where errors point.</param>
internal sealed class Unexplored(Func<StateSpace> newSpace, string reason, SourceLocation location)
{
    public readonly Func<StateSpace> NewSpace = newSpace;
    public readonly string Reason = reason;
    public readonly SourceLocation Location = location;

    /// <summary>For whatever needs the states.</summary>
    public ModelException Refusal() => Limits.Exceeded(
        Location, $"{Reason}, so it can only be simulated, as a solve by {Mention.MonteCarlo} or {Mention.Auto} does");
}
