namespace MssPinn.Reliability.Chains.Runs;

/// <summary>Why a chain is solved. Saved files hold these names, so they never change.</summary>
internal enum ChainRole
{
    /// <summary>For the probabilities of its states.</summary>
    States,

    /// <summary>For reliability: its down states are never left.</summary>
    FirstFailure,

    /// <summary>The same over every combination of a plant's states, for its modes of failure.</summary>
    FailureModes,
}

/// <summary>Tells apart the chains that are solved for one model.</summary>
/// <param name="Role">Why it is solved.</param>
/// <param name="Component">The first of the components that share it, or null for a chain of the whole system.</param>
internal readonly record struct ChainKey(ChainRole Role, string? Component = null)
{
    /// <summary>How progress and notes name it.</summary>
    public override string ToString() =>
        Component is not null ? $"component {Component}" : Role == ChainRole.States ? "states"
        : Role == ChainRole.FirstFailure ? "reliability" : "failure modes";
}
