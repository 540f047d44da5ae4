using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Chains.Delays;

/// <summary>
/// A stay in one state: its delays race with each other and with its constant rates, and the first wins. Its functions of the
/// time spent there are the kernel of the Markov renewal equation.
/// </summary>
internal sealed class Sojourn
{
    private readonly DelayLaw[] laws;
    private readonly double[] edgeAges;
    private readonly double startAge, logStart;

    /// <param name="laws">The delays.</param>
    /// <param name="rate">The sum of the constant rates.</param>
    /// <param name="startAge">
    /// How long the stay has already lasted. Everything is conditional on that, and counted from it.
    /// </param>
    public Sojourn(DelayLaw[] laws, double rate, double startAge = 0)
    {
        (this.laws, Rate, this.startAge) = (laws, rate, startAge);
        double limit = double.PositiveInfinity;
        foreach (DelayLaw law in laws)
        {
            limit = Math.Min(limit, law.Limit);
            logStart += law.LogSurvival(startAge - law.Onset);
        }

        var ages = new SortedSet<double> { startAge };
        foreach (DelayLaw law in laws)
            ages.Add(Math.Clamp(law.Onset, startAge, limit));
        ages.Add(limit);
        edgeAges = [.. ages];
        Edges = Array.ConvertAll(edgeAges, age => age - startAge);

        Fixed = Array.FindIndex(laws, law => law.IsFixed && law.Onset == limit);
        FixedShare = Fixed < 0 ? 0 : Math.Exp(LogSurvival(Edges.Length - 1, 0, except: Fixed));
    }

    public readonly double Rate;

    /// <summary>The number of its functions: survival, then the density of leaving by each delay.</summary>
    public int Functions => laws.Length + 1;

    /// <summary>Increasing times from 0 to <see cref="Limit"/>, between which its functions are smooth.</summary>
    public readonly double[] Edges;

    /// <summary>The longest that the stay can last; perhaps infinite.</summary>
    public double Limit => Edges[^1];

    /// <summary>The delay that ends every stay that reaches the limit, or −1 if there is none.</summary>
    public readonly int Fixed;

    /// <summary>The probability that it does.</summary>
    public readonly double FixedShare;

    /// <summary>The probability of staying until a time past one of the edges.</summary>
    public double Survival(int edge, double past) => Math.Exp(LogSurvival(edge, past, except: -1));

    /// <summary>Writes the <see cref="Functions"/> at a positive time past one of the edges, and before the next.</summary>
    public void Evaluate(int edge, DoubleDouble past, Span<double> values)
    {
        Span<double> logs = stackalloc double[laws.Length];
        double shared = -logStart - (Rate * (Edges[edge] + past.High)), all = shared;
        for (int k = 0; k < laws.Length; k++)
            all += logs[k] = laws[k].LogSurvival(PastOnset(k, edge, past));
        values[0] = Math.Exp(all);

        for (int k = 0; k < laws.Length; k++)
        {
            double others = shared;
            for (int other = 0; other < laws.Length; other++)
                others += other == k ? 0 : logs[other];
            values[k + 1] = laws[k].Density(PastOnset(k, edge, past), others);
        }
    }

    /// <summary>The rate of leaving by one delay at the very start; perhaps infinite.</summary>
    public double FirstHazard(int delay) =>
        laws[delay] is var law && law.Onset == startAge ? law.FirstHazard
        : law.Density(startAge - law.Onset, -law.LogSurvival(startAge - law.Onset));

    /// <summary>
    /// For each random delay, and for the rates together, the times at which the logarithm of its own survival falls to some
    /// levels. Each is given as an edge and the time past it.
    /// </summary>
    public IEnumerable<(double Edge, double Past)[]> Quantiles(double[] levels)
    {
        if (Rate > 0)
            yield return Array.ConvertAll(levels, level => (0.0, -level / Rate));
        foreach (DelayLaw law in laws.Where(law => !law.IsFixed))
        {
            double past = Math.Max(0, startAge - law.Onset), edge = Math.Max(law.Onset, startAge) - startAge;
            yield return Array.ConvertAll(levels, level => (edge, law.PastOnsetAt(law.LogSurvival(past) + level) - past));
        }
    }

    private DoubleDouble PastOnset(int delay, int edge, DoubleDouble past) =>
        new DoubleDouble(edgeAges[edge] - laws[delay].Onset) + past;

    private double LogSurvival(int edge, double past, int except)
    {
        double log = -logStart - (Rate * (Edges[edge] + past));
        for (int k = 0; k < laws.Length; k++)
            log += k == except ? 0 : laws[k].LogSurvival(PastOnset(k, edge, new(past)));
        return log;
    }
}
