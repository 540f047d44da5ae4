using System.Runtime.InteropServices;
using MssPinn.Reliability.Simulation;
using MssPinn.Reliability.Simulation.Guided.Sampling;

namespace MssPinn.Reliability.Measures.MonteCarlo.Rare;

/// <summary>A mean over histories, with its 95% confidence interval.</summary>
/// <param name="mean">The mean.</param>
/// <param name="variance">That of the mean, over its square, which keeps the smallest probabilities from underflowing.</param>
/// <param name="grain">About what one history that bears on it adds to it.</param>
internal readonly struct Estimate(double mean, double variance, double grain)
{
    public double Mean { get; init; } = mean;
    public double Variance { get; init; } = variance;
    public double Grain { get; init; } = grain;

    /// <summary>
    /// A score interval, as for a count of rare events. It reaches further up where few histories bear on the mean.
    /// </summary>
    public ConfidenceInterval Interval
    {
        get
        {
            double shift = Moments.Z * Moments.Z * Grain / 2, half = double.Hypot(Moments.Z * Mean * Math.Sqrt(Variance), shift);
            return new(Math.Clamp(Mean + shift - half, 0, Mean), Mean + shift + half);
        }
    }

    /// <summary>The number of equal histories that would tell as much.</summary>
    public double EffectiveCount => Mean > 0 ? Mean / Grain : 0;

    public Gap GapOf(string key) => new(key, Mean > 0 ? Interval.ReachFrom(Mean) : 1, Mean);
}

/// <summary>The outages of all the histories of one guide, in the order of the histories.</summary>
/// <param name="series">Tells its random numbers from those of other samples.</param>
internal sealed class OutageSample(int series = 0)
{
    private readonly List<Outage[]> blocks = [];

    public int Series => series;

    public int Histories { get; private set; }

    public long Count { get; private set; }

    public IEnumerable<Outage> All => blocks.SelectMany(block => block);

    /// <param name="histories">Their number in all.</param>
    /// <param name="added">The outages of the new ones.</param>
    public void Extend(int histories, IEnumerable<List<Outage>> added)
    {
        Histories = histories;
        blocks.AddRange(added.Select(block => block.ToArray()));
        Count = blocks.Sum(block => (long)block.Length);
    }

    /// <summary>The sum in each history, where that is not zero.</summary>
    /// <param name="of">What an outage adds, before its weight.</param>
    /// <param name="histories">Only so many of the first are read.</param>
    public List<double> Sums(Func<Outage, double> of, int histories = int.MaxValue)
    {
        List<double> sums = [];
        int last = -1;
        foreach (Outage[] block in blocks.Where(block => block.Length > 0 && block[0].History < histories))
        {
            foreach (ref readonly Outage outage in block.AsSpan())
            {
                if (outage.History >= histories || outage.Weight * of(outage) is not (> 0 and var value))
                    continue;
                if (outage.History == last)
                    sums[^1] += value;
                else
                    sums.Add(value);
                last = outage.History;
            }
        }
        return sums;
    }

    public Estimate Mean(Func<Outage, double> of, int histories = int.MaxValue) =>
        Mean(CollectionsMarshal.AsSpan(Sums(of, histories)), Math.Min(histories, Histories));

    /// <param name="sums">Those that are not zero.</param>
    /// <param name="histories">The number of all.</param>
    public static Estimate Mean(ReadOnlySpan<double> sums, int histories)
    {
        double total = 0, squares = 0;
        foreach (double sum in sums)
            total += sum;
        foreach (double sum in sums)
            squares += sum / total * (sum / total);
        if (!(total > 0))
            return default;
        double mean = total / histories;
        return new(mean, Math.Max(0, (histories * squares) - 1) / Math.Max(1, histories - 1), mean * squares);
    }
}
