using System.Globalization;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;
using static System.FormattableString;

namespace MssPinn.Reliability.Chains.Time;

/// <summary>Moves between states at set times, such as a proof test.</summary>
/// <param name="Every">The period, if it repeats.</param>
/// <param name="At">Otherwise its times, in increasing order.</param>
/// <param name="Moves">The probability of each move. What a row leaves of 1 stays where it is.</param>
/// <param name="Location">Where errors point.</param>
internal sealed record ChainEvent(double? Every, IReadOnlyList<double> At, RateMatrix Moves, SourceLocation Location = default)
{
    public const int MaxOccurrences = 1_000_000;

    private const int MostStatesOnStack = 64;

    /// <summary>When an event with a period first happens. Null for one period in.</summary>
    public double? First { get; init; }

    /// <summary>
    /// For each state, the probability of a move to itself, which starts its delays afresh. Null if there is none.
    /// </summary>
    public double[]? Renewals { get; init; }

    /// <summary>The user means decimals: three periods of 0.7 end at 2.1, where doubles give 2.0999999999999996.</summary>
    public static double AsDecimal(double time)
    {
        // Most times are short decimals already, and printing one takes far longer than finding that out.
        const double Millionths = 1e6, FifteenDigits = 1e15;
        double scaled = Math.Round(time * Millionths);
        bool isShortDecimal = Math.Abs(scaled) < FifteenDigits && scaled / Millionths == time;
        return isShortDecimal ? time : double.Parse(Invariant($"{time:G15}"), CultureInfo.InvariantCulture);
    }

    /// <summary>The times before the horizon. An event at the horizon has no effect, since results there precede it.</summary>
    public IEnumerable<double> TimesBefore(double horizon)
    {
        if (Every is not double period)
            return At.Where(time => TimeMesh.Precedes(time, horizon));
        if (horizon / period > MaxOccurrences)
            throw Location.Error(Invariant($"an event every {period} happens more than {MaxOccurrences:N0} times in {horizon}."));

        // With one rounding, a test that starts half a period in meets every other one of twice its frequency.
        int most = (int)(horizon / period) + 1;
        var times = new List<double>(most);
        for (int count = 0; count < most; count++)
        {
            double time = AsDecimal(Math.FusedMultiplyAdd(count, period, First ?? period));
            if (TimeMesh.Precedes(time, horizon))
                times.Add(time);
        }
        return times;
    }

    /// <summary>Replaces a distribution by the one just after the event. All moves happen at once.</summary>
    public void Apply(Span<double> p)
    {
        Span<double> before = p.Length <= MostStatesOnStack ? stackalloc double[p.Length] : new double[p.Length];
        p.CopyTo(before);
        for (int state = 0; state < p.Length; state++)
            p[state] *= Math.Max(0, 1 - Moves.RowSums[state]);
        for (int from = 0; from < p.Length; from++)
        {
            for (int k = Moves.RowStarts[from]; k < Moves.RowStarts[from + 1]; k++)
                p[Moves.Columns[k]] += before[from] * Moves.Values[k];
        }
    }
}
