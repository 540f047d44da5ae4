using System.Numerics;
using MssPinn.Reliability.Systems.Structure;

namespace MssPinn.Reliability.Systems;

/// <summary>
/// System performance as units change one at a time. A change goes up only as far as it changes anything, and meets each gate
/// once. Every unit starts at zero.
/// </summary>
internal sealed class StructureValue(Plant plant)
{
    private readonly Circuit.Cell[] cells = plant.Circuit.Cells;
    private readonly int[][] readers = plant.Circuit.Readers;
    private readonly double[] values = [.. plant.Circuit.AtZero];
    private readonly int root = plant.Circuit.Root;

    // A bit for each cell that waits to be worked out again.
    private readonly ulong[] stale = new ulong[(plant.Circuit.Cells.Length / 64) + 1];

    public double Performance => values[root];

    public void Set(int unit, double performance)
    {
        // Most cells have one reader, and then nothing need wait.
        int cell = unit;
        for (double value = performance; Changes(cell, value); value = cells[cell].Evaluate(values))
        {
            if (readers[cell] is not [int only])
            {
                Spread(cell);
                return;
            }
            cell = only;
        }
    }

    private bool Changes(int cell, double value)
    {
        double before = values[cell];
        values[cell] = value;
        return value != before;
    }

    private void Spread(int changed)
    {
        for (int waiting = MarkReaders(changed), word = changed >> 6; waiting > 0; waiting--)
        {
            if (stale[word] == 0)
                word += stale.AsSpan(word).IndexOfAnyExcept(0UL);
            int cell = (word << 6) + BitOperations.TrailingZeroCount(stale[word]);
            stale[word] &= stale[word] - 1;
            if (Changes(cell, cells[cell].Evaluate(values)))
                waiting += MarkReaders(cell);
        }
    }

    /// <returns>How many were not waiting yet.</returns>
    private int MarkReaders(int cell)
    {
        int added = 0;
        foreach (int reader in readers[cell])
        {
            added += (int)(~stale[reader >> 6] >> reader) & 1;
            stale[reader >> 6] |= 1UL << reader;
        }
        return added;
    }
}
