using System.Runtime.Intrinsics;
using MssPinn.Reliability.Chains.Matrices;

namespace MssPinn.Reliability.Chains.Stationary;

/// <summary>
/// What the cycles between returns to one state earn, for each unit of time spent in it, by Gauss–Seidel sweeps that stop when a
/// lower and an upper bound agree. Each sweep adds what paths earn in their next few steps. What they have yet to earn is the
/// probability that they are still under way, times a number that lies between the least and the greatest ratio of earnings to
/// arrivals over all states.
/// </summary>
internal sealed class CycleSweeps
{
    private const double Tolerance = 1e-10;
    private const int SweepsBetweenTests = 4;

    // Bounds that do not halve their distance in so many sweeps would take thousands to meet.
    private const int SweepsToHalve = 100;

    // So many cost about what another method does. Past them, sweeps are slow unless they are at least half way.
    private const int FirstSweeps = 1_000;

    // Lanes 0 and 1 are the two earnings.
    private const int Arrived = 2, UnderWay = 3;

    private readonly RateMatrix rates;
    private readonly int home;
    private readonly List<int> order;
    private readonly int[] rowStarts, targets;
    private readonly double[] chances, starts, arrivals;
    private readonly Vector256<double>[] latest, sums;
    private Vector256<double> atHome;

    public CycleSweeps(RateMatrix rates, int home)
    {
        (this.rates, this.home) = (rates, home);

        // States nearest to home come first, so that one sweep follows a path all the way there.
        var leadsHome = new bool[rates.StateCount];
        leadsHome[home] = true;
        order = Reachable.InOrder(leadsHome, [rates.Transposed])[1..];
        var places = new int[rates.StateCount];
        for (int i = 0; i < order.Count; i++)
            places[order[i]] = i;

        (rowStarts, targets, chances) = (new int[order.Count + 1], new int[rates.EntryCount], new double[rates.EntryCount]);
        (starts, arrivals) = (new double[order.Count], new double[order.Count]);
        (latest, sums) = (new Vector256<double>[order.Count], new Vector256<double>[order.Count]);
        for (int i = 0, count = 0; i < order.Count; rowStarts[++i] = count)
        {
            int state = order[i];
            for (int k = rates.RowStarts[state]; k < rates.RowStarts[state + 1]; k++)
            {
                if (rates.Columns[k] == home)
                    arrivals[i] = rates.Values[k];
                else
                    (targets[count], chances[count++]) = (places[rates.Columns[k]], rates.Values[k] / rates.RowSums[state]);
            }
        }
        for (int k = rates.RowStarts[home]; k < rates.RowStarts[home + 1]; k++)
            starts[places[rates.Columns[k]]] = rates.Values[k];
    }

    /// <summary>Begins on two earnings, neither of them negative.</summary>
    public void Start(double[] first, double[] second)
    {
        atHome = Vector256.Create(first[home], second[home], 0, 0);
        Array.Fill(latest, Vector256.Create(0, 0, 0, 1.0));
        for (int i = 0; i < order.Count; i++)
        {
            int state = order[i];
            Vector256<double> ofStay = Vector256.Create(first[state], second[state], arrivals[i], 0) / rates.RowSums[state];
            sums[i] = latest[i] = ofStay + Onward(i);
        }
    }

    /// <returns>The two earnings, or null if so many more sweeps do not settle them.</returns>
    public (double First, double Second)? Run(long sweeps, bool stopsIfSlow, CancellationToken cancellation)
    {
        double earlierGap = double.PositiveInfinity;
        for (long done = SweepsBetweenTests; done <= sweeps; done += SweepsBetweenTests)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int sweep = 0; sweep < SweepsBetweenTests; sweep++)
                Sweep();
            (Vector256<double> low, Vector256<double> high) = Bounds();
            double gap = Math.Max(Gap(low[0], high[0]), Gap(low[1], high[1]));
            if (gap <= Tolerance)
                return ((low[0] + high[0]) / 2, (low[1] + high[1]) / 2);
            if (stopsIfSlow && done % SweepsToHalve == 0)
            {
                double sweepsLeft = SweepsToHalve * Math.Log(gap / Tolerance) / Math.Log(earlierGap / gap);
                if (gap > earlierGap / 2 || (done >= FirstSweeps && !(sweepsLeft <= done)))
                    return null;
                earlierGap = gap;
            }
        }
        return null;
    }

    private static double Gap(double low, double high) => high == low ? 0 : (high - low) / low;

    private void Sweep()
    {
        for (int i = 0; i < latest.Length; i++)
            sums[i] += latest[i] = Onward(i);
    }

    private Vector256<double> Onward(int i)
    {
        Vector256<double> sum = Vector256<double>.Zero;
        for (int k = rowStarts[i], end = rowStarts[i + 1]; k < end; k++)
            sum += chances[k] * latest[targets[k]];

        // Denormal numbers would slow a sweep a hundredfold.
        return sum & Vector256.GreaterThan(sum, Vector256.Create(1e-280));
    }

    // The ratios of the sums bound the rest well where paths end soon, and those of the latest terms where they mix soon.
    private (Vector256<double> Low, Vector256<double> High) Bounds()
    {
        Vector256<double> lowOfSums = Vector256.Create(double.PositiveInfinity), lowOfLatest = lowOfSums, earned = atHome;
        Vector256<double> highOfSums = Vector256<double>.Zero, highOfLatest = highOfSums;
        double underWay = 0;
        for (int i = 0; i < latest.Length; i++)
        {
            Vector256<double> ofSums = sums[i] / sums[i][Arrived], ofLatest = latest[i] / latest[i][Arrived];
            (lowOfSums, highOfSums) = (Vector256.Min(lowOfSums, ofSums), Vector256.Max(highOfSums, ofSums));
            if (latest[i][UnderWay] > 0 || latest[i][Arrived] > 0)
                (lowOfLatest, highOfLatest) = (Vector256.Min(lowOfLatest, ofLatest), Vector256.Max(highOfLatest, ofLatest));
            earned += starts[i] * sums[i];
            underWay += starts[i] * latest[i][UnderWay];
        }
        if (underWay == 0)
            return (earned, earned);

        // A ratio of 0/0 spoils its own pair of bounds, and leaves the other.
        return (
            earned + (underWay * Vector256.MaxNumber(lowOfSums, lowOfLatest)),
            earned + (underWay * Vector256.MinNumber(highOfSums, highOfLatest)));
    }
}
