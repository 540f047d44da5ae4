using System.Diagnostics;
using MssPinn.Reliability;

namespace MssPinn.Benchmarks.Rare;

/// <summary>A solve's unreliability at the horizon, and what it cost.</summary>
/// <param name="Status">How it ended.</param>
/// <param name="Value">The estimate.</param>
/// <param name="Reach">That of its 95% interval, as a share of it.</param>
/// <param name="Histories">How many it drew.</param>
/// <param name="Seconds">Wall time.</param>
/// <param name="ProcessorSeconds">Over all threads.</param>
/// <param name="Megabytes">The most that the process has held.</param>
internal sealed record Trial(
    SolveStatus Status, double Value, double Reach, long Histories, double Seconds, double ProcessorSeconds, double Megabytes)
{
    /// <summary>The variance of one history, over the square of the mean.</summary>
    public double RelativeVariance => Histories * Math.Pow(Reach / 1.96, 2);

    /// <param name="load">Its time counts too.</param>
    /// <param name="options">How to solve.</param>
    /// <param name="cancellation">Stops the solve.</param>
    public static Trial Of(Func<Model> load, SolveOptions options, CancellationToken cancellation = default)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        long start = Stopwatch.GetTimestamp();
        Solution solution = load().Solve(options, cancellationToken: cancellation);
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        double processor = (Environment.CpuUsage.TotalTime - before).TotalSeconds;

        double value = solution.Unreliability(solution.Horizon);
        ConfidenceInterval interval = solution.Interval(Measure.Unreliability)!.Value;
        using var process = Process.GetCurrentProcess();
        double reach = Math.Max(interval.High - value, value - interval.Low) / value;
        return new(solution.Status, value, reach, solution.Iterations, seconds, processor, process.PeakWorkingSet64 / 1e6);
    }
}
