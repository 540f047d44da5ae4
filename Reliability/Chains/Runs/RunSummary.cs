using MssPinn.Reliability.Chains.Errors;

namespace MssPinn.Reliability.Chains.Runs;

/// <summary>How the solve of one chain went.</summary>
internal sealed record RunSummary
{
    public required SolveStatus Status { get; init; }

    /// <summary>
    /// The most that the distribution can be from the truth, in the 1-norm, up to the horizon. Null if the method has none.
    /// </summary>
    public required double? ErrorBound { get; init; }

    /// <summary>A tighter bound for small probabilities, if the method has one.</summary>
    public RelativeBound? RelativeBound { get; init; }

    /// <summary>The error bound of the networks as training found them, if the method trains.</summary>
    public double? BoundBeforeTraining { get; init; }

    /// <summary>The method's own unit of work: training steps, fits, time steps or matrix products.</summary>
    public required long Iterations { get; init; }

    public string Backend { get; init; } = "simd";

    /// <summary>Whole sentences for the user. A solve that did not converge says what to try.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Each task's loss as the fit went on; empty for a classical method.</summary>
    public IReadOnlyList<LossCurve> Losses { get; init; } = [];
}
