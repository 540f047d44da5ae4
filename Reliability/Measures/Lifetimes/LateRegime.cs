using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Measures.Lifetimes;

/// <summary>How some chains go on for ever, once their listed events are over and each rate has its last formula.</summary>
/// <param name="cycle">A time from which that holds, and a length in which every event that repeats happens.</param>
/// <param name="periods">Those of the events that repeat.</param>
/// <param name="hasMatrix">Whether the rates are then constant, and the events repeat that stretch exactly.</param>
internal sealed class LateRegime(EventCycle cycle, double[] periods, bool hasMatrix)
{
    public readonly EventCycle Cycle = cycle;
    public readonly double[] Periods = periods;
    public readonly bool HasMatrix = hasMatrix;

    public double Start => Cycle.Start;

    public double End => Cycle.Start + Cycle.Length;

    /// <param name="chains">The chains.</param>
    /// <param name="usualTime">A time on their scale, for want of any event or change.</param>
    public static LateRegime Of(IReadOnlyList<Chain> chains, double usualTime)
    {
        ChainEvent[] events = [.. chains.SelectMany(chain => chain.Events)];
        Rate[] rates = [.. chains.SelectMany(chain => chain.Terms, (_, term) => term.Rate)];
        double[] periods = [.. events.Select(e => e.Every).OfType<double>()];
        if (events.Length == 0 && Array.TrueForAll(rates, rate => rate.Pieces.Count == 1))
            return new(new(usualTime / 2, usualTime / 2, repeats: false), periods, hasMatrix: false);
        if (EventCycle.Of(chains, null) is EventCycle cycle)
            return new(cycle, periods, !Array.Exists(rates, rate => rate.Pieces[^1].Formula.DependsOnTime));

        // Without a common cycle, it remains to get past the first of each event and all that happens only once.
        static ChainEvent Once(ChainEvent e) => e.Every is double period ? new(null, [e.First ?? period], e.Moves) : e;
        Chain[] once = [.. chains.Select(chain => chain with { Events = [.. chain.Events.Select(Once)] })];
        double start = EventCycle.Of(once, null)!.Start;
        return new(new(start, 2 * periods.Max(), repeats: true), periods, hasMatrix: false);
    }

    /// <summary>A chain from the start on, with time counted from there. Its events must be listed up to the end.</summary>
    public Chain FromStart(Chain chain)
    {
        Chain within = Cycle.Within(chain);
        return within with { Events = [.. within.Events.Where(e => e.At.Count > 0)] };
    }
}
