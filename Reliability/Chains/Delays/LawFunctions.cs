using System.Numerics;

namespace MssPinn.Reliability.Chains.Delays;

/// <summary>
/// The logarithms of survival and density of each <see cref="LawKind"/>, for a positive time past the onset. They take any number
/// type, so dual numbers give their exact derivatives by the parameters. Neither tail loses its digits.
/// </summary>
internal static class LawFunctions
{
    // Below this many deviations the normal tail comes from its series, and loses less than a digit to the subtraction.
    private const double NormalSeriesLimit = 1.75;

    // From here on, five terms of Stirling's series are right to rounding.
    private const double StirlingStart = 20;

    // A series ends a little below the rounding of its sum, so that its derivative has converged too.
    private const double SeriesEnd = 1e-19;

    public static T LogSurvival<T>(LawKind kind, T shape, T scale, T past)
        where T : IFloatingPointIeee754<T> => LogSurvival(kind, shape, (past / scale, T.Log(past / scale)));

    /// <summary>The same for a time in units of the scale, whose logarithm may have more digits than it has itself.</summary>
    public static T LogSurvival<T>(LawKind kind, T shape, (T Value, T Log) x)
        where T : IFloatingPointIeee754<T> => kind switch
        {
            LawKind.Weibull => -T.Exp(shape * x.Log),
            LawKind.LogNormal => LogNormalTail(x.Log / shape),
            LawKind.Gamma => LogGammaTail(shape, x.Value),
            LawKind.Uniform when x.Value < T.One => LogOneMinus(x.Value),
            _ => T.NegativeInfinity,
        };

    /// <summary>The logarithm of the density times the time, which has no unit and so stays small in any.</summary>
    public static T LogDensityOfLog<T>(LawKind kind, T shape, T scale, T past)
        where T : IFloatingPointIeee754<T> => LogDensityOfLog(kind, shape, (past / scale, T.Log(past / scale)));

    public static T LogDensityOfLog<T>(LawKind kind, T shape, (T Value, T Log) x)
        where T : IFloatingPointIeee754<T> => kind switch
        {
            LawKind.Weibull => T.Log(shape) + (shape * x.Log) - T.Exp(shape * x.Log),
            LawKind.LogNormal => LogNormalDensity(x.Log / shape) - T.Log(shape),
            LawKind.Gamma => LogGammaKernel(shape, x.Value, StirlingError(shape)),
            LawKind.Uniform when x.Value <= T.One => x.Log,
            _ => T.NegativeInfinity,
        };

    private static T Of<T>(double value)
        where T : IFloatingPointIeee754<T> => T.CreateChecked(value);

    // The base library's LogP1 adds before it takes the logarithm.
    public static T LogOneMinus<T>(T x)
        where T : IFloatingPointIeee754<T> =>
        x > Of<T>(0.5) ? T.Log(T.One - x) : Of<T>(-2) * T.Atanh(x / (Of<T>(2) - x));

    private static T LogNormalDensity<T>(T z)
        where T : IFloatingPointIeee754<T> => Of<T>(-0.5) * ((z * z) + Of<T>(Math.Log(Math.Tau)));

    private static T LogNormalTail<T>(T z)
        where T : IFloatingPointIeee754<T>
    {
        T half = Of<T>(0.5);
        if (!(T.Abs(z) <= Of<T>(NormalSeriesLimit)))
        {
            T beyond = LogGammaTail(half, half * z * z) + T.Log(half);
            return z > T.Zero ? beyond : LogOneMinus(T.Exp(beyond));
        }

        T term = z, sum = z;
        for (int odd = 3; T.Abs(term) > Of<T>(SeriesEnd); odd += 2)
            sum += term *= z * z / Of<T>(odd);
        return T.Log(half - (T.Exp(LogNormalDensity(z)) * sum));
    }

    /// <summary>The upper incomplete gamma function, regularised.</summary>
    private static T LogGammaTail<T>(T shape, T x)
        where T : IFloatingPointIeee754<T> => LogGammaTail(shape, x, StirlingError(shape));

    /// <summary>The same with the shape's <see cref="StirlingError"/>, which is most of the work, known.</summary>
    public static T LogGammaTail<T>(T shape, T x, T stirlingError)
        where T : IFloatingPointIeee754<T>
    {
        if (!T.IsFinite(x))
            return T.NegativeInfinity;
        if (x < shape + T.One)
        {
            T term = T.One / shape, sum = term;
            for (T n = T.One; term > Of<T>(SeriesEnd) * sum; n++)
                sum += term *= x / (shape + n);
            return LogOneMinus(T.Exp(LogGammaKernel(shape, x, stirlingError)) * sum);
        }

        // Legendre's continued fraction, from a depth that suffices. For a whole shape it ends early, but its derivative does
        // not.
        T tail = T.Zero;
        int terms = (int)(20 + (120 / double.CreateChecked(x)) + (3 * Math.Sqrt(double.CreateChecked(shape))));
        for (int depth = terms; depth > 0; depth--)
            tail = Of<T>(depth) * (Of<T>(depth) - shape) / (x - shape + Of<T>((2 * depth) + 1) - tail);
        return LogGammaKernel(shape, x, stirlingError) - T.Log(x - shape + T.One - tail);
    }

    /// <summary>log(xᵏe⁻ˣ / Γ(k)), arranged so that its large terms cancel before they are rounded.</summary>
    private static T LogGammaKernel<T>(T shape, T x, T stirlingError)
        where T : IFloatingPointIeee754<T>
    {
        T ratio = x / shape;
        return (shape * (T.Log(ratio) - (ratio - T.One))) + (Of<T>(0.5) * T.Log(shape / T.Tau)) - stirlingError;
    }

    /// <summary>What Stirling's formula lacks of log Γ(k).</summary>
    public static T StirlingError<T>(T k)
        where T : IFloatingPointIeee754<T>
    {
        T sum = T.Zero;
        for (; k < Of<T>(StirlingStart); k++)
        {
            T twice = k + k + T.One;
            sum += (twice * T.Atanh(T.One / twice)) - T.One;
        }

        T series = T.Zero;
        foreach (double coefficient in (ReadOnlySpan<double>)[1.0 / 1188, -1.0 / 1680, 1.0 / 1260, -1.0 / 360, 1.0 / 12])
            series = (series / (k * k)) + Of<T>(coefficient);
        return sum + (series / k);
    }
}
