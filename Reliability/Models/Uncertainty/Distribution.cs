using MssPinn.Reliability.Expressions;
using static System.FormattableString;

namespace MssPinn.Reliability;

/// <summary>The uncertainty of a parameter.</summary>
public abstract class Distribution
{
    private protected Distribution()
    {
    }

    /// <summary>The median: the value for a single solve where none is given.</summary>
    internal abstract double Centre { get; }

    /// <summary>Every value between two limits is equally likely.</summary>
    /// <exception cref="ModelException">The limits are not finite and increasing.</exception>
    public static Distribution Uniform(double min, double max) =>
        double.IsFinite(max - min) && min < max
            ? new Bounded(min, max, logarithmic: false)
            : throw new ModelException(Invariant($"a uniform distribution needs min < max, not {min} and {max}."));

    /// <summary>The logarithm is uniform between those of two positive limits.</summary>
    /// <exception cref="ModelException">The limits are not positive, finite and increasing.</exception>
    public static Distribution LogUniform(double min, double max) =>
        min > 0 && min < max && double.IsFinite(max)
            ? new Bounded(min, max, logarithmic: true)
            : throw new ModelException(Invariant($"a loguniform distribution needs 0 < min < max, not {min} and {max}."));

    /// <summary>The logarithm is normal.</summary>
    /// <param name="median">The 50th percentile.</param>
    /// <param name="errorFactor">The 95th percentile over the median.</param>
    /// <exception cref="ModelException">The median is not positive, or the factor is not above 1.</exception>
    public static Distribution LogNormal(double median, double errorFactor) =>
        median > 0 && errorFactor > 1 && double.IsFinite(median * errorFactor)
            ? new Unbounded(median, errorFactor)
            : throw new ModelException(Invariant(
                $"a lognormal distribution needs a positive value and an errorFactor above 1, not {median} and {errorFactor}."));

    /// <summary>The normal distribution. A study covers four standard deviations each way.</summary>
    /// <exception cref="ModelException">The standard deviation is not positive, or a number is not finite.</exception>
    public static Distribution Normal(double mean, double standardDeviation) =>
        standardDeviation > 0 && double.IsFinite(Math.Abs(mean) + standardDeviation)
            ? new Gaussian(mean, standardDeviation)
            : throw new ModelException(Invariant(
                $"a normal distribution needs a value and a standardDeviation above 0, not {mean} and {standardDeviation}."));

    /// <summary>The distribution in words, such as "uniform from 1 to 2".</summary>
    public abstract override string ToString();

    /// <summary>Whether a parameter with this distribution can be declared with this value.</summary>
    internal abstract bool Admits(double value);

    /// <summary>The distribution of a parameter that has been given another value. Limits stay where they are.</summary>
    internal virtual Distribution Around(double value) => this;

    internal sealed class Bounded(double min, double max, bool logarithmic) : Distribution
    {
        public double Min => min;

        public double Max => max;

        public bool Logarithmic => logarithmic;

        internal override double Centre => logarithmic ? Math.Sqrt(min) * Math.Sqrt(max) : min + (max - min) / 2;

        public override string ToString() =>
            $"{(logarithmic ? "loguniform" : "uniform")} from {FormulaText.Of(min)} to {FormulaText.Of(max)}";

        internal override bool Admits(double value) => value >= min && value <= max;
    }

    /// <summary>The lognormal distribution.</summary>
    /// <param name="median">The 50th percentile.</param>
    /// <param name="errorFactor">The 95th over it.</param>
    /// <param name="valueOverMedian">1, unless its parameter's value is the mean, as in a fault tree.</param>
    internal sealed class Unbounded(double median, double errorFactor, double valueOverMedian = 1) : Distribution
    {
        public double Median => median;

        public double ErrorFactor => errorFactor;

        internal override double Centre => median;

        public override string ToString() => $"lognormal with error factor {FormulaText.Of(errorFactor)}";

        internal override bool Admits(double value) => value == median * valueOverMedian;

        internal override Distribution Around(double value) =>
            value > 0 ? new Unbounded(value / valueOverMedian, errorFactor, valueOverMedian) : this;
    }

    /// <summary>The normal distribution.</summary>
    internal sealed class Gaussian(double mean, double standardDeviation) : Distribution
    {
        public double StandardDeviation => standardDeviation;

        internal override double Centre => mean;

        public override string ToString() => $"normal with standard deviation {FormulaText.Of(standardDeviation)}";

        internal override bool Admits(double value) => value == mean;

        internal override Distribution Around(double value) => new Gaussian(value, standardDeviation);
    }
}
