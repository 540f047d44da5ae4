using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models.Uncertainty;
using MssPinn.Reliability.Studies.Scope;

namespace MssPinn.Reliability;

/// <summary>The values of one uncertain parameter that a study covers: one side of its box.</summary>
public sealed class ParameterRange
{
    /// <summary>A normal or lognormal distribution is cut this many standard deviations from its median.</summary>
    internal const double Deviations = 4;

    private readonly bool logarithmic;

    internal ParameterRange(Parameter parameter)
    {
        (Name, Distribution) = (parameter.Name, parameter.Distribution!);
        if (Distribution is Distribution.Unbounded lognormal)
        {
            double factor = Math.Pow(lognormal.ErrorFactor, Deviations / StandardNormal.Quantile(0.95));
            (Min, Max, Excluded) = (lognormal.Median / factor, lognormal.Median * factor, 2 * StandardNormal.Below(-Deviations));
        }
        else if (Distribution is Distribution.Gaussian normal)
        {
            double reach = Deviations * normal.StandardDeviation;
            (Min, Max, Excluded) = (normal.Centre - reach, normal.Centre + reach, 2 * StandardNormal.Below(-Deviations));
            if (!(Min < Max && double.IsFinite(Max - Min)))
                throw new ModelException($"the standard deviation of {Names.Quote(Name)} is beyond the reach of a double.");
        }
        else if (Distribution is ShapedDistribution shaped)
        {
            Excluded = shaped is HistogramDistribution ? 0 : 2 * StandardNormal.Below(-Deviations);
            Min = Excluded == 0 ? shaped.Support.Low : shaped.Quantile(Excluded / 2);
            Max = Excluded == 0 ? shaped.Support.High : shaped.Quantile(1 - (Excluded / 2));
        }
        else
        {
            var bounded = (Distribution.Bounded)Distribution;
            (Min, Max, logarithmic) = (bounded.Min, bounded.Max, bounded.Logarithmic);
        }

        if (!double.IsFinite(Max) || (Distribution is Distribution.Unbounded && Min == 0))
            throw new ModelException($"the error factor of {Names.Quote(Name)} spreads it past the range of a double.");
        Value = Math.Clamp(parameter.Value, Min, Max);

        // Probabilities go as powers of the rates, so the logarithm is the better input whatever the distribution.
        HasLogScale = Min > 0;
        (double low, double high) = HasLogScale ? (Math.Log(Min), Math.Log(Max)) : (Min, Max);
        (Middle, HalfWidth) = ((low / 2) + (high / 2), (high / 2) - (low / 2));
    }

    /// <summary>The parameter's name.</summary>
    public string Name { get; }

    /// <summary>The least value covered.</summary>
    public double Min { get; }

    /// <summary>The greatest value covered.</summary>
    public double Max { get; }

    /// <summary>The probability of a value outside the range: zero unless the distribution is unbounded.</summary>
    public double Excluded { get; }

    /// <summary>The value that a single solve uses.</summary>
    internal readonly double Value;

    internal readonly Distribution Distribution;

    /// <summary>A network's input is the value, or its logarithm, less the middle and over the half width.</summary>
    internal readonly bool HasLogScale;

    internal readonly double Middle;

    internal readonly double HalfWidth;

    /// <summary>A limit that was printed with a dozen digits and read again still counts as inside.</summary>
    internal bool Contains(double value) => value >= Min - (1e-11 * Math.Abs(Min)) && value <= Max + (1e-11 * Math.Abs(Max));

    internal double InputOf(double value) => ((HasLogScale ? Math.Log(value) : value) - Middle) / HalfWidth;

    /// <summary>The value at a network's input, which runs from −1 to 1.</summary>
    internal double ValueAt(double input) => input switch
    {
        <= -1 => Min,
        >= 1 => Max,
        _ => Math.Clamp(HasLogScale ? Math.Exp(Middle + (HalfWidth * input)) : Middle + (HalfWidth * input), Min, Max),
    };

    /// <summary>The value below which a share of the distribution lies, given that it lies in the range.</summary>
    internal double Quantile(double share)
    {
        if (Distribution is Distribution.Bounded)
            return logarithmic ? ValueAt((2 * share) - 1) : double.Lerp(Min, Max, share);
        if (Distribution is ShapedDistribution shaped)
            return Math.Clamp(shaped.Quantile((Excluded / 2) + (share * (1 - Excluded))), Min, Max);
        double score = StandardNormal.Quantile((Excluded / 2) + (share * (1 - Excluded)));
        return Distribution is Distribution.Gaussian normal
            ? Math.Clamp(normal.Centre + (score * normal.StandardDeviation), Min, Max)
            : ValueAt(score / Deviations);
    }
}
