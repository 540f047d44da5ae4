namespace MssPinn.Reliability.Chains.Stationary;

/// <summary>How much work a long-run solve may take.</summary>
/// <param name="multiple">Of the default budget, which is a few seconds' work.</param>
/// <param name="cancellation">Stops the work.</param>
internal readonly struct LongRunEffort(int multiple, CancellationToken cancellation)
{
    public readonly int Multiple = multiple;
    public readonly CancellationToken Cancellation = cancellation;
}
