using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Models;
using MssPinn.Reliability.Models.Written;

namespace MssPinn.Reliability;

/// <summary>Moves between states that happen at set times and take no time, such as a proof test.</summary>
public sealed class ModelEvent
{
    private readonly ChainEvent schedule;

    internal ModelEvent(ModelChain chain, ChainEvent source, WrittenEvent? written)
    {
        (schedule, Description) = (source, written?.Description);
        var entries = new MatrixEntries([source.Moves], chain.States.Count);
        MatrixEntry[] renewals = chain.Component.Delays.Count == 0 || source.Renewals is null
            ? []
            : [.. source.Renewals.Select((share, state) => new MatrixEntry(0, state, state, share))
                .Where(move => move.Value > 0)];
        Moves = new LazyList<EventMove>(
            entries.Count + renewals.Length,
            index => new(chain, index < entries.Count ? entries[index] : renewals[index - entries.Count], written));
    }

    /// <summary>The period, or null if the event has a list of times instead.</summary>
    public double? Every => schedule.Every;

    /// <summary>When an event with a period first happens. Null if it has a list of times instead.</summary>
    public double? First => schedule.First ?? schedule.Every;

    /// <summary>The listed times, in increasing order. Empty if the event has a period instead.</summary>
    public IReadOnlyList<double> At => new LazyList<double>(schedule.At.Count, index => schedule.At[index]);

    /// <summary>What the model says of it.</summary>
    public string? Description { get; }

    /// <summary>The moves, which all happen at once. What none of them takes stays where it is.</summary>
    /// <remarks>A move from a state to itself is listed only in a chain with delays, which it starts afresh.</remarks>
    public IReadOnlyList<EventMove> Moves { get; }
}
