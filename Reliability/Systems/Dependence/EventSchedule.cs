using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.StateSpaces;

namespace MssPinn.Reliability.Systems.Dependence;

/// <summary>
/// When the events of a layout's members happen. All that fall on one instant are made before any delay of zero, and before any
/// crew chooses its next job.
/// </summary>
internal sealed class EventSchedule
{
    private static readonly RateMatrix NoMoves = RateMatrix.Empty(0);

    private readonly List<(int Component, int Index, ChainEvent Event)> events = [];
    private readonly Dictionary<int[], int> epochs = new(new SameItems<int>());

    private EventSchedule(PlantLayout layout)
    {
        foreach (Member member in layout.Members)
            events.AddRange(member.Rules.Component.Events.Select((e, index) => (member.Rules.Index, index, e)));
    }

    /// <summary>Each set of events that fall together, in the order of the file.</summary>
    public readonly List<(int Component, int Event)[]> Epochs = [];

    /// <summary>The times of the epochs, as events whose moves are yet to be found. An epoch may have several.</summary>
    public readonly List<(int Epoch, ChainEvent Times)> Timings = [];

    /// <summary>Up to a horizon, with one list of times for each epoch.</summary>
    public static EventSchedule Until(PlantLayout layout, double horizon)
    {
        var schedule = new EventSchedule(layout);
        schedule.AddListed(schedule.Instants(horizon));
        return schedule;
    }

    /// <summary>For all time, as a chain needs it.</summary>
    /// <returns>Null if events that may fall together have no common cycle.</returns>
    public static EventSchedule? Endless(PlantLayout layout, double horizon)
    {
        var schedule = new EventSchedule(layout);
        bool hasAftermath = layout.Crews.Count > 0 || layout.Members.Any(member => member.Rules.Instants.Length > 0);
        int[] all = [.. Enumerable.Range(0, schedule.events.Count)];
        int[][] alike =
            [.. all.GroupBy(e => TimingOf(schedule.events[e].Event), new SameItems<double>()).Select(g => g.ToArray())];
        if (hasAftermath && alike.Length > 1
            && EventCycle.Of([new Chain([], [], schedule.events.ConvertAll(e => e.Event))], null) is EventCycle cycle)
        {
            schedule.AddCycle(cycle);
            return schedule;
        }
        if (hasAftermath && alike.Length > 1 && !schedule.Instants(horizon).Values.All(IsOneKind))
            return null;
        foreach (int[] together in hasAftermath ? alike : Array.ConvertAll(all, e => (int[])[e]))
            schedule.Timings.Add((schedule.EpochOf(together), schedule.events[together[0]].Event with { Renewals = null }));
        return schedule;

        bool IsOneKind(int[] due) => Array.Exists(alike, kind => kind.AsSpan().SequenceEqual(due));
    }

    private static double[] TimingOf(ChainEvent e) => e.Every is double period ? [-period, e.First ?? period] : [.. e.At];

    private SortedDictionary<double, int[]> Instants(double horizon) => new(events
        .SelectMany((each, index) => each.Event.TimesBefore(horizon).Select(time => (Time: time, Event: index)))
        .GroupBy(due => due.Time, due => due.Event).ToDictionary(instant => instant.Key, instant => instant.ToArray()));

    // Each instant of the cycle is an event with the cycle's period, which starts as early as it can.
    private void AddCycle(EventCycle cycle)
    {
        SortedDictionary<double, int[]> left = Instants(cycle.Start + cycle.Length);
        foreach ((double time, int[] due) in left.Where(instant => !TimeMesh.Precedes(instant.Key, cycle.Start)).ToList())
        {
            double first = time;
            left.Remove(first);
            while (ChainEvent.AsDecimal(first - cycle.Length) is var earlier
                && left.TryGetValue(earlier, out int[]? then) && then.AsSpan().SequenceEqual(due) && left.Remove(earlier))
                first = earlier;
            Timings.Add((EpochOf(due), new(cycle.Length, [], NoMoves, events[due[0]].Event.Location) { First = first }));
        }
        AddListed(left);
    }

    private void AddListed(SortedDictionary<double, int[]> instants)
    {
        foreach (IGrouping<int, double> times in instants.GroupBy(instant => EpochOf(instant.Value), instant => instant.Key))
            Timings.Add((times.Key, new(null, [.. times], NoMoves)));
    }

    private int EpochOf(int[] due)
    {
        if (epochs.TryAdd(due, Epochs.Count))
            Epochs.Add(Array.ConvertAll(due, e => (events[e].Component, events[e].Index)));
        return epochs[due];
    }
}
