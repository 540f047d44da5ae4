using MssPinn.Engine.Sampling;
using MssPinn.Reliability;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Methods.Classical;
using static System.FormattableString;

namespace MssPinn.TestSupport;

internal enum ChainKind
{
    /// <summary>Constant rates.</summary>
    Constant,

    /// <summary>Constant rates that all change by one factor in pieces, some of them very short.</summary>
    Piecewise,

    /// <summary>All rates share one law in time, so the truth is a matrix exponential of its integral.</summary>
    SharedLaw,

    /// <summary>Each rate is constant or has its own law. The truth comes from the ODE solver, within its own bound.</summary>
    MixedLaws,
}

/// <summary>
/// A small chain drawn from a seed, with its true solution. Rates span up to nine orders of magnitude, qT reaches 1e8, the
/// time unit is arbitrary, and sparse draws give absorbing states, reducible chains, self-loops and no transitions at all.
/// </summary>
internal sealed class RandomChain
{
    private readonly SeededRandom random;
    private readonly Func<double, double> exposure = time => time;
    private readonly RateMatrixBuilder weights = new();
    private Trajectory? classical;

    public RandomChain(ulong seed)
    {
        random = new SeededRandom((long)seed, 0);
        Kind = (ChainKind)Below(4);
        int size = 1 + Below(7);
        double horizon = Math.Pow(10, Between(-6, 9)), density = Between(0, 0.8);
        double fastest = Math.Pow(10, Between(-2, 8)) / horizon / size, spread = Between(0, 9);

        var model = new ModelBuilder().Horizon(horizon);
        double[] start = [.. Enumerable.Range(0, size).Select(i => i == 0 || Below(4) == 0 ? Between(0.01, 1) : 0)];
        for (int state = 0; state < size; state++)
            model.State($"s{state}");
        model.Initial([.. start.Select((share, state) => ($"s{state}", share / start.Sum()))]);

        (string formula, Func<double, double> integral) = Law(horizon);
        double first = horizon * Between(0.01, 0.9), second = first + horizon * Math.Pow(10, Between(-10, -1.1));
        double burst = Math.ScaleB(1, Below(30) - 10), after = Math.ScaleB(1, -Below(4));
        exposure = Kind switch
        {
            ChainKind.SharedLaw => integral,
            ChainKind.Piecewise => t =>
                Math.Min(t, first) + burst * (Math.Clamp(t, first, second) - first) + after * Math.Max(0, t - second),
            _ => exposure,
        };
        bool isShared = Kind == ChainKind.SharedLaw;
        for (int pair = 0; pair < size * size; pair++)
        {
            if (Between(0, 1) > density)
                continue;
            string from = $"s{pair / size}", to = $"s{pair % size}";
            double rate = fastest * Math.Pow(10, -Between(0, spread));
            weights.Add(pair / size, pair % size, rate);
            if (Kind == ChainKind.Piecewise)
                model.Transition(from, to, [(first, rate), (second, rate * burst)], rate * after);
            else if (Kind == ChainKind.Constant || (Kind == ChainKind.MixedLaws && Below(2) == 0))
                model.Transition(from, to, rate);
            else
                model.Transition(from, to, Invariant($"{rate:R} * {(isShared ? formula : Law(horizon).Formula)}"));
        }

        Chain chain = model.Build().Components[0].ToChain(new Dictionary<string, double>());
        Problem = new ChainProblem(chain, horizon, Readout.OfStates(size), new MethodOptions { Threads = 1 });
        Times = [horizon, horizon * Between(0, 1), horizon * Math.Pow(10, Between(-9, 0)), second];
    }

    public ChainKind Kind { get; }

    public ChainProblem Problem { get; }

    /// <summary>Where to compare: the horizon, then times early and late.</summary>
    public double[] Times { get; }

    /// <summary>How far the truth itself may be off, in the 1-norm.</summary>
    public double TruthError => Kind switch
    {
        ChainKind.Constant => 2e-16,
        ChainKind.MixedLaws => Classical.Summary.ErrorBound!.Value,

        // The integral of the law is computed in double precision.
        _ => 1e-15,
    };

    private Trajectory Classical => classical ??= RadauSolver.Solve(Problem with { Options = new() { Tolerance = 1e-12 } });

    public double[] Truth(double time)
    {
        if (Kind != ChainKind.MixedLaws)
            return ExactPropagator.Advance(Problem.Chain.Initial, weights.Build(Problem.Chain.StateCount), exposure(time));
        var p = new double[Problem.Chain.StateCount];
        Classical.Evaluate(time, p);
        return p;
    }

    /// <summary>The largest 1-norm of a trajectory's error at <see cref="Times"/>. NaN if any value is.</summary>
    public double ErrorOf(Trajectory trajectory)
    {
        double worst = 0;
        var p = new double[Problem.Chain.StateCount];
        foreach (double time in Times)
        {
            trajectory.Evaluate(time, p);
            worst = Math.Max(worst, p.Zip(Truth(time), (a, b) => Math.Abs(a - b)).Sum());
        }
        return worst;
    }

    /// <summary>A factor whose mean over the mission is about 1, and its integral.</summary>
    private (string Formula, Func<double, double> Integral) Law(double horizon)
    {
        double shape = Between(0.3, 5), speed = Math.Tau * Math.Pow(10, Between(-0.5, 1.5)) / horizon, depth = Between(0, 1);
        return Below(2) == 0
            ? (Invariant($"({horizon:R} * weibull({shape:R}, {horizon:R}))"), t => horizon * Math.Pow(t / horizon, shape))
            : (Invariant($"(1 + {depth:R} * cos({speed:R} * t))"), t => t + depth * Math.Sin(speed * t) / speed);
    }

    private double Between(double low, double high) => random.NextDouble(low, high);

    private int Below(int count) => random.Next(count);
}
