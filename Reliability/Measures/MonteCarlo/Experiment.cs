using MssPinn.Engine.Threading;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Simulation;
using MssPinn.Reliability.Systems;

namespace MssPinn.Reliability.Measures.MonteCarlo;

/// <summary>What the histories of one solve share, and how they are spread over threads.</summary>
internal sealed class Experiment
{
    public const int Blocks = 64;

    public Experiment(SolveContext context, Plant plant, double[] levels)
    {
        MeasureSelection measures = context.Measures;
        Plant = plant;
        Options = context.Sampling;
        Horizon = context.Horizon;
        Levels = measures.Wants(Measure.Levels) ? levels : [];
        CountedSlots = measures.WantsAny(Measure.States, Measure.Components, Measure.Importance) ? plant.SlotCount : 0;
        ShareCount = measures.Wants(Measure.Importance) ? plant.UnitOf.Length : 0;
        ProbesFrequency = measures.Wants(Measure.FailureFrequency);
        EndsAtFailure =
            !measures.WantsAny([.. MeasureNames.All.Except([.. MeasureNames.OfSurvival, .. MeasureNames.OfAllTime])]);
        TellsModes = measures.Wants(Measure.FailureModes);
        Samplers = [.. plant.Chains.Select(chain => new ChainSampler(chain, Horizon))];
        List<EventEpoch> epochs = EventEpoch.Of(plant.Chains, Horizon);
        Schedule = [.. epochs.SelectMany(o => o.Times, (o, time) => (time, o)).OrderBy(due => due.time)];
        Rewards = measures.Wants(Measure.Rewards) ? SlotRewards.Of(plant, epochs, Horizon) : [];
    }

    public Plant Plant { get; }

    public SamplingOptions Options { get; }

    public double Horizon { get; }

    public ChainSampler[] Samplers { get; }

    public (double Time, EventEpoch EventEpoch)[] Schedule { get; }

    public double[] Levels { get; }

    public int CountedSlots { get; }

    /// <summary>The number of components whose shares of the downtime are wanted.</summary>
    public int ShareCount { get; }

    public bool ProbesFrequency { get; }

    /// <summary>Whether the state of each first failure is kept.</summary>
    public bool TellsModes { get; }

    /// <summary>Whether nothing that happens after the first failure is wanted.</summary>
    public bool EndsAtFailure { get; }

    public SlotRewards[] Rewards { get; }

    public Tally NewTally(int timeCount) => new(timeCount, Rewards.Length, ShareCount);

    /// <summary>Runs every block of histories once.</summary>
    /// <param name="count">The number of histories.</param>
    /// <param name="newWorker">Makes what one thread needs.</param>
    /// <param name="run">Runs a history, given its block and its number.</param>
    /// <param name="report">Told the share that is done, by one thread at a time.</param>
    /// <returns>The workers that had work.</returns>
    public List<T> Run<T>(int count, Func<T> newWorker, Action<T, int, int> run, Action<double>? report)
        where T : class
    {
        var workers = new T?[Math.Min(Options.Threads, Blocks)];
        int finished = 0;
        Workers.For(Blocks, workers.Length, (block, thread) =>
        {
            T worker = workers[thread] ??= newWorker();
            for (long history = (long)count * block / Blocks; history < (long)count * (block + 1) / Blocks; history++)
                run(worker, block, (int)history);
            lock (workers)
                report?.Invoke(++finished / (double)Blocks);
        });
        return [.. workers.OfType<T>()];
    }
}
