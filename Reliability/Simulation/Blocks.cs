using MssPinn.Engine.Threading;

namespace MssPinn.Reliability.Simulation;

/// <summary>Spreads histories over threads in fixed blocks. Sums that are kept by block do not depend on the threads.</summary>
internal static class Blocks
{
    public const int Count = 64;

    /// <summary>Runs every history once.</summary>
    /// <param name="histories">Their number.</param>
    /// <param name="threads">The most to use.</param>
    /// <param name="newWorker">Makes what one thread needs.</param>
    /// <param name="run">Runs a history, given its block and its number.</param>
    /// <param name="report">Told the share that is done, by one thread at a time.</param>
    /// <returns>The workers that had work.</returns>
    public static List<T> Run<T>(int histories, int threads, Func<T> newWorker, Action<T, int, int> run, Action<double>? report)
        where T : class
    {
        var workers = new T?[Math.Min(threads, Count)];
        int finished = 0;
        Workers.For(Count, workers.Length, (block, thread) =>
        {
            T worker = workers[thread] ??= newWorker();
            for (long history = (long)histories * block / Count; history < (long)histories * (block + 1) / Count; history++)
                run(worker, block, (int)history);
            lock (workers)
                report?.Invoke(++finished / (double)Count);
        });
        return [.. workers.OfType<T>()];
    }
}
