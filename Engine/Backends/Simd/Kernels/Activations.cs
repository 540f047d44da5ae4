using System.Runtime.CompilerServices;
using MssPinn.Engine.Backends.Simd.Vectors;

namespace MssPinn.Engine.Backends.Simd.Kernels;

/// <summary>
/// tanh, softplus and softmax. The reverse rules of the first and last need only the result, so the forward pass may overwrite
/// its operand.
/// </summary>
internal static unsafe class Activations<TV>
    where TV : unmanaged, ILanes<TV>
{
    [MethodImpl(Jit.Kernel)]
    public static void Tanh(in Tile<TV> x, in Tile<TV> y, int vectors)
    {
        (int runs, nint length) = Runs(x, vectors);
        var tanh = HyperbolicTangent<TV>.Create();
        for (int run = 0; run < runs; run++)
        {
            TV* from = x.At(run), to = y.At(run);
            if (!x.HasTangent)
            {
                for (TV* end = from + length; from < end; from++, to++)
                    *to = tanh.Of(*from);
                continue;
            }

            for (TV* end = from + length; from < end; from += 2, to += 2)
            {
                TV value = tanh.Of(from[0]);
                to[0] = value;
                to[1] = from[1] * tanh.Slope(value);
            }
        }
    }

    /// <summary>Overwrites x̄, which may be the same memory as ȳ.</summary>
    [MethodImpl(Jit.Kernel)]
    public static void TanhReverse(in Tile<TV> y, in Tile<TV> yBar, in Tile<TV> xBar, int vectors)
    {
        (int runs, nint length) = Runs(y, vectors);
        var tanh = new HyperbolicTangent<TV>();
        for (int run = 0; run < runs; run++)
        {
            TV* result = y.At(run), from = yBar.At(run), to = xBar.At(run);
            if (!y.HasTangent)
            {
                for (nint i = 0; i < length; i++)
                    to[i] = from[i] * tanh.Slope(result[i]);
                continue;
            }

            for (TV* end = from + length; from < end; from += 2, to += 2, result += 2)
            {
                TV value = result[0], slope = tanh.Slope(value), tangentBar = from[1];
                to[0] = TV.MultiplyAdd(-(value + value), result[1] * tangentBar, slope * from[0]);
                to[1] = slope * tangentBar;
            }
        }
    }

    /// <summary>Writes y, which may be x, and keeps the dual number f′(x) if given memory for that slope.</summary>
    [MethodImpl(Jit.Kernel)]
    public static void Softplus(Tile<TV> x, Tile<TV> y, Tile<TV> slope, int vectors)
    {
        for (int j = 0; j < x.Width; j++)
        {
            for (int v = 0; v < vectors; v++)
            {
                DualLanes<TV> sum = x.Load(j, v);
                TV value = Softplus<TV>.Of(sum.Value, out TV first, out TV second);
                y.Store(j, v, new(value, first * sum.Tangent));
                if (slope.Start != null)
                    slope.Store(j, v, new(first, second * sum.Tangent));
            }
        }
    }

    [MethodImpl(Jit.Kernel)]
    public static void Softmax(Tile<TV> x, Tile<TV> y, int vectors)
    {
        for (int v = 0; v < vectors; v++)
        {
            TV largest = *x.At(0, v), sum = default, meanTangent = default;
            for (int j = 1; j < x.Width; j++)
                largest = TV.Max(largest, *x.At(j, v));
            for (int j = 0; j < x.Width; j++)
            {
                DualLanes<TV> logit = x.Load(j, v);
                TV exp = *y.At(j, v) = Exponential<TV>.OfNegative(logit.Value - largest);
                sum += exp;
                meanTangent = TV.MultiplyAdd(exp, logit.Tangent, meanTangent);
            }

            meanTangent /= sum;
            for (int j = 0; j < x.Width; j++)
            {
                TV share = *y.At(j, v) / sum;
                y.Store(j, v, new(share, share * (x.Load(j, v).Tangent - meanTangent)));
            }
        }
    }

    [MethodImpl(Jit.Kernel)]
    public static void SoftmaxReverse(Tile<TV> y, Tile<TV> yBar, Tile<TV> xBar, int vectors)
    {
        for (int v = 0; v < vectors; v++)
        {
            DualLanes<TV> mean = default;
            for (int j = 0; j < y.Width; j++)
                mean += y.Load(j, v) * yBar.LoadAdjoint(j, v);
            for (int j = 0; j < y.Width; j++)
                xBar.AddAdjoint(j, v, y.Load(j, v) * (yBar.LoadAdjoint(j, v) - mean));
        }
    }

    /// <summary>A full tile has no gaps between its rows, and is one long run.</summary>
    [MethodImpl(Jit.Inline)]
    private static (int Runs, nint Length) Runs(in Tile<TV> tile, int vectors) =>
        vectors * tile.Parts == tile.Stride ? (1, tile.Width * tile.Stride) : (tile.Width, vectors * tile.Parts);
}
