namespace MssPinn.Reliability.Simulation.Guided.Ways;

/// <summary>
/// The summed likelihood of what some ways still lack in a state: a first guess at its chance of failing. A change of one feature
/// touches only the ways that need it. For one thread.
/// </summary>
internal sealed class WaySum
{
    private readonly (int Way, int Amount, double Gain)[][] needsOf;
    private readonly double[] terms;
    private readonly int[] levels;
    private readonly List<(int Way, double Term)> oldTerms = [];
    private readonly List<(int Feature, int Amount)> shifts = [];
    private double sum;

    /// <param name="ways">The ways.</param>
    /// <param name="payoff">What it is worth to fail in a way, beside its threat.</param>
    /// <param name="featureCount">The number of features.</param>
    public WaySum(Way[] ways, Func<Way, double> payoff, int featureCount)
    {
        var byFeature = ways.SelectMany((way, index) => way.Needs.Select(need => (need, index)))
            .ToLookup(each => each.need.Feature, each => (each.index, each.need.Amount, Math.Exp(Math.Min(each.need.Cost, 600))));
        needsOf = [.. Enumerable.Range(0, featureCount).Select(feature => byFeature[feature].ToArray())];
        terms = Array.ConvertAll(ways, way => way.Likelihood * payoff(way));
        levels = new int[featureCount];
        sum = Usual = terms.Sum();
    }

    /// <summary>The sum in the usual state, which is its least.</summary>
    public readonly double Usual;

    public double Log => Math.Log(sum > Usual ? Math.Min(sum, double.MaxValue) : Usual);

    /// <summary>A point to come back to, with the very same bits.</summary>
    public (int Terms, int Shifts, double Sum) Mark => (oldTerms.Count, shifts.Count, sum);

    public void Shift(int feature, int amount)
    {
        int before = Math.Max(0, levels[feature]), now = Math.Max(0, levels[feature] += amount);
        shifts.Add((feature, amount));
        foreach ((int way, int needed, double gain) in needsOf[feature])
        {
            int gained = Math.Min(now, needed) - Math.Min(before, needed);
            if (gained == 0)
                continue;
            double old = terms[way];
            oldTerms.Add((way, old));
            terms[way] = gained == 1 ? old * gain : gained == -1 ? old / gain : old * Math.Pow(gain, gained);
            sum += terms[way] - old;
        }
    }

    public void GoBackTo((int Terms, int Shifts, double Sum) mark)
    {
        for (int i = oldTerms.Count - 1; i >= mark.Terms; i--)
            terms[oldTerms[i].Way] = oldTerms[i].Term;
        for (int i = mark.Shifts; i < shifts.Count; i++)
            levels[shifts[i].Feature] -= shifts[i].Amount;
        oldTerms.RemoveRange(mark.Terms, oldTerms.Count - mark.Terms);
        shifts.RemoveRange(mark.Shifts, shifts.Count - mark.Shifts);
        sum = mark.Sum;
    }
}
