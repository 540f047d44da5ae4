using System.Runtime.CompilerServices;

namespace MssPinn.Engine.Backends.Simd.Vectors;

/// <summary>log(1 + eˣ) on vectors, as max(x, 0) + log(1 + e^−|x|), which neither overflows nor loses a small result.</summary>
internal static class Softplus<TV>
    where TV : unmanaged, ILanes<TV>
{
    [MethodImpl(Jit.Inline)]
    public static TV Of(TV x) => TV.Max(default, x) + LogOnePlus(Decay(x));

    /// <summary>The same, with its first and second derivatives.</summary>
    [MethodImpl(Jit.Inline)]
    public static TV Of(TV x, out TV first, out TV second)
    {
        // The step is 1 for a positive x. Where x is too small for that, the decay is 1 itself.
        TV one = TV.Of(1), decay = Decay(x), step = TV.Min(one, x * TV.Of(1e30));
        TV share = one / (one + decay);
        first = TV.Max(step, decay) * share;
        second = decay * share * share;
        return TV.Max(default, x) + LogOnePlus(decay);
    }

    [MethodImpl(Jit.Inline)]
    private static TV Decay(TV x) => Exponential<TV>.OfNegative(TV.Min(-x, x));

    /// <summary>For x in [0, 1]: the series of 2·atanh(s), whose terms fall ninefold, since s is at most a third.</summary>
    [MethodImpl(Jit.Inline)]
    private static TV LogOnePlus(TV x)
    {
        TV s = x / (TV.Of(2) + x), square = s * s;
        TV sum = TV.Of(2.0 / 13);
        if (!TV.IsSingle)
        {
            TV tail = TV.Of(2.0 / 33);
            for (int power = 31; power > 13; power -= 2)
                tail = TV.MultiplyAdd(square, tail, TV.Of(2.0 / power));
            sum = TV.MultiplyAdd(square, tail, sum);
        }

        sum = TV.MultiplyAdd(square, TV.MultiplyAdd(square, sum, TV.Of(2.0 / 11)), TV.Of(2.0 / 9));
        sum = TV.MultiplyAdd(square, TV.MultiplyAdd(square, sum, TV.Of(2.0 / 7)), TV.Of(2.0 / 5));
        return s * TV.MultiplyAdd(square, TV.MultiplyAdd(square, sum, TV.Of(2.0 / 3)), TV.Of(2));
    }
}
