using System.Numerics.Tensors;
using MssPinn.Reliability.Simulation;

namespace MssPinn.Reliability.Measures.MonteCarlo;

/// <summary>What histories showed at one time.</summary>
internal record struct Snapshot(int Down, Moments Performance, Moments Deficiency, Moments Frequency)
{
    public static Snapshot operator +(Snapshot a, Snapshot b) =>
        new(a.Down + b.Down, a.Performance + b.Performance, a.Deficiency + b.Deficiency, a.Frequency + b.Frequency);
}

/// <summary>
/// Real sums over one block of histories. Blocks are added in order, so the bits do not depend on which thread ran which.
/// </summary>
internal sealed class Tally(int timeCount, int rewardCount, int shareCount, int loadCount, int sourceCount)
{
    public readonly Snapshot[] Snapshots = new Snapshot[timeCount];

    public readonly (Moments Instant, Moments Cumulative)[,] Rewards = new (Moments, Moments)[timeCount, rewardCount];

    /// <summary>The share of the mission spent down.</summary>
    public Moments DownShare;

    public Moments Failures;

    /// <summary>The shortfall, summed over the mission.</summary>
    public Moments Deficiency;

    /// <summary>For each component, the downtime that would have gone if it were perfect.</summary>
    public readonly SampledShare[] Shares = new SampledShare[shareCount];

    /// <summary>The same of the deficiency.</summary>
    public readonly SampledShare[] DeficiencyShares = new SampledShare[shareCount];

    /// <summary>Each crew's members at work and jobs waiting, each spare's copies waiting, and then the arrivals.</summary>
    public readonly Moments[] Loads = new Moments[loadCount];

    /// <summary>The cost from each source that a <see cref="Subjects.CostLedger"/> follows.</summary>
    public readonly Moments[] CostParts = new Moments[sourceCount];

    /// <summary>That of all costs but those of keeping crews and spares.</summary>
    public Moments PresentValue;

    /// <summary>Whether the system has failed at the end of a fixed delay.</summary>
    public bool HasFailedOnTime;

    /// <summary>The fastest that one part has been seen to move.</summary>
    public double LargestExitRate;

    public void Add(Tally other)
    {
        HasFailedOnTime |= other.HasFailedOnTime;
        LargestExitRate = Math.Max(LargestExitRate, other.LargestExitRate);
        for (int i = 0; i < Loads.Length; i++)
            Loads[i] += other.Loads[i];
        for (int i = 0; i < CostParts.Length; i++)
            CostParts[i] += other.CostParts[i];
        PresentValue += other.PresentValue;
        Deficiency += other.Deficiency;
        for (int c = 0; c < Shares.Length; c++)
        {
            Shares[c] += other.Shares[c];
            DeficiencyShares[c] += other.DeficiencyShares[c];
        }
        DownShare += other.DownShare;
        Failures += other.Failures;
        for (int i = 0; i < timeCount; i++)
        {
            Snapshots[i] += other.Snapshots[i];
            for (int r = 0; r < rewardCount; r++)
            {
                Rewards[i, r].Instant += other.Rewards[i, r].Instant;
                Rewards[i, r].Cumulative += other.Rewards[i, r].Cumulative;
            }
        }
    }
}

/// <summary>Whole counts at each time, which threads can add in any order.</summary>
internal sealed class Census(int timeCount, int slotCount, int levelCount, int heldCount)
{
    /// <summary>The copies in each slot. Until <see cref="Accumulate"/>, only the change since the time before.</summary>
    public readonly long[][] Slots = Rows(timeCount, slotCount);

    public readonly long[][] Levels = Rows(timeCount, levelCount);

    /// <summary>For each time and each component.</summary>
    public readonly HeldCounts[][] Held = [.. Enumerable.Range(0, timeCount).Select(_ => new HeldCounts[heldCount])];

    public void Add(Census other)
    {
        for (int i = 0; i < timeCount; i++)
        {
            for (int c = 0; c < heldCount; c++)
                Held[i][c] += other.Held[i][c];
        }
        foreach ((long[] own, long[] more) in Slots.Zip(other.Slots).Concat(Levels.Zip(other.Levels)))
            TensorPrimitives.Add<long>(own, more, own);
    }

    public void Accumulate()
    {
        for (int i = 1; i < timeCount; i++)
            TensorPrimitives.Add<long>(Slots[i], Slots[i - 1], Slots[i]);
    }

    private static long[][] Rows(int count, int length) => [.. Enumerable.Range(0, count).Select(_ => new long[length])];
}
