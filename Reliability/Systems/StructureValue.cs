using System.Numerics;
using MssPinn.Reliability.Models.Links;
using MssPinn.Reliability.Systems.Structure;

namespace MssPinn.Reliability.Systems;

/// <summary>
/// System performance as units change one at a time. A change goes up only as far as it changes anything, and meets each gate
/// once. Every signal starts at zero.
/// </summary>
internal sealed class StructureValue(Plant plant, Circuit circuit)
{
    private readonly Circuit.Cell[] cells = circuit.Cells;
    private readonly int[][] readers = circuit.Readers;
    private readonly int[] onlyReaders = circuit.OnlyReaders;
    private readonly double[] values = [.. circuit.AtZero];
    private readonly Flow[] flows = circuit.NewFlows();
    private readonly int root = circuit.Root;

    // A bit for each cell that waits to be worked out again.
    private readonly ulong[] stale = new ulong[(circuit.Cells.Length / 64) + 1];

    public StructureValue(Plant plant)
        : this(plant, plant.Circuit)
    {
    }

    public double Performance => values[root];

    // Most units show nothing but the performance of one state. For those this has all that a change needs, in one place.
    private (int State, double Performance)[] OnOff => field ??= [.. plant.Units.Select(OnlyWorkingState)];

    /// <summary>The value of one of the formulas that the plant was given to watch.</summary>
    public double Watched(int index) => values[circuit.Watched[index + 1]];

    /// <summary>Sets all the signals of a unit, from the number of its copies in each of its states.</summary>
    public void Set(int unit, ReadOnlySpan<int> counts)
    {
        if (OnOff[unit] is ( >= 0 and int state, double performance))
        {
            Set(unit, counts[state] * performance);
            return;
        }
        foreach (Signal signal in plant.Units[unit].Signals)
            Set(signal.Input, signal.Total(counts));
    }

    /// <summary>Sets one signal. That of a unit's performance has the unit's own index.</summary>
    public void Set(int signal, double total)
    {
        // Most cells have one reader, and then nothing need wait.
        int cell = signal;
        for (double value = total; Changes(cell, value); value = cells[cell].Evaluate(values, flows))
        {
            int only = onlyReaders[cell];
            if (only < 0)
            {
                Spread(cell);
                return;
            }
            cell = only;
        }
    }

    private static (int State, double Performance) OnlyWorkingState(Unit unit)
    {
        ReadOnlySpan<double> levels = unit.Signals[0].PerState;
        int state = levels.IndexOfAnyExcept(0.0);
        return unit.Signals.Count == 1 && state >= 0 && state == levels.LastIndexOfAnyExcept(0.0)
            ? (state, levels[state]) : (-1, 0);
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
            if (Changes(cell, cells[cell].Evaluate(values, flows)))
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
