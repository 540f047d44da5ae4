using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Integrals;

namespace MssPinn.Reliability.Measures.Steady;

/// <summary>
/// What is left of a semi-Markov chain with constant rates once only means count: where each stay leads, and how long it lasts on
/// average. A Markov chain with the same probabilities and means has the same MTTF, steady state and long-run flows.
/// </summary>
internal sealed class EmbeddedChain
{
    // A stay of no length becomes one so short beside the others that it changes no digit.
    private const double InstantShare = 1e-30;

    // The logarithms of survival at which the integrals are cut, so that no law, however narrow, falls between their nodes.
    private static readonly double[] Landmarks = [-1e-18, -1e-12, -1e-7, -1e-3, -0.05, -0.5, -2, -6, -16, -40, -150, -700];

    public EmbeddedChain(Chain chain)
    {
        Original = chain;
        var stays = new SemiMarkovKernel(chain);
        double[]?[] means =
            [.. chain.Initial.Select((_, state) => stays.DelaysFrom(state).Count > 0 ? Means(stays.In(state)) : null)];
        double shortest = means.Select(mean => mean?[0] ?? 0).Concat(stays.Constant.RowSums.Select(rate => 1 / rate))
            .Where(time => time > 0 && double.IsFinite(time)).DefaultIfEmpty(1).Min();

        (DelayRates, FirstEndings) = (new double[chain.Delays.Count], new double[chain.Delays.Count]);
        FirstTimes = new double[chain.StateCount];
        double[] start = new double[chain.StateCount];
        var rates = new RateMatrixBuilder();
        for (int state = 0; state < chain.StateCount; state++)
        {
            double[]? first = stays.RemainingIn(state) is Sojourn remaining ? Means(remaining) : null;
            FirstTimes[state] = chain.Initial[state] * (first?[0] ?? 0);
            start[state] += first is null ? chain.Initial[state] : 0;
            foreach ((int place, int delay) in stays.DelaysFrom(state).Index())
            {
                DelayRates[delay] = means[state]![place + 1] / Math.Max(means[state]![0], InstantShare * shortest);
                FirstEndings[delay] = chain.Initial[state] * (first?[place + 1] ?? 0);
                foreach ((int to, double share) in chain.Delays[delay].Branches)
                {
                    rates.Add(state, to, share * DelayRates[delay]);
                    start[to] += share * FirstEndings[delay];
                }
            }
            for (int k = stays.Constant.RowStarts[state]; k < stays.Constant.RowStarts[state + 1]; k++)
            {
                rates.Add(state, stays.Constant.Columns[k], stays.Constant.Values[k]);
                start[stays.Constant.Columns[k]] += FirstTimes[state] * stays.Constant.Values[k];
            }
        }
        Equivalent = new Chain(start, [new RateTerm(Expressions.Rate.One, rates.Build(chain.StateCount))], []);
    }

    public readonly Chain Original;

    /// <summary>That Markov chain. With an initial age, it starts where the stay that was under way ends.</summary>
    public readonly Chain Equivalent;

    /// <summary>How often each delay ends, for each unit of time spent in its state.</summary>
    public readonly double[] DelayRates;

    /// <summary>The expected time in each state before <see cref="Equivalent"/> starts.</summary>
    public readonly double[] FirstTimes;

    /// <summary>The probability that each delay ends that time.</summary>
    public readonly double[] FirstEndings;

    /// <returns>The mean length of the stay, and then the probability that each delay ends it.</returns>
    private static double[] Means(Sojourn sojourn)
    {
        double[] edges = sojourn.Edges;
        double[] means = sojourn.Limit == 0 ? new double[sojourn.Functions] : new TimeIntegral(
            (age, values) => sojourn.Evaluate(Array.IndexOf(edges, age.Origin), new(age.Elapsed), values),
            sojourn.Functions, Mesh(sojourn)).Total;
        if (sojourn.Fixed >= 0)
            means[sojourn.Fixed + 1] = sojourn.FixedShare;
        return means;
    }

    private static List<Instant> Mesh(Sojourn sojourn)
    {
        List<Instant> marks = [];
        double end = sojourn.Limit;
        foreach ((double Edge, double Past)[] ofLaw in sojourn.Quantiles(Landmarks))
        {
            marks.AddRange(ofLaw.Select(mark => new Instant(mark.Edge, mark.Past)));
            end = Math.Min(end, marks[^1].Time);
        }

        // Each mark counts from the last edge before it, and keeps its digits if that is its own law's onset.
        double[] edges = Array.FindAll(sojourn.Edges, edge => edge < end || edge == 0);
        List<Instant> mesh = [];
        for (int i = 0; i < edges.Length; i++)
        {
            double length = (i + 1 < edges.Length ? edges[i + 1] : end) - edges[i];
            IEnumerable<double> inside = marks.Select(mark => mark.Since(edges[i])).Where(past => past > 0 && past < length);
            mesh.AddRange(new SortedSet<double>([0, .. inside]).Select(past => new Instant(edges[i], past)));
        }
        return [.. mesh, end];
    }
}
