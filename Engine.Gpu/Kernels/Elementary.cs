using ILGPU;
using ILGPU.Util;

namespace MssPinn.Engine.Gpu.Kernels;

/// <summary>
/// The functions that kernels need, from plain arithmetic, so that they are as accurate on one device as on another. For CUDA,
/// ILGPU's own are low-precision instructions in single, and its tanh is NaN for large arguments in double.
/// </summary>
internal static class Elementary
{
    /// <summary>Tests the bits, because ILGPU's OpenCL code gets some comparisons with NaN wrong.</summary>
    public static bool IsFinite(double x) => ((Interop.FloatAsInt(x) >> 52) & 0x7FF) != 0x7FF;

    /// <summary>From e²ˣ − 1, which keeps its relative accuracy near zero. It has no branch.</summary>
    public static T Tanh<T>(T x)
        where T : unmanaged, IReal<T>
    {
        T fraction = ReducedExpM1(Limit(x + x, 40), out T exponent);
        T scale = T.PowerOfTwo(exponent);
        T grown = (scale * fraction) + (scale - 1);
        return grown / (grown + 2);
    }

    public static T Exp<T>(T x)
        where T : unmanaged, IReal<T>
    {
        // The power is applied in two halves, so that the result overflows and underflows where it should.
        T fraction = ReducedExpM1(Limit(x, T.IsDouble ? 1100 : 160), out T exponent);
        T half = Round(exponent * 0.5);
        return (fraction + 1) * T.PowerOfTwo(half) * T.PowerOfTwo(exponent - half);
    }

    /// <summary>e^−|x|.</summary>
    public static T Decay<T>(T x)
        where T : unmanaged, IReal<T> => Exp(Utilities.Select(x > 0, x * -1, x));

    /// <summary>max(x, 0) + log(1 + e^−|x|), the logarithm by the series of 2·atanh(s), where s is at most a third.</summary>
    public static T Softplus<T>(T x)
        where T : unmanaged, IReal<T>
    {
        T decay = Decay(x), s = decay / (decay + 2), sum = 0;
        for (int power = T.IsDouble ? 33 : 15; power > 0; power -= 2)
            sum = (sum * s * s) + (2.0 / power);
        return Utilities.Select<T>(x > 0, x, 0) + (s * sum);
    }

    /// <summary>Of x + quarterTurns·π/2. Beyond a million radians the error grows to that of rounding x.</summary>
    public static void SinCos(double x, int quarterTurns, out double sin, out double cos)
    {
        // π/2 in three parts, the first two short enough for their products to be exact.
        double quarters = Round<Real64>(x * (2 / Math.PI)).Wide;
        double r = x - (quarters * 1.57079632673412561417) - (quarters * 6.07710050630396597660e-11)
            - (quarters * 2.02226624879595063154e-21);
        double s = 1, c = 1;
        for (int k = 18; k > 0; k -= 2)
        {
            s = 1 - (s * r * r / (k * (k + 1)));
            c = 1 - (c * r * r / (k * (k - 1)));
        }

        s *= r;
        int quadrant = (int)(long)quarters + quarterTurns;
        sin = Utilities.Select((quadrant & 1) == 0, s, c) * (1 - (quadrant & 2));
        cos = Utilities.Select((quadrant & 1) == 0, c, s) * (1 - ((quadrant + 1) & 2));
    }

    /// <summary>Splits eˣ as 2^exponent·(1 + result).</summary>
    private static T ReducedExpM1<T>(T x, out T exponent)
        where T : unmanaged, IReal<T>
    {
        // ln 2 in two parts, the first short enough for its product to be exact.
        exponent = Round(x * 1.4426950408889634);
        T r = x - (exponent * 0.693145751953125) - (exponent * 1.4286068203094173e-6);

        // Taylor's series, to where its remainder at |r| = ½ ln 2 is below the rounding error.
        T sum = 1.0 / 5040;
        if (T.IsDouble)
        {
            T tail = (1.0 / 39916800) + (r * ((1.0 / 479001600) + (r * (1.0 / 6227020800))));
            sum += r * ((1.0 / 40320) + (r * ((1.0 / 362880) + (r * ((1.0 / 3628800) + (r * tail))))));
        }

        sum = (1.0 / 24) + (r * ((1.0 / 120) + (r * ((1.0 / 720) + (r * sum)))));
        return r + (r * r * (0.5 + (r * ((1.0 / 6) + (r * sum)))));
    }

    /// <summary>Adding a number whose last bit is worth 1 rounds the fraction away.</summary>
    private static T Round<T>(T x)
        where T : unmanaged, IReal<T>
    {
        T shift = T.IsDouble ? 3L << 51 : 3 << 22;
        return x + shift - shift;
    }

    /// <summary>Clamps to ±limit, and lets NaN through.</summary>
    private static T Limit<T>(T x, double limit)
        where T : unmanaged, IReal<T>
    {
        T capped = Utilities.Select<T>(x > limit, limit, x);
        return Utilities.Select<T>(capped < -limit, -limit, capped);
    }
}
