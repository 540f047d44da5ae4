using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.GaussNewton;

/// <summary>
/// Covers the mission with windows, as an adaptive integrator takes steps: <see cref="WindowPlanner"/> proposes one,
/// <see cref="WindowFitter"/> fits it, and <see cref="WindowAcceptance"/> holds it to its share of the <see cref="ErrorBudget"/>.
/// A phase that repeats an earlier one takes its windows: see <see cref="RepeatedPhases"/>.
/// </summary>
internal sealed class GaussNewtonSolver
{
    // More than a chart can show.
    private const int MaxLossPoints = 2000;

    private readonly ChainProblem problem;
    private readonly IReadOnlyList<Phase> phases;
    private readonly ErrorBudget budget;
    private readonly WorkLimits limits;
    private readonly bool wantsAllDigits;
    private readonly WindowFitter fitter;
    private readonly RepeatedPhases repeats;
    private readonly double[] distribution;
    private readonly List<Window> windows = [];
    private readonly List<(long, double)> losses = [];

    private GaussNewtonSolver(ChainProblem problem, IReadOnlyList<Phase> phases, bool followsLeadingTail)
    {
        (this.problem, this.phases) = (problem, phases);
        budget = new ErrorBudget(problem.Options.Tolerance ?? MethodOptions.DefaultTolerance, phases.Count);
        limits = new WorkLimits(problem);
        wantsAllDigits = problem.WantsAllDigits && limits.AffordsAllDigits(phases);
        fitter = new WindowFitter(problem, followsLeadingTail);
        repeats = new RepeatedPhases(problem.Chain.StateCount, phases.Count);
        distribution = [.. problem.Chain.Initial];
    }

    public static Trajectory Solve(ChainProblem problem)
    {
        IReadOnlyList<Phase> phases = problem.Chain.Phases(problem.Horizon);
        var solver = new GaussNewtonSolver(problem, phases, followsLeadingTail: false);
        WindowedNetwork network = solver.Run();
        if (solver.limits.IsExhausted || !SmallOutputs.EndsInLeadingTail(network, problem, phases[^1].Start))
            return network;

        var careful = new GaussNewtonSolver(problem, phases, followsLeadingTail: true);
        careful.fitter.Steps = solver.fitter.Steps;
        WindowedNetwork refined = careful.Run();
        return refined.Summary.Status == SolveStatus.Converged ? refined : network;
    }

    private WindowedNetwork Run()
    {
        var initial = new double[problem.Readout.Count];
        problem.Readout.Apply(distribution, initial);
        for (int i = 0; i < phases.Count; i++)
        {
            for (int e = 0; e < phases[i].Events.Count; e++)
            {
                ChainEvent due = phases[i].Events[e];
                due.Apply(distribution);
                budget.Spend(Roundoff.Of(due));
            }
            Cover(phases[i], i);
        }

        return new(HiddenLayer.Layer, initial, windows, problem.Horizon)
        {
            Summary = new()
            {
                Status = budget.IsMet ? SolveStatus.Converged : SolveStatus.NotConverged,
                ErrorBound = budget.Bound,
                Iterations = fitter.Steps,
                Notes = budget.IsMet ? [] : [limits.Advice(budget, fitter.Steps)],
                Losses = [new LossCurve("residual", losses)],
            },
        };
    }

    private void Cover(Phase phase, int index)
    {
        if (phase.IsSingularAtStart)
            SkipQuietTime(phase);
        budget.SpendOnUnresolved(phase.UnresolvedError);
        budget.BeginPhase(index);
        limits.BeginPhase(index == 0 ? null : phases[index - 1]);
        if (repeats.Find(phase, distribution, budget.ForWindow(1), out double error) is not FittedPhase earlier)
        {
            Fit(phase, index);
            return;
        }

        problem.Cancellation.ThrowIfCancellationRequested();
        earlier.CopyTo(windows, phase);
        earlier.End.CopyTo(distribution, 0);
        budget.Spend(error);
        Report(index + 1, earlier.LastError);
    }

    private void Fit(Phase phase, int index)
    {
        var planner = new WindowPlanner(phase);
        var acceptance = new WindowAcceptance(wantsAllDigits);
        double[]? start = repeats.MayRepeat(phase) ? [.. distribution] : null;
        int firstWindow = windows.Count;
        WindowError error = default;
        while (!planner.IsDone)
        {
            error = AddWindow(phase, planner, acceptance);
            Report(index + planner.Covered, error);
        }
        if (start is not null)
            repeats.Add(new(phase, start, [.. distribution], [.. windows[firstWindow..]], budget.SpentOnWindowsOfPhase, error));
    }

    private void Report(double phasesDone, WindowError error) =>
        problem.Progress?.Report(new("fitting", phasesDone / phases.Count) { Losses = [error.Residual] });

    /// <summary>Tries ever shorter windows until one is accepted.</summary>
    private WindowError AddWindow(Phase phase, WindowPlanner planner, WindowAcceptance acceptance)
    {
        while (true)
        {
            limits.Update(fitter.Steps, windows.Count, planner.CellsCovered);
            WindowClock clock = limits.IsExhausted ? planner.Rest() : planner.Propose();
            double share = budget.ForWindow(planner.Share(clock));
            WindowFit fit = fitter.Fit(phase.Generator, clock, distribution, acceptance.ToleranceFor(share, limits.Leniency));
            if (losses.Count < MaxLossPoints && double.IsFinite(fit.Error.Residual))
                losses.Add((fitter.Steps, fit.Error.Residual));

            bool isLastResort = limits.IsExhausted || planner.IsShortest(clock);
            (bool isAccepted, double errorRatio) = acceptance.Judge(fit, share, limits.Leniency, isLastResort);
            if (isAccepted)
            {
                bool mayMissFeature = isLastResort && !planner.SamplesEveryCell(clock);
                budget.SpendOnWindow(mayMissFeature ? double.PositiveInfinity : fit.Error.Bound);
                windows.Add(new(clock, fit.Outputs));
                fitter.Weights.End(distribution);
                planner.Accept(clock, errorRatio);
                return fit.Error;
            }
            planner.Reject(clock, errorRatio);
        }
    }

    /// <summary>Covers the instant after a singular start with the constant network.</summary>
    private void SkipQuietTime(Phase phase)
    {
        fitter.Weights.Reset(distribution);
        windows.Add(new(new WindowClock(phase.Start, 0, phase.QuietTime, 0), fitter.Weights.Project(problem.Readout)));
    }
}
