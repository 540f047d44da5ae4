using MssPinn.Engine.Autodiff;
using MssPinn.Reliability.Fitting.Motion;
using MssPinn.Reliability.Fitting.Reading;

namespace MssPinn.Reliability.Fitting.Likelihoods;

/// <summary>
/// Complete histories, Markov or semi-Markov: each stay gives the survival of all its ways out, and the hazard of one.
/// </summary>
internal sealed class HistoryLikelihood(ChainFamily family, Visits visits, int oneIn = 1)
    : VisitLikelihood(family, visits, oneIn, visit => visit.Arrival != Arrival.Earlier)
{
    public override string ImpossibleHint => "Look for a rate that is zero or negative, a stay that does not match a fixed "
        + "delay or the limits of a law, or a move that an event must have made. A stay of no length, as for a repair on "
        + "the date of the failure, suits a rate but no law: give such rows their times of day.";

    public override Likelihood Sample(int oneIn) => new HistoryLikelihood(Family, Visits, oneIn);

    public override IEnumerable<FitCurve> Curves(Binding binding)
    {
        VisitRun[] sample = [.. Segments(1 + (Rows.Length / KaplanMeier.MostRows))];
        foreach (IGrouping<int, VisitRun> stays in sample.GroupBy(segment => Rows[segment.First].Set).OrderBy(group => group.Key))
        {
            double longest = stays.Max(segment => Rows[segment.Last].Time - Since(Rows[segment.First]));
            if (Family.Frames[0].IsAbsorbing(stays.Key) || longest == 0)
                continue;
            var curve = new KaplanMeier(longest);
            foreach (VisitRun segment in stays.OrderBy(segment => Rows[segment.First].Pattern))
                AddStay(curve, segment, binding);
            yield return curve.ToCurve(FitCurveKind.Stay, Visits.Sets[stays.Key].Name);
        }
    }

    protected override (WideDual Log, int Row) Follow(VisitRun segment, Binding binding, WideDual[] scratch)
    {
        Stay stay = Begin(Rows[segment.First]);
        for (int row = segment.First + 1; ; row++)
        {
            BoundChain chain = binding[Rows[row - 1].Pattern];
            stay.Until(chain, Rows[row].Time);
            if (Rows[row].Arrival != Arrival.Earlier)
                stay = stay.Entering(chain, Visits.Sets[Rows[row].Set].Members, Rows[row].Arrival == Arrival.ByEvent);
            WideDual log = stay.LogWeight;
            if (row == segment.Last || !log.IsFinite)
                return (log, row);
        }
    }

    private double Since(Visit first) => first.Arrival == Arrival.AtStart ? -Family[first.Pattern].InitialAge : first.Time;

    private Stay Begin(Visit first) => new([new(first.Set, Since(first), 0)], first.Time, first.Arrival == Arrival.ByEvent);

    // The stay in the segment's first state, in a piece for each row, since covariates may change.
    private void AddStay(KaplanMeier curve, VisitRun segment, Binding binding)
    {
        Stay stay = Begin(Rows[segment.First]);
        double since = Since(Rows[segment.First]);
        for (int row = segment.First + 1; row <= segment.Last; row++)
        {
            (Visit from, Visit to) = (Rows[row - 1], Rows[row]);
            curve.Add(from.Time - since, to.Time - since, to.Arrival != Arrival.Earlier, segment.Count, age =>
            {
                stay.Until(binding[from.Pattern], Math.Clamp(since + age, from.Time, to.Time));
                return stay.LogWeight.Value;
            });
            if (to.Arrival != Arrival.Earlier)
                return;
        }
    }
}
