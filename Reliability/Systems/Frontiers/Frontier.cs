namespace MssPinn.Reliability.Systems.Frontiers;

/// <summary>
/// All that the links behind a sweep mean for those ahead, as a row of words that is zero before the first link. Pasts that
/// mean the same should give the same row. Capacities and flows are in the units of a <see cref="FlowScale"/>.
/// </summary>
internal abstract class Frontier
{
    /// <summary>In place of a flow that depends on the links ahead.</summary>
    public const long Open = -1;

    public abstract int Words { get; }

    /// <summary>Takes a state across the next link.</summary>
    /// <returns>The flow, if no link ahead can change it; otherwise <see cref="Open"/>.</returns>
    public abstract long Cross(int link, long capacity, Span<ulong> state);
}
