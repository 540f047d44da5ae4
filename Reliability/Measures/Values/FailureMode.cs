using MssPinn.Reliability.Chains.Errors;

namespace MssPinn.Reliability.Measures.Values;

/// <summary>A kind of failure: a down state, or a label of the load options. Labels may overlap.</summary>
internal sealed class FailureMode(string name, int[] states)
{
    public readonly string Name = name;
    public readonly int[] States = states;
}

/// <summary>What the first failure is, and what comes before it. A part that was not found is null.</summary>
internal sealed record FailureFindings
{
    public IReadOnlyList<FailureMode> Modes { get; init; } = [];

    /// <summary>For each mode, the probability that the first failure is of it and has happened by a time.</summary>
    public Func<double, double[]>? ByTime { get; init; }

    public Bounded[]? Eventually { get; init; }

    /// <summary>The expected time in each up state.</summary>
    public (string State, Bounded Time)[]? Times { get; init; }

    /// <summary>What each reward structure earns.</summary>
    public Bounded[]? Rewards { get; init; }
}
