using MssPinn.Engine.Features;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.GaussNewton;

/// <summary>
/// The hidden layer's features at the places in a window where this thread last wanted them. They are nearly all the cost of
/// evaluating a small network, and a quadrature asks for the same places in every window and component. It changes no bit.
/// </summary>
internal static class RecentFeatures
{
    private const int SlotBits = 9;

    // 2⁶⁴ over the golden ratio, for Fibonacci hashing.
    private const ulong Scatter = 0x9E3779B97F4A7C15;

    [ThreadStatic]
    private static Slot[]? slots;

    /// <summary>The features at a time in a window. They hold until this thread asks again.</summary>
    public static ReadOnlySpan<double> At(OrthonormalTanhLayer layer, in WindowClock clock, Instant time)
    {
        double share = clock.ShareAt(time);
        ulong hash = BitConverter.DoubleToUInt64Bits(share + clock.Stretch) * Scatter;
        ref Slot slot = ref (slots ??= new Slot[1 << SlotBits])[hash >> (64 - SlotBits)];
        if (slot.Layer != layer || slot.Share != share || slot.Stretch != clock.Stretch)
        {
            slot = new(layer, clock.Stretch, share, slot.Layer == layer ? slot.Features : new double[layer.Width]);
            layer.Evaluate(clock.InputAt(time), slot.Features);
        }
        return slot.Features;
    }

    private readonly struct Slot(OrthonormalTanhLayer? layer, double stretch, double share, double[] features)
    {
        public readonly OrthonormalTanhLayer? Layer = layer;
        public readonly double Stretch = stretch;
        public readonly double Share = share;
        public readonly double[] Features = features;
    }
}
