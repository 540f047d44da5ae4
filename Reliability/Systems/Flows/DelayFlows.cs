using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Systems.Flows;

/// <summary>The passage of probability through a chain's delays, which its states' probabilities do not tell.</summary>
internal static class DelayFlows
{
    /// <summary>The flow through each delay at a time. Empty for a Markov chain.</summary>
    public static double[] At(Chain chain, Trajectory trajectory, Instant time)
    {
        if (!chain.IsSemiMarkov)
            return [];
        var flows = new double[chain.Delays.Count];
        trajectory.EvaluateFlows(time, flows);
        return flows;
    }

    /// <summary>The sum of the flows, each weighted by where it comes from and where it goes.</summary>
    public static double Sum(Chain chain, double[] flows, Func<int, int, double> weightOf)
    {
        double sum = 0;
        for (int delay = 0; delay < flows.Length; delay++)
        {
            foreach ((int to, double share) in chain.Delays[delay].Branches)
            {
                // An infinite hazard counts for nothing where its transition does not.
                double weight = weightOf(chain.Delays[delay].From, to);
                sum += weight == 0 ? 0 : share * weight * flows[delay];
            }
        }
        return sum;
    }

    /// <summary>Where the delays can lead, with the probabilities of their branches.</summary>
    public static RateMatrix Routes(Chain chain)
    {
        var routes = new RateMatrixBuilder();
        foreach (Delay delay in chain.Delays)
        {
            foreach ((int to, double share) in delay.Branches)
                routes.Add(delay.From, to, share);
        }
        return routes.Build(chain.StateCount);
    }

    /// <summary>About the most times that some of a chain's delays can end in a mission, wherever it starts.</summary>
    public static double MostEndings(IReadOnlyList<Delay> all, IReadOnlyList<Delay> counted, double horizon)
    {
        // Half of all stays last their median at least. A delay of zero ends as often as its state is entered, which the others
        // tell.
        static double Median(DelayLaw law) => law.Onset + (law.IsFixed ? 0 : law.PastOnsetAt(Math.Log(0.5)));
        return (counted.Any(delay => delay.Law.Limit == 0) ? all : counted)
            .Sum(delay => 1 + (delay.Law.Limit == 0 ? 0 : 2 * horizon / Median(delay.Law)));
    }
}
