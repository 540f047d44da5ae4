using MssPinn.Engine.Sampling;
using MssPinn.Reliability;
using MssPinn.Reliability.Chains.Matrices;
using static System.FormattableString;

namespace MssPinn.TestSupport;

internal enum MissionKind
{
    /// <summary>Four independent parts as one chain of hundreds of states, too dense to eliminate.</summary>
    Large,

    /// <summary>
    /// Events that put probability into a state that it leaves up to 1e18 times faster than the mission passes.
    /// </summary>
    FastAfterEvents,

    /// <summary>All rates share one late spike, kink, short piece or singularity, down to 1e-18 of the mission wide.</summary>
    NarrowFeature,

    /// <summary>Two components with events and fast transitions, each on a mesh of its own.</summary>
    Plant,
}

/// <summary>A model of a kind that is hard on a bound, drawn from a seed, with the truth of its results.</summary>
internal sealed class RandomMission
{
    private const double Demand = 2;

    private readonly SeededRandom random;
    private readonly List<ExactMission> parts = [];

    public RandomMission(MissionKind kind, ulong seed)
    {
        random = new SeededRandom((long)seed, (long)kind);
        Horizon = Math.Pow(10, Between(0, 9));
        for (int i = 0; i < (kind == MissionKind.Large ? 4 : kind == MissionKind.Plant ? 2 : 1); i++)
            parts.Add(Part(kind));

        var model = new ModelBuilder().Horizon(Horizon).Demand(Demand);
        if (kind == MissionKind.Plant)
        {
            model.Component("a", a => Describe(a, parts[0])).Component("b", b => Describe(b, parts[1])).Structure("a + b");
            Truth = Join(parts[0], parts[1], addsPerformance: true);
        }
        else if (kind == MissionKind.NarrowFeature)
        {
            (Happening burst, Func<double, List<(double, string)>> pieces) = Feature();
            Truth = parts[0] = parts[0] with { Happenings = [burst] };
            Describe(model, Truth, pieces);
        }
        else
        {
            // Only the first part decides the performance, so it alone gives the truth of all but the states.
            Truth = parts[0];
            Describe(model, parts.Aggregate((a, b) => Join(a, b, addsPerformance: false)));
        }
        Model = model.Build();
        Times = [Horizon, Horizon * Between(0, 1), Horizon * Math.Pow(10, Between(-9, 0))];
    }

    public Model Model { get; }

    public double Horizon { get; }

    public double[] Times { get; }

    public ExactMission Truth { get; }

    /// <summary>How long a burst lasts, which the truth takes to be instant.</summary>
    public double BurstLength { get; private set; }

    /// <summary>The distribution over the model's states, or over all combinations of its components' states.</summary>
    public double[] StatesAt(double time) =>
        parts.Select(part => part.Follow(time).P).Aggregate((a, b) => [.. a.SelectMany(x => b, (x, y) => x * y)]);

    private static IEnumerable<(int From, int To, double Value)> Entries(RateMatrix matrix) =>
        from state in Enumerable.Range(0, matrix.StateCount)
        from k in Enumerable.Range(matrix.RowStarts[state], matrix.RowStarts[state + 1] - matrix.RowStarts[state])
        select (state, matrix.Columns[k], matrix.Values[k]);

    private static void Describe<T>(ChainBuilder<T> chain, ExactMission part, Func<double, List<(double, string)>>? pieces = null)
        where T : ChainBuilder<T>
    {
        for (int state = 0; state < part.Initial.Length; state++)
            chain.State($"s{state}", part.Performance[state]);
        chain.Initial("s0");
        foreach ((int from, int to, double rate) in Entries(part.Rates))
        {
            if (pieces?.Invoke(rate) is { } all)
                chain.Transition($"s{from}", $"s{to}", all[..^1], all[^1].Item2);
            else
                chain.Transition($"s{from}", $"s{to}", rate);
        }
        foreach (Happening due in part.Happenings.Where(due => due.Moves is not null))
            chain.EventAt([due.Time], Entries(due.Moves!).Select(move => ($"s{move.From}", $"s{move.To}", move.Value)));
    }

    private static ExactMission Join(ExactMission a, ExactMission b, bool addsPerformance)
    {
        int n = a.Initial.Length, m = b.Initial.Length;
        IEnumerable<Happening> happenings = a.Happenings.Select(due => due with { Moves = Lift(due.Moves, null) })
            .Concat(b.Happenings.Select(due => due with { Moves = Lift(null, due.Moves) }));
        return new(
            [.. a.Initial.SelectMany(x => b.Initial, (x, y) => x * y)],
            Lift(a.Rates, b.Rates),
            [.. a.Performance.SelectMany(x => b.Performance, (x, y) => addsPerformance ? x + y : x)],
            Demand,
            [.. happenings.OrderBy(due => due.Time)]);

        RateMatrix Lift(RateMatrix? first, RateMatrix? second)
        {
            var joint = new RateMatrixBuilder();
            for (int state = 0; state < n * m; state++)
            {
                foreach ((_, int to, double value) in first is null ? [] : Entries(first).Where(entry => entry.From == state / m))
                    joint.Add(state, to * m + state % m, value);
                foreach ((_, int to, double value) in second is null ? [] : Entries(second).Where(e => e.From == state % m))
                    joint.Add(state, state / m * m + to, value);
            }
            return joint.Build(n * m);
        }
    }

    /// <summary>A ring of states with some more transitions. It starts up, and its last state is down.</summary>
    private ExactMission Part(MissionKind kind)
    {
        bool hasEvents = kind is MissionKind.FastAfterEvents or MissionKind.Plant;
        int size = kind == MissionKind.Large ? 4 + random.Next(2) : kind == MissionKind.Plant ? 3 : 3 + random.Next(3);
        double fastest = Math.Pow(10, Between(0, kind == MissionKind.Large ? 6 : 2)) / Horizon, spread = Between(0, 4);
        double haste = hasEvents ? Math.Pow(10, Between(6, 16)) : 1;
        var rates = new RateMatrixBuilder();
        for (int pair = 0; pair < size * size; pair++)
        {
            (int from, int to) = Math.DivRem(pair, size);
            if (from != to && (to == (from + 1) % size || random.Next(3) > 0))
                rates.Add(from, to, (from == 1 ? haste : 1) * fastest * Math.Pow(10, -Between(0, spread)));
        }

        var events = new Happening[hasEvents ? 1 + random.Next(3) : 0];
        for (int i = 0; i < events.Length; i++)
        {
            var moves = new RateMatrixBuilder();
            moves.Add(0, 1, Between(0.1, 1));
            moves.Add(size - 1, random.Next(2), Between(0.1, 1));
            events[i] = new(Horizon * (i + Between(0.1, 0.9)) / events.Length, moves.Build(size));
        }
        double[] performance = [3, .. Enumerable.Range(2, size - 2).Select(_ => (double)random.Next(4)), 0];
        return new([1, .. new double[size - 1]], rates.Build(size), performance, Demand, events);
    }

    /// <summary>A burst, and the pieces of a rate that goes through it. The last piece has no end.</summary>
    private (Happening Burst, Func<double, List<(double, string)>> Pieces) Feature()
    {
        double time = Horizon * Between(0.05, 0.95), exposure = Horizon * Math.Pow(10, Between(-3, 0));
        double width = Horizon * Math.Pow(10, Between(-18, -10)), shape = Between(0.1, 1);
        int form = random.Next(6);
        bool isPiece = form >= 4;
        double end = Math.Max(time + width, Math.BitIncrement(time));
        width = isPiece ? end - time : width;
        BurstLength = 4 * width;

        // Each has the area 1.
        string x = Invariant($"((t - {time:R})/{width:R})"), bump = form switch
        {
            0 => $"exp(-{x}^2)/sqrt(pi)",
            1 => $"max(0, 1 - abs{x})",
            2 => $"exp(-abs{x})/2",
            3 => $"0.75*max(0, 1 - {x}*{x})",
            4 => Invariant($"{shape:R}*{x}^({shape:R} - 1)"),
            _ => "1",
        };
        return (new(time, null, exposure), rate =>
        {
            string usual = Invariant($"{rate:R}"), raised = Invariant($"{usual}*(1 + {exposure / width:R}*{bump})");
            return isPiece ? [(time, usual), (end, raised), (0, usual)] : [(0, raised)];
        }
        );
    }

    private double Between(double low, double high) => random.NextDouble(low, high);
}
