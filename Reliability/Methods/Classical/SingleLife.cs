using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Methods.Classical;

/// <summary>A chain with one transition and no way back, such as a part that wears out, in the closed form of its law.</summary>
internal sealed class SingleLife : Trajectory
{
    public const string MethodName = "closed-form";

    // Within these shapes, rounding in the law's functions stays well below the bound, and integrals reach their start.
    private const double Bound = 1e-12, LeastShape = 0.1, MostShape = 100;

    // The logarithms of survival at which the mesh is cut, so that no law falls between the nodes of an integral.
    private static readonly double[] Landmarks = [-1e-7, -1e-3, -0.05, -0.5, -2, -6, -16, -40];

    private readonly ChainProblem problem;
    private readonly Delay life;
    private List<Instant>? mesh;

    private SingleLife(ChainProblem problem, Delay life)
    {
        this.problem = problem;
        this.life = life;
    }

    public override IReadOnlyList<Instant> Mesh => mesh ??=
    [
        0, .. Landmarks.Where(level => level > life.Law.LogSurvival(problem.Horizon)).Select(life.Law.PastOnsetAt)
            .Where(time => TimeMesh.Precedes(time, problem.Horizon)).Select(time => new Instant(0, time)),
        problem.Horizon,
    ];

    /// <returns>Null for any other chain, or if the tolerance is finer than its bound.</returns>
    public static SingleLife? TrySolve(ChainProblem problem)
    {
        Delay? life = problem.Chain is { Events: [], InitialAge: 0 } chain ? OnlyTransition(chain, problem.Horizon) : null;
        bool isPlain = life is { Law: { Kind: LawKind.Weibull or LawKind.LogNormal or LawKind.Gamma, Onset: 0 } law }
            && law.Shape is >= LeastShape and <= MostShape && double.IsNormal(law.Scale)
            && Array.TrueForAll(life.Branches, branch => branch.To != life.From);
        return !isPlain || problem.Options.Tolerance < Bound ? null
            : new(problem, life!) { Summary = new() { Status = SolveStatus.Converged, ErrorBound = Bound, Iterations = 0 } };
    }

    public override void Evaluate(Instant time, Span<double> outputs)
    {
        double[] p = [.. problem.Chain.Initial];
        double hazard = -life.Law.LogSurvival(time.Time), start = p[life.From];

        // For a small hazard, 1 − exp(−H) would lose its digits.
        double ended = hazard < 1 ? 2 * Math.Exp(-hazard / 2) * Math.Sinh(hazard / 2) : 1 - Math.Exp(-hazard);
        p[life.From] = start * Math.Exp(-hazard);
        foreach ((int to, double share) in life.Branches)
            p[to] += start * share * ended;
        problem.Readout.Apply(p, outputs);
    }

    public override void EvaluateFlows(Instant instant, Span<double> flows)
    {
        double start = problem.Chain.Initial[life.From];
        if (problem.Chain.IsSemiMarkov)
            flows[0] = start == 0 ? 0 : start * (instant.IsStart ? life.Law.FirstHazard : life.Law.Density(instant.Time, 0));
    }

    /// <summary>A rate that is a power of time is the hazard of a Weibull law.</summary>
    private static Delay? OnlyTransition(Chain chain, double horizon)
    {
        RateTerm[] terms = [.. chain.Terms.Where(term => term.Weights.EntryCount > 0)];
        if (chain.IsSemiMarkov)
            return terms is [] && chain.Delays is [Delay only] ? only : null;
        if (terms is not [{ Rate.Pieces: [{ Formula: var formula } piece], Weights: { EntryCount: 1 } weights }])
            return null;
        double shape = 1 + PowerOfTime(formula), hazard = weights.Values[0] * formula.At(horizon) * horizon / shape;
        var law = new DelayLaw(LawKind.Weibull, shape, horizon * Math.Pow(hazard, -1 / shape));
        return hazard > 0 && piece.Until >= horizon
            ? new(Array.FindIndex(weights.RowSums, sum => sum > 0), law, [new(weights.Columns[0], 1)])
            : null;
    }

    /// <returns>NaN unless the formula is a multiple of such a power.</returns>
    private static double PowerOfTime(Expression formula) => formula switch
    {
        Number => 0,
        Time => 1,
        Operation(Operator.Multiply, var left, Expression right) => PowerOfTime(left) + PowerOfTime(right),
        Operation(Operator.Divide, var left, Expression right) => PowerOfTime(left) - PowerOfTime(right),
        Operation(Operator.Power, var left, Number exponent) => PowerOfTime(left) * exponent.Value,
        Operation(Operator.Weibull, Number shape, Number) => shape.Value - 1,
        _ => double.NaN,
    };
}
