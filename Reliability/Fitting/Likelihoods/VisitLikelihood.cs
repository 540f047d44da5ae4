using System.Runtime.InteropServices;
using MssPinn.Engine.Autodiff;
using MssPinn.Reliability.Fitting.Reading;

namespace MssPinn.Reliability.Fitting.Likelihoods;

/// <summary>Rows of one unit, from one at which its past stops mattering to the next such or its last.</summary>
/// <param name="first">The index of the first row.</param>
/// <param name="last">That of the last.</param>
/// <param name="count">How many units had it, or a segment like it.</param>
internal readonly struct VisitRun(int first, int last, int count)
{
    public int First { get; init; } = first;
    public int Last { get; init; } = last;
    public int Count { get; init; } = count;

    public void Deconstruct(out int first, out int last, out int count) =>
        (first, last, count) = (First, Last, Count);
}

/// <summary>The likelihood of rows with an id, a time and a state: a product over segments.</summary>
internal abstract class VisitLikelihood : Likelihood
{
    private readonly VisitRun[] segments;
    private readonly int oneIn;

    /// <param name="family">The chains.</param>
    /// <param name="visits">The rows, with their arrivals marked.</param>
    /// <param name="oneIn">As for <see cref="Likelihood.Sample"/>.</param>
    /// <param name="restarts">Whether a row of a known state says all that matters for what follows.</param>
    protected VisitLikelihood(ChainFamily family, Visits visits, int oneIn, Func<Visit, bool> restarts)
        : base(family)
    {
        (Visits, this.oneIn, Restarts) = (visits, oneIn, restarts);
        bool[] timeless = new bool[family.Sheet.Covariates.Patterns.Count];
        family.Patterns.ForEach(pattern => timeless[pattern] = family[pattern].IsHomogeneous);

        List<Likeness> all = [.. Segments(oneIn).Select(segment => Likeness.Of(segment, visits.Rows, timeless))];
        Span<Likeness> sorted = CollectionsMarshal.AsSpan(all);
        sorted.Sort();
        var merged = new List<VisitRun>();
        for (int i = 0; i < sorted.Length; i++)
        {
            if (i > 0 && sorted[i].IsLike(sorted[i - 1]))
                merged[^1] = merged[^1] with { Count = merged[^1].Count + visits.CountOf(sorted[i].First) };
            else
                merged.Add(new(sorted[i].First, sorted[i].Last, visits.CountOf(sorted[i].First)));
        }
        segments = [.. merged];
    }

    public readonly Visits Visits;

    public override int TermCount => segments.Length;

    public override CrudeRates Crude
    {
        get
        {
            var crude = new CrudeRates(Family.Frames[0].StateCount);
            foreach ((int first, int last, int count) in Segments(oneIn))
            {
                int from = Visits.Sets[Rows[first].Set].Only, to = Visits.Sets[Rows[last].Set].Only;
                crude.Watch(from, Rows[first].Time, Rows[last].Time, count);
                crude.Stay(Rows[last].Time - Rows[first].Time, ended: Rows[last].Arrival != Arrival.Earlier);
                if (to >= 0 && (to != from || Rows[last].Arrival != Arrival.Earlier))
                    crude.Change(from, to, count);
            }
            return crude;
        }
    }

    protected Visit[] Rows => Visits.Rows;

    private Func<Visit, bool> Restarts { get; }

    /// <summary>In the order of the rows, and not merged.</summary>
    protected IEnumerable<VisitRun> Segments(int oneIn)
    {
        for (int first = 0, row = 1; row < Rows.Length; row++)
        {
            if (Visits.IsFirst(row))
            {
                first = row;
            }
            else if (Visits.IsLast(row) || (Visits.Sets[Rows[row].Set].Only >= 0 && Restarts(Rows[row])))
            {
                if (IsSampled(first, oneIn))
                    yield return new(first, row, Visits.CountOf(first));
                first = row;
            }
        }
    }

    protected override void Add(int first, int end, Binding binding, LogSum tally)
    {
        var scratch = new WideDual[Family.Frames[0].Size];
        foreach (VisitRun segment in segments.AsSpan(first..end))
        {
            (WideDual log, int row) = Follow(segment, binding, scratch);
            tally.Add(log, segment.Count, Rows[row].Line);
        }
    }

    /// <returns>The log-likelihood of the segment's later rows given its first, and the row at which that ended or
    /// failed.</returns>
    protected abstract (WideDual Log, int Row) Follow(VisitRun segment, Binding binding, WideDual[] scratch);

    /// <summary>All that the likelihood of a segment of two rows depends on. A longer segment is like no other.</summary>
    private readonly record struct Likeness(int Pattern, double Start, double Length, long Ends, int First, int Last)
        : IComparable<Likeness>
    {
        private const int SetBits = 28, ArrivalBits = 4;

        // Equal lengths that are differences of other times agree only to about twelve digits.
        private const long RoundingBits = 0xFFF;

        public static Likeness Of(VisitRun segment, Visit[] rows, bool[] timeless)
        {
            (Visit from, Visit to) = (rows[segment.First], rows[segment.Last]);
            long ends = segment.Last > segment.First + 1 ? ~segment.First : (Code(from) << (SetBits + ArrivalBits)) + Code(to);
            double length = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(to.Time - from.Time) & ~RoundingBits);
            return new(from.Pattern, timeless[from.Pattern] ? 0 : from.Time, length, ends, segment.First, segment.Last);

            static long Code(Visit visit) => ((long)visit.Set << ArrivalBits) + (long)visit.Arrival;
        }

        public bool IsLike(Likeness other) => this == other with { First = First, Last = Last };

        public int CompareTo(Likeness other) => Pattern != other.Pattern ? Pattern.CompareTo(other.Pattern)
            : Start != other.Start ? Start.CompareTo(other.Start)
            : Length != other.Length ? Length.CompareTo(other.Length)
            : Ends != other.Ends ? Ends.CompareTo(other.Ends)
            : First.CompareTo(other.First);
    }
}
