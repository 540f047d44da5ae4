using MssPinn.Reliability.Chains.Matrices;

namespace MssPinn.TestSupport;

/// <summary>Something that happens at one time: an event's moves, or a burst of all the rates.</summary>
/// <param name="Time">When.</param>
/// <param name="Moves">The probability of each move, or null for a burst.</param>
/// <param name="Exposure">For a burst, how long the usual rates would take to do as much.</param>
internal readonly record struct Happening(double Time, RateMatrix? Moves, double Exposure = 0);

/// <summary>
/// The measures of a small chain with constant rates, events and bursts, from <see cref="ExactPropagator"/> alone.
/// </summary>
internal sealed record ExactMission(
    double[] Initial, RateMatrix Rates, double[] Performance, double Demand, Happening[] Happenings)
{
    // Far beyond every time scale that is drawn, in units of the slowest.
    private const double Forever = 1e3;

    private IEnumerable<int> States => Enumerable.Range(0, Initial.Length);

    /// <summary>The results that vary with time, by their keys.</summary>
    public Dictionary<string, double> SeriesAt(double time)
    {
        double[] p = Follow(time).P, surviving = WithoutRepair().Follow(time).P;
        return new()
        {
            ["availability"] = Mean(p, state => 1 - Down(state)),
            ["unavailability"] = Mean(p, Down),
            ["reliability"] = Mean(surviving, state => 1 - Down(state)),
            ["unreliability"] = Mean(surviving, Down),
            ["expectedPerformance"] = Mean(p, state => Performance[state]),
            ["expectedDeficiency"] = Mean(p, Shortfall),
            ["failureFrequency"] = Mean(p, state => Failing(Rates, state)),
        };
    }

    /// <summary>The results for a whole mission, by their keys.</summary>
    public Dictionary<string, double> TotalsUntil(double horizon)
    {
        (_, double downtime, double deficiency, double failures) = Follow(horizon);
        return new()
        {
            ["meanAvailability"] = 1 - downtime / horizon,
            ["meanUnavailability"] = downtime / horizon,
            ["riskReduction"] = horizon / downtime,
            ["expectedDowntime"] = downtime,
            ["totalDeficiency"] = deficiency,
            ["expectedFailures"] = failures,
            ["meanFailureFrequency"] = failures / horizon,
        };
    }

    /// <summary>
    /// MTTF and the steady state, of a chain to which nothing happens and in which each state leads to every other.
    /// </summary>
    public Dictionary<string, double> LongRun()
    {
        // No passage is slower than one that must take the slowest transition against the fastest at every step.
        double slowest = Rates.Values.Min(), time = Forever / slowest * Math.Pow(Rates.MaxRowSum / slowest, Initial.Length - 2);
        double[] up = [.. States.Select(state => 1 - Down(state))], limit = ExactPropagator.Advance(Initial, Rates, time);
        return new()
        {
            ["mttf"] = ExactPropagator.Advance(Initial, WithoutRepair().Rates, time, up)[^1],
            ["steadyState.availability"] = Mean(limit, state => up[state]),
            ["steadyState.unavailability"] = Mean(limit, Down),
        };
    }

    /// <summary>The distribution just before a time, and the totals until then.</summary>
    public (double[] P, double Downtime, double Deficiency, double Failures) Follow(double time)
    {
        double[][] accruals =
            [[.. States.Select(Down)], [.. States.Select(Shortfall)], [.. States.Select(s => Failing(Rates, s))]];
        (double[] p, double now, double downtime, double deficiency, double failures) = (Initial, 0, 0, 0, 0);
        foreach ((double due, RateMatrix? moves, double exposure) in Happenings.Where(happening => happening.Time < time))
        {
            Pass(due - now, takesTime: true);
            now = due;
            if (moves is null)
            {
                Pass(exposure, takesTime: false);
                continue;
            }
            failures += Mean(p, state => Failing(moves, state));
            p = [.. States.Select(to => Mean(p, from => from == to ? 1 - moves.RowSums[from] : Entry(moves, from, to)))];
        }
        Pass(time - now, takesTime: true);
        return (p, downtime, deficiency, failures);

        void Pass(double length, bool takesTime)
        {
            double[] result = ExactPropagator.Advance(p, Rates, length, accruals);
            (p, failures) = (result[..p.Length], failures + result[^1]);
            if (takesTime)
                (downtime, deficiency) = (downtime + result[^3], deficiency + result[^2]);
        }
    }

    public static double Entry(RateMatrix matrix, int from, int to) =>
        Enumerable.Range(matrix.RowStarts[from], matrix.RowStarts[from + 1] - matrix.RowStarts[from])
            .Sum(k => matrix.Columns[k] == to ? matrix.Values[k] : 0);

    private double Mean(double[] p, Func<int, double> value) => States.Sum(state => p[state] * value(state));

    private double Down(int state) => Performance[state] < Demand ? 1 : 0;

    private double Shortfall(int state) => Math.Max(0, Demand - Performance[state]);

    private double Failing(RateMatrix matrix, int from) =>
        (1 - Down(from)) * States.Sum(to => Down(to) * Entry(matrix, from, to));

    private ExactMission WithoutRepair() => this with
    {
        Rates = FromUpStates(Rates),
        Happenings = Array.ConvertAll(Happenings, due => due with { Moves = due.Moves is null ? null : FromUpStates(due.Moves) }),
    };

    private RateMatrix FromUpStates(RateMatrix matrix)
    {
        var kept = new RateMatrixBuilder();
        foreach (int from in States.Where(state => Down(state) == 0))
        {
            for (int k = matrix.RowStarts[from]; k < matrix.RowStarts[from + 1]; k++)
                kept.Add(from, matrix.Columns[k], matrix.Values[k]);
        }
        return kept.Build(Initial.Length);
    }
}
