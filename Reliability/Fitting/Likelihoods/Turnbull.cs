using MssPinn.Reliability.Fitting.Reading;

namespace MssPinn.Reliability.Fitting.Likelihoods;

/// <summary>
/// Turnbull's estimate of survival from lives that are known only to end in intervals. Each failure is shared among the cells of
/// its interval as the estimate so far would have it, and the product-limit estimate of those shares is the next.
/// </summary>
internal static class Turnbull
{
    private const int MostRounds = 2000;
    private const double Tolerance = 1e-7;

    /// <returns>The times at which it is determined, from 0, and its value at each.</returns>
    public static (double[] Times, double[] Survival) Estimate(LifetimeRecord[] lives)
    {
        double[] times = [.. lives.SelectMany(life => new[] { life.Entry, life.From, life.Time }).Append(0).Distinct().Order()];
        int At(double time) => Array.BinarySearch(times, time);

        // Cell j ends at time j. Those who join or leave at that time count from the next cell.
        var joining = new double[times.Length];
        var failures = new List<(int After, int By, int Count)>();
        foreach (LifetimeRecord life in lives.Where(life => life.Entry < life.Time))
        {
            joining[At(life.Entry)] += life.Count;
            if (life.Failed)
                failures.Add((life.IsInterval ? At(life.From) : At(life.Time) - 1, At(life.Time), life.Count));
            else
                joining[At(life.Time)] -= life.Count;
        }

        double[] survival = [.. times.Select((_, j) => 1 - ((double)j / times.Length))];
        double change = 1;
        for (int round = 0; round < MostRounds && change > Tolerance; round++)
            change = Improve(survival, joining, failures);
        return (times, survival);
    }

    /// <returns>The largest change.</returns>
    private static double Improve(double[] survival, double[] joining, List<(int After, int By, int Count)> failures)
    {
        // Failures for each unit of probability, as steps from one cell to the next.
        var steps = new double[survival.Length + 1];
        foreach ((int after, int by, int count) in failures)
        {
            double probability = survival[after] - survival[by];
            if (probability <= 0)
                continue;
            steps[after + 1] += count / probability;
            steps[by + 1] -= count / probability;
        }

        double density = 0, atRisk = 0, before = survival[0], change = 0;
        for (int j = 1; j < survival.Length; j++)
        {
            density += steps[j];
            atRisk += joining[j - 1];
            double ended = density * (before - survival[j]);
            before = survival[j];
            survival[j] = survival[j - 1] * (atRisk > Tolerance ? Math.Clamp(1 - (ended / atRisk), 0, 1) : 1);
            atRisk -= ended;
            change = Math.Max(change, Math.Abs(survival[j] - before));
        }
        return change;
    }
}
