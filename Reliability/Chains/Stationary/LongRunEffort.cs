namespace MssPinn.Reliability.Chains.Stationary;

/// <summary>How much work a long-run solve may take.</summary>
/// <param name="Multiple">Of the default budget, which is a few seconds' work.</param>
/// <param name="Cancellation">Stops the work.</param>
internal readonly record struct LongRunEffort(int Multiple, CancellationToken Cancellation);
