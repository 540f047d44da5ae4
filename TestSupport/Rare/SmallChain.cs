namespace MssPinn.TestSupport.Rare;

/// <summary>
/// A chain written out move by move, and solved by code that shares nothing with the library. It keeps the relative accuracy of
/// probabilities far below any absolute tolerance.
/// </summary>
internal sealed class SmallChain(int size, Predicate<int> isDown)
{
    private const int FewestSteps = 400;

    private readonly bool[] down = [.. Enumerable.Range(0, size).Select(state => isDown(state))];
    private readonly List<(int From, int To, double Rate, int Law)> moves = [];
    private readonly List<Func<double, double>> laws = [_ => 1];
    private readonly List<(double Time, Func<int, int> Target, double Probability)> events = [];

    public double[] Initial { get; } = [1, .. new double[size - 1]];

    /// <summary>Whether every state leads back to the first, so that it has a steady state worth asking for.</summary>
    public bool IsRepaired { get; init; } = true;

    /// <param name="from">A state.</param>
    /// <param name="to">Another.</param>
    /// <param name="rate">The rate, or its weight.</param>
    /// <param name="law">What multiplies the weight at each time. It is largest at the horizon, or not far above 1.</param>
    public void Add(int from, int to, double rate, Func<double, double>? law = null)
    {
        if (law is not null && !laws.Contains(law))
            laws.Add(law);
        if (from != to && rate > 0)
            moves.Add((from, to, rate, law is null ? 0 : laws.IndexOf(law)));
    }

    public void AddEvent(double time, Func<int, int> target, double probability) => events.Add((time, target, probability));

    public RareTruth Solve(double horizon)
    {
        double[] free = Advance(horizon, stopsWhenDown: false);
        var truth = new RareTruth(Advance(horizon, stopsWhenDown: true)[size], free[size + 1], free[size]);
        if (!IsRepaired || laws.Count > 1 || events.Count > 0)
            return truth;

        // If a failure leads straight back to the start, failures come once in each MTTF.
        double[] renewed = Stationary(to => down[to] ? 0 : to);
        double frequency = moves.Where(move => down[move.To]).Sum(move => renewed[move.From] * move.Rate);
        double unavailability = Stationary(to => to).Where((_, state) => down[state]).Sum();
        return truth with { Mttf = 1 / frequency, SteadyUnavailability = unavailability };
    }

    /// <summary>The probabilities at the horizon, followed by the expected failures and downtime.</summary>
    private double[] Advance(double horizon, bool stopsWhenDown)
    {
        double fastest = moves.GroupBy(move => move.From).Max(row => row.Sum(move => move.Rate * laws[move.Law](horizon)));
        double longestStep = Math.Min(horizon / FewestSteps, 1 / fastest);
        double[] p = [.. Initial, 0, 0];
        double now = 0;
        foreach ((double time, Func<int, int> target, double probability) in events.OrderBy(each => each.Time))
        {
            Integrate(p, now, time, longestStep, stopsWhenDown);
            now = time;
            double[] before = [.. p];
            for (int state = 0; state < size; state++)
            {
                if (target(state) != state && !(stopsWhenDown && down[state]))
                    Carry(p, state, target(state), before[state] * probability);
            }
        }
        Integrate(p, now, horizon, longestStep, stopsWhenDown);
        return p;
    }

    // The classical Runge-Kutta method of order four.
    private void Integrate(double[] p, double from, double to, double longestStep, bool stopsWhenDown)
    {
        int steps = (int)Math.Ceiling((to - from) / longestStep);
        double h = (to - from) / steps;
        ReadOnlySpan<double> offsets = [0, 0.5, 0.5, 1];
        ReadOnlySpan<double> weights = [1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6];
        double[] start = new double[p.Length], stage = new double[p.Length], slope = new double[p.Length];
        var factors = new double[laws.Count];
        for (int step = 0; step < steps; step++)
        {
            p.CopyTo(start, 0);
            for (int k = 0; k < offsets.Length; k++)
            {
                for (int i = 0; i < p.Length; i++)
                    stage[i] = start[i] + (h * offsets[k] * slope[i]);
                for (int law = 0; law < factors.Length; law++)
                    factors[law] = laws[law](from + (h * (step + offsets[k])));
                Slope(stage, factors, slope, stopsWhenDown);
                for (int i = 0; i < p.Length; i++)
                    p[i] += h * weights[k] * slope[i];
            }
        }
    }

    private void Slope(double[] p, double[] factors, double[] slope, bool stopsWhenDown)
    {
        Array.Clear(slope);
        foreach ((int from, int to, double rate, int law) in moves)
        {
            if (!(stopsWhenDown && down[from]))
                Carry(slope, from, to, p[from] * rate * factors[law]);
        }
        for (int state = 0; state < size; state++)
            slope[size + 1] += down[state] ? p[state] : 0;
    }

    private void Carry(double[] p, int from, int to, double amount)
    {
        p[from] -= amount;
        p[to] += amount;
        if (down[to] && !down[from])
            p[size] += amount;
    }

    // The elimination of Grassmann, Taksar and Heyman, which never subtracts.
    private double[] Stationary(Func<int, int> redirect)
    {
        var q = new double[size, size];
        foreach ((int from, int to, double rate, _) in moves)
            q[from, redirect(to)] += rate;
        for (int last = size - 1; last > 0; last--)
        {
            double leaving = Enumerable.Range(0, last).Sum(to => q[last, to]);
            for (int from = 0; from < last; from++)
            {
                q[from, last] = leaving > 0 ? q[from, last] / leaving : 0;
                for (int to = 0; to < last && q[from, last] > 0; to++)
                    q[from, to] += q[from, last] * q[last, to];
            }
        }
        double[] weights = [1, .. new double[size - 1]];
        for (int to = 1; to < size; to++)
            weights[to] = Enumerable.Range(0, to).Sum(from => weights[from] * q[from, to]);
        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }
}
