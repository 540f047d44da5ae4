using System.Runtime.CompilerServices;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Simulation;

/// <summary>When each part moves next, as a tournament: each node holds the part below it that moves first.</summary>
internal sealed class Agenda
{
    private readonly ExactTime[] times;

    // A key is the bits of the rounded time, which are in the same order as it, and can be compared without a branch.
    private readonly (long Key, int Part)[] nodes;

    public Agenda(int partCount)
    {
        times = new ExactTime[Math.Max(1, partCount)];
        nodes = new (long, int)[2 * times.Length];
        Enter(0, Race.Never);
    }

    public int First => nodes[1].Part;

    public ExactTime FirstTime => times[First];

    /// <summary>Enters a time that counts only after <see cref="PlayAll"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enter(int part, ExactTime time)
    {
        times[part] = time;
        nodes[times.Length + part] = (BitConverter.DoubleToInt64Bits(time.Time), part);
    }

    public void PlayAll()
    {
        for (int node = times.Length - 1; node > 0; node--)
            nodes[node] = nodes[Winner(2 * node)];
    }

    public void Change(int part, ExactTime time)
    {
        Enter(part, time);
        long key = BitConverter.DoubleToInt64Bits(time.Time);
        for (int node = times.Length + part; node > 1; node >>= 1)
        {
            // Who wins is a toss-up, which a processor would guess wrong half the time, so a mask picks the winner.
            (long otherKey, int other) = nodes[node ^ 1];
            int takesOther = -(otherKey < key ? 1 : 0);
            if (otherKey == key)
                takesOther = Winner(node & ~1) == node ? 0 : -1;
            key ^= (key ^ otherKey) & takesOther;
            part ^= (part ^ other) & takesOther;
            nodes[node >> 1] = (key, part);
        }
    }

    /// <summary>Adds the parts that move at the first instant, to within rounding.</summary>
    public void CollectFirst(List<int> parts, int node = 1)
    {
        if (TimeMesh.Precedes(FirstTime.Time, times[nodes[node].Part].Time))
            return;
        if (node >= times.Length)
        {
            parts.Add(nodes[node].Part);
            return;
        }
        CollectFirst(parts, 2 * node);
        CollectFirst(parts, (2 * node) + 1);
    }

    private int Winner(int left) => times[nodes[left + 1].Part].IsBefore(times[nodes[left].Part]) ? left + 1 : left;
}
