using MssPinn.Engine.Sampling;
using MssPinn.Reliability;
using static System.FormattableString;

namespace MssPinn.TestSupport;

/// <summary>
/// Draws semi-Markov models of a few states, with branches, renewals, rates that vary, events and an initial age.
/// </summary>
internal sealed class RandomSemiMarkov(ulong seed)
{
    public const double Horizon = 10;

    private readonly SeededRandom random = new((long)seed);

    /// <summary>A model with any of the laws.</summary>
    public Model OfAnyLaws()
    {
        int size = 2 + random.Next(3);
        ModelBuilder model = new ModelBuilder().Horizon(Horizon).InitialAge(random.Next(3) == 0 ? 0.2 : 0);
        for (int state = 0; state < size; state++)
        {
            model.State(Name(state), up: state < size - 1).After(Name(state), Name((state + 1) % size), Law(mayBeFixed: true));
            if (random.Next(2) == 0)
                model.After(Name(state), [(Name(state), 0.4), (Name(Other(state, size)), 0.6)], Law(mayBeFixed: false));
            if (random.Next(2) == 0)
                model.Transition(Name(state), Name(Other(state, size)), Rate());
        }
        if (random.Next(2) == 0)
            model.EventEvery(4, (Name(0), Name(0), 0.5), (Name(0), Name(1), 0.1), (Name(size - 1), Name(0), 0.9));
        return model.Build();
    }

    /// <summary>A model with Erlang delays, and the Markov chain of their phases, which says the same.</summary>
    public (Model Delays, Model Phases) OfErlangLaws()
    {
        int size = 2 + random.Next(4);
        ModelBuilder delays = new ModelBuilder().Horizon(Horizon), phases = new ModelBuilder().Horizon(Horizon);
        List<(string, string, double)> moves = [], phaseMoves = [];
        for (int state = 0; state < size; state++)
        {
            (int stages, double scale) = (1 + random.Next(4), Math.Pow(10, random.NextDouble(-4, 1)));
            (string next, string other, string rate) = (Name((state + 1) % size), Name(Other(state, size)), Rate());
            (string moved, double share) = (Name(random.Next(size)), random.Next(3) / 2.0);
            scale = state == 0 ? random.NextDouble(0.5, 5) : scale;
            delays.State(Name(state), up: state < size - 1)
                .After(Name(state), next, Invariant($"gamma({stages}, {scale:R})")).Transition(Name(state), other, rate);
            moves.Add((Name(state), moved, share));
            for (int stage = 0; stage < stages; stage++)
            {
                phases.State(Name(state, stage), up: state < size - 1).Transition(Name(state, stage), other, rate)
                    .Transition(Name(state, stage), stage + 1 < stages ? Name(state, stage + 1) : next, 1 / scale);
                phaseMoves.Add((Name(state, stage), moved, share));
            }
        }
        double period = random.NextDouble(2, 15);
        return (delays.EventEvery(period, moves).Build(), phases.EventEvery(period, phaseMoves).Build());
    }

    private static string Name(int state, int stage = 0) => stage == 0 ? Invariant($"s{state}") : Invariant($"s{state}.{stage}");

    private int Other(int state, int size) => (state + 1 + random.Next(size - 1)) % size;

    private string Rate() => Invariant($"{Math.Pow(10, random.NextDouble(-4, 0)):R} * ")
        + new[] { "1", "1", "(1 + sin(t))", "weibull(0.6, 3)", "abs(t - 4.2)" }[random.Next(5)];

    private string Law(bool mayBeFixed)
    {
        (double shape, double scale) = (random.NextDouble(0.5, 4), random.NextDouble(1, 5));
        return random.Next(mayBeFixed ? 6 : 5) switch
        {
            0 => Invariant($"weibull({shape:R}, {scale:R})"),
            1 => Invariant($"weibull({shape:R}, {scale:R}, {random.NextDouble(1, 2):R})"),
            2 => Invariant($"lognormal({scale:R}, {shape / 3:R})"),
            3 => Invariant($"gamma({shape:R}, {scale / shape:R})"),
            4 => Invariant($"uniform({scale:R}, {scale + shape:R})"),
            _ => Invariant($"{scale:R}"),
        };
    }
}
