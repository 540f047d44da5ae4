using System.Numerics.Tensors;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using static System.FormattableString;

namespace MssPinn.Reliability.Methods.Classical;

/// <summary>
/// The method ode: Radau IIA of order 13. A step must keep the digits of every state, however small, and keep the
/// integral of its residual within its share of the tolerance. Those integrals add up to the error bound.
/// </summary>
internal sealed class RadauSolver
{
    private const int Stages = 7;
    private const double MaxStoredNumbers = 1 << 27;

    // Of the tolerance, one part is spread evenly over time. Another is a reserve, for the short steps of transients.
    private const double EvenShare = 0.3;
    private const double ReserveShare = 0.3;
    private const double ReserveDraw = 0.01;

    private const double MostRoundings = 1000;
    private const double DeepestCut = 0.2, MostGrowth = 4;

    // The residual of collocation falls one power faster than there are stages.
    private static readonly StepControl Control = new(order: Stages + 1, safety: 0.8);

    private readonly ChainProblem problem;
    private readonly RadauTableau tableau = new(Stages);
    private readonly RadauStep step;
    private readonly double tolerance;
    private readonly double[] p;
    private readonly List<Instant> mesh = [0];
    private readonly List<double[]> steps = [];
    private double roundings = 2;
    private double reserve;
    private double bound, unresolved;

    // The time since the start of the phase.
    private double now;
    private double nextLength;
    private double reported;

    private RadauSolver(ChainProblem problem)
    {
        this.problem = problem;
        tolerance = problem.Options.Tolerance ?? MethodOptions.DefaultTolerance;
        reserve = ReserveShare * tolerance;
        p = [.. problem.Chain.Initial];
        step = new RadauStep(tableau, p.Length, Math.Clamp(10 * tolerance, 1e-10, 1e-6), problem.Cancellation);
    }

    /// <exception cref="ModelException">The steps would be too many, or shorter than the rounding of time.</exception>
    public static Trajectory Solve(ChainProblem problem) => new RadauSolver(problem).Run();

    private CollocationTrajectory Run()
    {
        var initialOutputs = new double[problem.Readout.Count];
        problem.Readout.Apply(p, initialOutputs);
        Generator? previous = null;
        foreach (Phase phase in problem.Chain.Phases(problem.Horizon))
        {
            foreach (ChainEvent happening in phase.Events)
            {
                happening.Apply(p);
                bound += Roundoff.Of(happening);
            }
            now = 0;
            unresolved += phase.UnresolvedError;
            if (phase.IsSingularAtStart)
                Record(phase, phase.QuietTime, []);
            if (phase.Generator != previous || phase.Events.Count > 0)
                nextLength = 1 / phase.Generator.ExitRateBound(new(phase.Start, now));
            previous = phase.Generator;
            foreach (double end in phase.LocalCellEnds)
            {
                while (now < end)
                    Advance(phase, end);
            }
        }

        bound += unresolved + p.Length * Roundoff.Unit;
        return new(tableau, initialOutputs, mesh, steps)
        {
            Summary = ClassicalSummary.Of(problem.Options, bound, steps.Count, unresolved),
        };
    }

    /// <summary>Takes one step toward the end of a cell, shortening it until it is accurate enough.</summary>
    private void Advance(Phase phase, double cellEnd)
    {
        // Anything shorter would leave the stages' times indistinguishable.
        double shortest = Math.Max(now * 1e-13, 1e-300);
        double longest = phase.IsSingularAtStart ? 2 * now : double.PositiveInfinity;
        double lastLevel = double.PositiveInfinity;
        while (true)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            double wanted = Math.Max(Math.Min(nextLength, longest), shortest), left = cellEnd - now;
            double end = wanted * 1.05 >= left ? cellEnd : now + Math.Min(wanted, left / 2), length = end - now;
            double even = EvenShare * tolerance * (length / problem.Horizon), budget = even + ReserveDraw * reserve;
            StepAccuracy? result = step.Take(phase.Generator, p, new(phase.Start, now), length, budget);
            if (result is not { } accuracy)
            {
                nextLength = wanted > shortest
                    ? length / 3
                    : throw new ModelException(
                        Invariant($"the method ode cannot follow the rates at t = {phase.Start + now:G6}."));
                continue;
            }

            // What rounding alone can make of the residual is no reason to shorten a step. A rate's formula may round far
            // worse than one operation, which shows as a small residual that does not fall with the step.
            double level = accuracy.Residual / accuracy.Rounding;
            if (level < MostRoundings && level > 0.7 * lastLevel)
                roundings = Math.Max(roundings, 2 * level);
            lastLevel = level;
            double residual = Math.Max(0, accuracy.Residual - roundings * accuracy.Rounding);
            double excess = Math.Max(accuracy.Error, residual / (budget + accuracy.Rounding));
            double growth = Control.Factor(excess, DeepestCut, MostGrowth);
            if (excess > 1 && wanted > shortest)
            {
                nextLength = length * growth;
                continue;
            }

            // A step of the same length reuses the factors of constant rates, which is worth more than a small gain.
            bool keep = phase.Generator.IsConstant && growth is > 0.9 and < 1.5;
            nextLength = Math.Max(keep ? length : length * growth, growth > 1 ? wanted : 0);
            reserve -= Math.Clamp(accuracy.Residual - even, 0, ReserveDraw * reserve);
            bound += accuracy.Residual + accuracy.Rounding;
            Record(phase, end, step.Increments);
            TensorPrimitives.Add(p, step.Increments[^1], p);
            return;
        }
    }

    private void Record(Phase phase, double elapsed, double[][] increments)
    {
        int width = problem.Readout.Count;
        var rows = new double[(Stages + 1) * width];
        problem.Readout.Apply(p, rows);
        for (int stage = 0; stage < increments.Length; stage++)
            problem.Readout.Apply(increments[stage], rows.AsSpan((stage + 1) * width));
        steps.Add(rows);
        mesh.Add(phase.After(now = elapsed));

        double end = mesh[^1].Time;
        if (steps.Count * (rows.Length + 8.0) > MaxStoredNumbers)
        {
            throw new ModelException(Invariant(
                $"the method ode has filled a gibibyte with {steps.Count:N0} steps by t = {end:G6}; shorten the horizon."));
        }
        if (end - reported > problem.Horizon / 200)
        {
            reported = end;
            problem.Progress?.Report(new SolveProgress("Integrating", end / problem.Horizon));
        }
    }
}
