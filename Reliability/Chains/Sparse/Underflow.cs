using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace MssPinn.Reliability.Chains.Sparse;

/// <summary>
/// The far states of a long chain have denormal probabilities, on which some processors are a hundred times slower.
/// </summary>
internal static class Underflow
{
    private const double Tiny = 1e-130;

    /// <summary>
    /// Rounds what is below about 1e-146 to zero, so that even a square stays normal. Leaves values above 1e-113 alone.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Flush(Vector128<double> value) => value + Vector128.Create(Tiny) - Vector128.Create(Tiny);
}
