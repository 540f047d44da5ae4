using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Models.Uncertainty;
using static System.FormattableString;

namespace MssPinn.Reliability.Formats.OpenPsa;

/// <summary>Reads a random deviate as its mean and its distribution.</summary>
internal static class Deviates
{
    private const double UsualLevel = 0.95;

    public static readonly string[] Kinds =
        ["uniform-deviate", "normal-deviate", "lognormal-deviate", "gamma-deviate", "beta-deviate", "histogram"];

    /// <param name="tag">The deviate.</param>
    /// <param name="valueOf">The value of an argument within an element.</param>
    public static (double Mean, Distribution Distribution) Read(Tag tag, Func<Tag, Tag, double> valueOf)
    {
        if (tag.Kind == "histogram")
            return Histogram(tag, valueOf);
        double[] x = [.. tag.Arguments(2, tag.Kind == "lognormal-deviate" ? 3 : 2).ConvertAll(own => valueOf(own, tag))];
        return (tag.Kind, x) switch
        {
            ("uniform-deviate", [var min, var max]) when min < max && double.IsFinite(max - min) =>
                ((min + max) / 2, Distribution.Uniform(min, max)),
            ("normal-deviate", [var mean, > 0 and var deviation]) => (mean, Distribution.Normal(mean, deviation)),
            ("lognormal-deviate", [> 0 and var mean, > 1 and var factor, > 0.5 and < 1 and var level]) =>
                Lognormal(mean, Math.Log(factor) / NormalScore(level)),
            ("lognormal-deviate", [var mu, > 0 and var sigma]) => Lognormal(Math.Exp(mu + (sigma * sigma / 2)), sigma),
            ("gamma-deviate", [> 0 and <= 1e6 and var shape, > 0 and var scale]) =>
                (shape * scale, new GammaDistribution(shape, scale)),
            ("beta-deviate", [> 0 and <= 1e9 and var a, > 0 and <= 1e9 and var b]) => (a / (a + b), new BetaDistribution(a, b)),
            _ => throw tag.Error(
                $"<{tag.Kind}> needs {Needs(tag.Kind)}, not {string.Join(", ", x.Select(own => Invariant($"{own}")))}."),
        };
    }

    private static double NormalScore(double level) =>
        Math.Log(new DelayLaw(LawKind.LogNormal, Shape: 1, Scale: 1).PastOnsetAt(Math.Log(1 - level)));

    private static string Needs(string kind) => kind switch
    {
        "uniform-deviate" => "a lower limit and a higher one",
        "normal-deviate" => "a mean and a standard deviation above zero",
        "lognormal-deviate" =>
            "a mean above zero, an error factor above 1 and a level between 0.5 and 1, or else mu and a sigma above zero",
        _ => "two numbers above zero, of a moderate size",
    };

    private static (double, Distribution) Lognormal(double mean, double sigma)
    {
        double overMedian = Math.Exp(sigma * sigma / 2);
        return (mean, new Distribution.Unbounded(mean / overMedian, Math.Exp(sigma * NormalScore(UsualLevel)), overMedian));
    }

    private static (double, Distribution) Histogram(Tag tag, Func<Tag, Tag, double> valueOf)
    {
        List<double> edges = [valueOf(tag.Arguments(2)[0], tag)], weights = [];
        foreach (Tag bin in tag.Children[1..])
        {
            edges.Add(valueOf(bin.Kind == "bin" ? bin.Arguments(2, 2)[0] : throw bin.Error("a histogram has <bin> here."), tag));
            weights.Add(valueOf(bin.Children[1], tag));
            if (edges[^1] <= edges[^2] || weights[^1] < 0)
                throw bin.Error("a <bin> needs an upper limit above the one before it, and a weight of zero or more.");
        }
        double total = weights.Sum() is > 0 and var sum ? sum : throw tag.Error("the weights of a histogram are all zero.");
        double mean = weights.Select((weight, bin) => weight / total * (edges[bin] + edges[bin + 1]) / 2).Sum();
        return (mean, new HistogramDistribution([.. edges], [.. weights.Select(weight => weight / total)]));
    }
}
