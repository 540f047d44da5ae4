using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Models.Structures;

namespace MssPinn.Reliability.Systems;

/// <summary>A number that a unit shows the structure: a performance, or how many copies are in some state.</summary>
/// <param name="input">Its index among the plant's signals, by which the structure reads it.</param>
/// <param name="unit">The index of its unit.</param>
/// <param name="component">The component that it tells of.</param>
/// <param name="state">The state whose copies it counts, or <see cref="Node.Performance"/>.</param>
/// <param name="perState">What one copy of the unit adds to it in each state.</param>
internal sealed class Signal(int input, int unit, int component, int state, double[] perState)
{
    public readonly int Input = input;
    public readonly int Unit = unit;
    public readonly int Component = component;
    public readonly int State = state;
    public readonly double[] PerState = perState;

    /// <summary>What system performance may do as it rises.</summary>
    public Trend Trend;

    /// <summary>Its value, from the number of copies in each of the unit's states.</summary>
    public double Total(ReadOnlySpan<int> counts)
    {
        double total = 0;
        for (int state = 0; state < PerState.Length; state++)
            total += counts[state] * PerState[state];
        return total;
    }
}

/// <summary>
/// Copies of one chain whose performances add: a component, identical ones that the structure only sums, or a group.
/// </summary>
/// <param name="Name">That of its first component, or of its group.</param>
/// <param name="Chain">The index of its chain among the plant's distinct ones.</param>
/// <param name="Performance">That of one copy in each state. All zero for a group, whose members each have a signal.</param>
/// <param name="Count">The number of copies.</param>
/// <param name="FirstSlot">Where its states start when those of all units stand in one row.</param>
internal sealed record Unit(string Name, int Chain, double[] Performance, int Count, int FirstSlot)
{
    private int[]? looks;

    public int StateCount => Performance.Length;

    /// <summary>The performances of one copy.</summary>
    public readonly Interval Range = Interval.Around(Performance);

    /// <summary>The first of those with the highest performance.</summary>
    public int BestState => Array.IndexOf(Performance, Range.High);

    public ComponentGroup? Group { get; init; }

    /// <summary>The first is that of <see cref="Performance"/>, and its index is the unit's own.</summary>
    public readonly List<Signal> Signals = new(1);

    /// <summary>For each state, the first that looks the same to the structure.</summary>
    public int[] Looks => looks ??= LooksTo(Signals);

    /// <summary>The summed performance, from the number of copies in each slot.</summary>
    public double Total(ReadOnlySpan<int> counts) => Signals[0].Total(counts[FirstSlot..]);

    /// <summary>For each state, the first in which some of its signals are the same.</summary>
    public int[] LooksTo(IEnumerable<Signal> signals)
    {
        var firsts = new int[StateCount];
        foreach (Signal signal in signals)
        {
            var known = new Dictionary<(int, double), int>();
            for (int state = 0; state < firsts.Length; state++)
            {
                (int, double) look = (firsts[state], signal.PerState[state]);
                firsts[state] = known.TryAdd(look, state) ? state : known[look];
            }
        }
        return firsts;
    }

    /// <summary>What system performance may do as one copy moves.</summary>
    public Trend EffectOf(int from, int to)
    {
        Trend effect = Trend.None;
        foreach (Signal signal in Signals)
        {
            if (signal.PerState[to] != signal.PerState[from])
                effect |= signal.Trend.After(signal.PerState[to] > signal.PerState[from] ? Trend.Rises : Trend.Falls);
        }
        return effect;
    }
}
