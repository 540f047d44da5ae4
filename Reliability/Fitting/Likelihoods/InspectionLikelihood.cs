using MssPinn.Engine.Autodiff;
using MssPinn.Reliability.Fitting.Motion;
using MssPinn.Reliability.Fitting.Reading;

namespace MssPinn.Reliability.Fitting.Likelihoods;

/// <summary>
/// Panel data of a Markov chain (Kalbfleisch and Lawless, 1985), by the forward algorithm: carry the distribution to each row,
/// and keep the part of it that agrees with the row.
/// </summary>
/// <param name="family">The chains.</param>
/// <param name="visits">The rows, with their arrivals marked.</param>
/// <param name="exact">The states whose rows give the time of entry.</param>
/// <param name="oneIn">As for <see cref="Likelihood.Sample"/>.</param>
internal sealed class InspectionLikelihood(ChainFamily family, Visits visits, bool[] exact, int oneIn = 1)
    : VisitLikelihood(family, visits, oneIn, _ => true)
{
    public override string ImpossibleHint => "Look for a rate that is zero or negative over that time or with those covariates.";

    public override Likelihood Sample(int oneIn) => new InspectionLikelihood(Family, Visits, exact, oneIn);

    public override IEnumerable<FitCurve> Curves(Binding binding)
    {
        OpenChain chain = Family.Frames[0];
        var prevalence = new Prevalence(chain, exact, Visits.Sets);
        var scratch = new WideDual[chain.Size];
        foreach (VisitRun segment in Segments(1 + (Rows.Length / Prevalence.MostRows)).OrderBy(s => Rows[s.First].Pattern))
            Follow(segment, binding, scratch, prevalence);
        return prevalence.Curves();
    }

    protected override (WideDual Log, int Row) Follow(VisitRun segment, Binding binding, WideDual[] scratch) =>
        Follow(segment, binding, scratch, null);

    private (WideDual Log, int Row) Follow(VisitRun segment, Binding binding, WideDual[] p, Prevalence? prevalence)
    {
        Array.Clear(p);
        p[Visits.Sets[Rows[segment.First].Set].Only] = 1;
        WideDual log = 0;
        for (int row = segment.First + 1; ; row++)
        {
            (Visit from, Visit to) = (Rows[row - 1], Rows[row]);
            BoundChain chain = binding[from.Pattern];
            bool[] members = Visits.Sets[to.Set].Members;
            chain.Advance(p, from.Time, to.Time, from.Arrival == Arrival.ByEvent);
            prevalence?.Add(from, to, p, segment.Count);
            if (to.Arrival == Arrival.Now)
            {
                chain.Enter(p, to.Time);
            }
            else if (to.Arrival == Arrival.ByEvent)
            {
                Keep(p, members, among: false);
                chain.Move(p, to.Time);
            }

            Keep(p, members, among: true);
            WideDual total = DualMatrix.Sum(p);
            log += WideDual.Log(total);
            if (row == segment.Last || !log.IsFinite)
                return (log, row);
            foreach (ref WideDual share in p.AsSpan())
                share /= total;
        }
    }

    private static void Keep(WideDual[] p, bool[] members, bool among)
    {
        for (int state = 0; state < p.Length; state++)
        {
            if (state >= members.Length || members[state] != among)
                p[state] = 0;
        }
    }
}
