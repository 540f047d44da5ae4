using MssPinn.Engine.Sampling;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Storage;

/// <summary>What a file keeps of a chain, to make sure that its networks are never taken for those of another.</summary>
internal interface IChainMark
{
    /// <summary>What is different about a chain, such as "events"; null if it is the one that was marked.</summary>
    string? Difference(Chain chain, double horizon);
}

/// <summary>
/// A number for each part of a chain. Each sums the logarithms of the part's entries, so that a rare failure counts as much
/// as a quick repair. A hash would not do, since an entry may differ in its last bits from one machine to the next.
/// </summary>
/// <remarks>Files hold these numbers, so their definitions never change. docs/saved-solutions.md gives them.</remarks>
internal sealed class ChainMark(int stateCount, double[] sums) : IChainMark
{
    // The relative change of an entry that passes for rounding. It is generous, as 1 - exp(-x) magnifies a last bit.
    private const double Slack = 1e-9;

    // Entries well below this count as zero, so it makes no difference where a value underflows.
    private const double Negligible = 1e-30;

    // The midpoints at which a piece that varies is sampled. A prime number of them is rarely in step with a periodic rate.
    private const int Samples = 257;

    // A new part goes at the end. It has no entries in a chain that lacks it, so the marks in older files stay right.
    private static readonly (string Name, Func<Chain, double, IEnumerable<Entry>> Entries)[] Parts =
    [
        ("initial distribution", (chain, _) => chain.Initial.Select((p, state) => new Entry(state, state, p))),
        ("rates", MeanRates),
        ("events", WeightedMoves),
        ("delays", DelayNumbers),
        ("renewals", WeightedRenewals),
    ];

    public static ChainMark Of(Chain chain, double horizon) =>
        new(chain.StateCount, Array.ConvertAll(Parts, part => Sum(part.Entries(chain, horizon)).Total));

    public static ChainMark Read(BinaryReader reader)
    {
        (int states, double[] sums) = (reader.ReadInt32(), reader.ReadNumbers());
        SavedValues.Require(sums.Skip(Parts.Length).All(sum => sum == 0), "it has a chain that only a newer MssPinn knows");
        return new ChainMark(states, sums);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(stateCount);
        writer.WriteNumbers(sums);
    }

    public string? Difference(Chain chain, double horizon)
    {
        if (chain.StateCount != stateCount)
            return "number of states";
        for (int part = 0; part < Parts.Length; part++)
        {
            // The tags have random signs, so the entries' roundings add up as a random walk does.
            (double total, long count) = Sum(Parts[part].Entries(chain, horizon));
            bool matches = Math.Abs(total - sums.ElementAtOrDefault(part)) <= Slack * Math.Sqrt(count + 1);
            if (!matches)
                return Parts[part].Name;
        }
        return null;
    }

    private static (double Total, long Count) Sum(IEnumerable<Entry> entries)
    {
        (double total, long count) = (0, 0);
        foreach (Entry entry in entries.Where(entry => entry.Value != 0))
        {
            total += Tag(entry.From, entry.To) * (Math.Log(entry.Value + Negligible) - Math.Log(Negligible));
            count++;
        }
        return (total, count);
    }

    /// <summary>A pseudorandom number of either sign, between 1 and 2 in size.</summary>
    private static double Tag(int from, int to)
    {
        double uniform = Math.ScaleB((long)SeededRandom.Hash(0, ((long)from << 32) + to), -63);
        return uniform + Math.CopySign(1, uniform);
    }

    // The terms are added before the logarithm is taken, so it does not matter how a reader has split Q into terms.
    private static IEnumerable<Entry> MeanRates(Chain chain, double horizon) =>
        EntriesOfSum(chain, chain.Terms.Select(term => (Mean(term.Rate, horizon), term.Weights)));

    // Events that fall together come as one step, which shows their order.
    private static IEnumerable<Entry> WeightedMoves(Chain chain, double horizon) => EntriesOfSum(
        chain,
        EventEpoch.Of([chain], horizon).Select(due => (due.Times.Sum(time => Weight(time, time, horizon)), due.Moves[0]!)));

    // A delay's place counts, since the saved flows are in that order. Columns below zero hold what is not a branch.
    private static IEnumerable<Entry> DelayNumbers(Chain chain, double horizon) => chain.Delays.SelectMany((delay, place) =>
        new[] { delay.From + 1, (int)delay.Law.Kind + 1, delay.Law.Shape, delay.Law.Scale, delay.Law.Onset, chain.InitialAge }
            .Select((number, column) => new Entry(place, ~column, number))
            .Concat(delay.Branches.Select(branch => new Entry(place, branch.To, branch.Share))));

    private static IEnumerable<Entry> WeightedRenewals(Chain chain, double horizon) =>
        from happening in chain.Events
        where chain.IsSemiMarkov && happening.Renewals is not null
        let weight = happening.TimesBefore(horizon).Sum(time => Weight(time, time, horizon))
        from renewal in happening.Renewals!.Index()
        select new Entry(renewal.Index, renewal.Index, weight * renewal.Item);

    private static IEnumerable<Entry> EntriesOfSum(Chain chain, IEnumerable<(double Factor, RateMatrix Matrix)> terms)
    {
        RateMatrix sum = RateMatrix.Sum(chain.StateCount, [.. terms.Where(term => term.Matrix.EntryCount > 0)]);
        for (int from = 0; from < sum.StateCount; from++)
        {
            for (int k = sum.RowStarts[from]; k < sum.RowStarts[from + 1]; k++)
                yield return new Entry(from, sum.Columns[k], sum.Values[k]);
        }
    }

    /// <summary>A rate's mean over the mission under <see cref="Weight"/>.</summary>
    private static double Mean(Rate rate, double horizon)
    {
        if (rate.IsConstant)
            return rate.At(horizon);
        double mean = 0, start = 0;
        foreach (RatePiece piece in rate.Pieces)
        {
            double end = Math.Clamp(piece.Until, start, horizon);
            int steps = piece.Formula.DependsOnTime ? Samples : 1;
            double step = (end - start) / steps;
            for (int i = 0; i < steps && step > 0; i++)
            {
                double from = start + (i * step);
                mean += step / horizon * Weight(from, from + step, horizon) * Math.Max(0, piece.Formula.At(from + (step / 2)));
            }
            start = end;
        }
        return mean;
    }

    /// <summary>The mean of 2/(1 + t/T)² between two times. No two instants weigh the same, so a shift in time shows.</summary>
    private static double Weight(double from, double to, double horizon) => 2 / ((1 + (from / horizon)) * (1 + (to / horizon)));

    private readonly struct Entry(int from, int to, double value)
    {
        public readonly int From = from;
        public readonly int To = to;
        public readonly double Value = value;
    }
}
