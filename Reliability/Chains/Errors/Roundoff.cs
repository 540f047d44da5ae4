using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Chains.Errors;

/// <summary>What error bounds allow for rounding.</summary>
internal static class Roundoff
{
    /// <summary>The largest relative error of one operation on doubles.</summary>
    public const double Unit = 1.0 / (1L << 53);

    /// <summary>The most that rounding moves a distribution, in the 1-norm, when an event is applied to it.</summary>
    public static double Of(ChainEvent happening) =>
        (Math.Min(happening.Moves.EntryCount, 2 * happening.Moves.StateCount) + 3) * Unit;
}
