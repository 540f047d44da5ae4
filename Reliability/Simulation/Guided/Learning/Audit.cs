using MssPinn.Reliability.Simulation.Guided.Guiding;
using MssPinn.Reliability.Simulation.Guided.Probing;
using MssPinn.Reliability.Simulation.Guided.Ways;

namespace MssPinn.Reliability.Simulation.Guided.Learning;

/// <summary>
/// Checks a guide against the known ways to fail. The weights that were drawn cannot tell of a way that the guide never takes,
/// but its probability with and without the guide can be worked out step by step.
/// </summary>
internal sealed class Audit
{
    private const int MostWays = 200, MostWork = 400_000;

    // A way is neglected if fewer episodes than this would take it, each bringing that many times their mean.
    private const double FewestVisits = 10, HeavyWeight = 30;

    private readonly List<(double True, double Guided)> chances = [];

    public Audit(Atlas atlas, Way[] ways)
    {
        Mission mission = atlas.Probe.Mission;
        long work = 0;
        foreach (Way way in ways.Take(MostWays).TakeWhile(_ => work < MostWork))
        {
            Fan fan = atlas.Starts(out Site site);
            double truly = way.Threat, guided = 1;

            // The first move may come at any time. Marks are left out after it, since an episode that they begin may be
            // missed too.
            bool isFirst = !way.Steps[0].Ranks.AsSpan().ContainsAnyExcept(0) && atlas.Guide.MarkRate > 0;
            foreach (Step step in way.Steps)
            {
                int index = 0;
                if (step.Edge.Part != Edge.OfStart)
                {
                    fan = atlas.FanOf(site = atlas.Here());
                    index = Array.FindIndex(site.Edges!, edge => edge.IsSameAs(step.Edge));
                    double leaving = site.Rate + atlas.Guide.Discount + atlas.MarkRate(site), share = step.Edge.Rate / leaving;
                    truly *= step.Edge.Rate * (isFirst ? mission.Horizon : 1 / (site.Rate + atlas.Guide.Discount));
                    isFirst = false;
                    guided *= share * Atlas.Tilt(fan.Worths[index], fan.Flow / leaving);
                    work += site.Edges!.Length;
                }
                atlas.Probe.Follow(step.Edge, step.Ranks);
                truly *= atlas.Probe.Script.Probability;
                guided *= ChanceOfOutcome(fan, index, atlas.Probe.Script.Ranks);
            }
            chances.Add((truly, guided));
        }
    }

    /// <summary>About how much of the probability of failing lies on ways that so many episodes would miss.</summary>
    public double Neglected(long episodes, double estimate) => chances
        .Where(way => way.Guided * episodes < FewestVisits && way.True > HeavyWeight * estimate * way.Guided)
        .Sum(way => way.True);

    // The outcomes of a sampled edge are drawn afresh, and with even odds among them, so any may come.
    private static double ChanceOfOutcome(Fan fan, int edge, int[]? ranks)
    {
        for (int k = fan.StartOf(edge); k < fan.Ends[edge] && !fan.SampledEdges.Contains(edge); k++)
        {
            if (fan.Successors[k].Ranks.AsSpan().SequenceEqual(ranks))
                return Atlas.OddsOf(fan, edge, k);
        }
        return 1;
    }
}
