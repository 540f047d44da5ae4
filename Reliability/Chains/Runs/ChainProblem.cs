namespace MssPinn.Reliability.Chains.Runs;

/// <summary>What a method is asked: each is a function from this to a <see cref="Trajectory"/>.</summary>
/// <param name="Chain">The chain.</param>
/// <param name="Horizon">Positive and finite.</param>
/// <param name="Readout">What to keep. Small outputs at the horizon should keep four digits, down to 1e-12.</param>
/// <param name="Options">Already validated.</param>
internal sealed record ChainProblem(Chain Chain, double Horizon, Readout Readout, MethodOptions Options)
{
    /// <summary>Which of the model's chains this is. No method needs it, but a saved answer is found by it.</summary>
    public ChainKey Key { get; init; }

    /// <summary>The user asked for no tolerance, so a method may go beyond the default where that costs little.</summary>
    public bool WantsAllDigits { get; init; }

    public IProgress<SolveProgress>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }
}
