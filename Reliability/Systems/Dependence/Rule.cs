using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Dependence;

/// <summary>One of a component's transitions, with the parameters' values in place.</summary>
/// <param name="from">The state that it leaves.</param>
/// <param name="to">Where it leads.</param>
/// <param name="description">How errors name it.</param>
/// <param name="location">Where errors point.</param>
internal sealed class Rule(int from, Branches to, string description, SourceLocation location)
{
    public readonly int From = from;
    public readonly Branches To = to;
    public readonly string Description = description;
    public readonly SourceLocation Location = location;

    /// <summary>Its place among its component's, which are in the order of the file.</summary>
    public int Index;

    /// <summary>Null for a delay, unless that is exponential and so has no memory.</summary>
    public StateRate? Rate { get; init; }

    /// <summary>Null for a rate, and for a delay of zero.</summary>
    public DelayLaw? Law { get; init; }

    public bool IsInstant => Rate is null && Law is null;

    /// <summary>Null if it always holds.</summary>
    public Expression? When { get; init; }

    /// <summary>The index of the crew that must be at work on the copy, or −1.</summary>
    public int Crew { get; init; } = -1;

    /// <summary>The index of the spare that the copy must have, or −1.</summary>
    public int Spare { get; init; } = -1;

    public double Cost { get; init; }

    /// <summary>Whether a branch back to its own state begins a new stay. That of a plain rate changes nothing.</summary>
    public bool Renews { get; init; }
}
