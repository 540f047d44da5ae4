using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Chains;

/// <summary>The stretch of time that some chains' events go on repeating, once all that happens only once is over.</summary>
/// <param name="start">A whole number of lengths into the mission.</param>
/// <param name="length">The least common multiple of the periods.</param>
/// <param name="repeats">If false there are no periods, and the length is only a time that will do as a start.</param>
internal sealed class EventCycle(double start, double length, bool repeats)
{
    /// <summary>In one cycle, and before it.</summary>
    public const int MostEvents = 10_000;

    // Periods such as T/3 and T are multiples of one another only to rounding.
    private const double Rounding = 1e-14;

    public readonly double Start = start;
    public double Length { get; } = length;
    public readonly bool Repeats = repeats;

    /// <param name="chains">Their rates must end in a constant piece.</param>
    /// <param name="otherPeriod">One more that the cycle must fit if there are any, such as a demand's.</param>
    /// <returns>Null if it would take too many events.</returns>
    public static EventCycle? Of(IReadOnlyList<Chain> chains, double? otherPeriod)
    {
        ChainEvent[] events = [.. chains.SelectMany(chain => chain.Events)];
        IEnumerable<Rate> rates = chains.SelectMany(chain => chain.Terms, (_, term) => term.Rate);
        double settled = events.Select(e => e.Every is null ? e.At[^1] : e.First ?? 0)
            .Concat(rates.Where(rate => rate.Pieces.Count > 1).Select(rate => rate.Pieces[^2].Until)).DefaultIfEmpty().Max();
        double[] periods = [.. events.Select(e => e.Every).OfType<double>().Distinct()];
        if (periods.Length == 0)
            return new(settled > 0 ? 2 * settled : 1, settled > 0 ? 2 * settled : 1, repeats: false);

        double[] all = otherPeriod is double other ? [.. periods, other] : periods;
        for (int count = 1; count * all.Max() / periods.Min() <= MostEvents; count++)
        {
            double length = ChainEvent.AsDecimal(count * all.Max());
            if (!Array.TrueForAll(all, period => Math.Abs(Math.IEEERemainder(length, period)) <= Rounding * length))
                continue;
            double start = ChainEvent.AsDecimal((Math.Floor((settled / length) + Rounding) + 1) * length);
            return start / periods.Min() <= MostEvents ? new(start, length, repeats: true) : null;
        }
        return null;
    }

    /// <summary>A chain as it runs through one cycle, with time counted from the cycle's start.</summary>
    public Chain Within(Chain chain) => chain with
    {
        Terms = [.. chain.Terms.Select(term => term with { Rate = Rate.Of(term.Rate.Pieces[^1].Formula) })],
        Events = [.. chain.Events.Select(e => e with { Every = null, First = null, At = TimesOf(e) })],
    };

    private double[] TimesOf(ChainEvent e) =>
    [
        .. e.TimesBefore(Start + Length).Where(time => !TimeMesh.Precedes(time, Start))
            .Select(time => TimeMesh.Precedes(Start, time) ? time - Start : 0),
    ];
}
