using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Methods.GaussNewton;
using static System.FormattableString;

namespace MssPinn.Reliability.Methods.Renewal;

/// <summary>
/// The default method on a semi-Markov chain. It covers the mission with windows, on each of which networks for the entry rates
/// are fitted to the Markov renewal equation. State and age together are a Markov process, and the residual only adds or removes
/// probability at age zero, so its integral bounds the error as it does for a Markov chain.
/// </summary>
internal sealed class RenewalSolver
{
    // Some minutes of work, and a quarter of a gigabyte of output weights.
    private const int DefaultMaxFits = 500_000;
    private const long MaxKeptWeights = 1L << 25;

    // Up to this many states, digits near rounding cost little more time.
    private const int SmallChainStates = 12;

    // What a plot of the losses can show.
    private const int MaxLossPoints = 2_000;

    // A margin for the rounding of the flows, for each transition, beside what the residual shows of it.
    private const double RoundingMargin = 16 * Roundoff.Unit;

    // Ordinary rounding misplaces far less than this share of the transitions in a window.
    private const double LargeJump = 1e-11;

    // A window of this many median stays has several nodes within the first.
    private const double StaysAfterEvent = 16;

    private readonly ChainProblem problem;
    private readonly SemiMarkovKernel stays;
    private readonly RenewalEquation equation;
    private readonly PointMasses masses;
    private readonly RenewalPlanner planner;
    private readonly RenewalTolerance tolerance;
    private readonly RenewalPace? pace;
    private readonly ErrorBudget budget;
    private readonly List<RenewalWindow> windows = [];
    private readonly List<(long, double)> losses = [];
    private readonly double narrowest;
    private double outputError, jumps;
    private long fits;

    private RenewalSolver(ChainProblem problem, SemiMarkovKernel stays, int phaseCount)
    {
        (this.problem, this.stays) = (problem, stays);
        equation = new RenewalEquation(problem.Chain, stays, problem.Horizon);
        masses = new PointMasses(problem.Chain, stays, equation.States);
        planner = new RenewalPlanner(problem.Horizon);
        bool isSmall = problem.Chain.StateCount <= SmallChainStates;
        double kernelError = equation.Histories.Max(history => history.Kernel.Error);
        tolerance = new(problem.WantsAllDigits && isSmall && problem.Options.Iterations is null, kernelError);
        pace = problem.Options.Iterations is null ? new(problem.Chain, equation, problem.Horizon, DefaultMaxFits) : null;
        narrowest = RenewalLimits.NarrowestUniform(problem.Chain)?.Law.Scale ?? problem.Horizon;
        budget = new ErrorBudget(problem.Options.Tolerance ?? MethodOptions.DefaultTolerance, phaseCount);
    }

    private int OutputCount => problem.Chain.StateCount + problem.Chain.Delays.Count;

    private bool IsOutOfFits => fits >= (problem.Options.Iterations ?? DefaultMaxFits);

    private bool HasRunOut => IsOutOfFits || (long)windows.Count * OutputCount * EntryLayer.Width > MaxKeptWeights;

    /// <exception cref="ModelException">A rate is not valid, or the chain exceeds the <see cref="RenewalLimits"/>.</exception>
    public static Trajectory Solve(ChainProblem problem)
    {
        IReadOnlyList<Phase> phases = problem.Chain.Phases(problem.Horizon);
        var stays = new SemiMarkovKernel(problem.Chain);
        RenewalLimits.Check(problem.Chain, stays, phases, problem.Horizon, problem.Options.Tolerance ?? 0);
        return new RenewalSolver(problem, stays, phases.Count).Run(phases);
    }

    private RenewalNetwork Run(IReadOnlyList<Phase> phases)
    {
        bool isCovered = true;
        for (int i = 0; i < phases.Count && isCovered; i++)
        {
            budget.BeginPhase(i);
            isCovered = Cover(phases[i]);
        }
        if (!isCovered)
            GiveUp();

        budget.Spend(outputError);
        budget.Spend(equation.Histories.Sum(history => history.Error));
        return new RenewalNetwork(problem, EntryLayer.Layer, windows, masses.Impulses)
        {
            Summary = new RunSummary
            {
                Status = budget.IsMet ? SolveStatus.Converged : SolveStatus.NotConverged,
                ErrorBound = budget.Bound,
                Iterations = fits,
                Notes = budget.IsMet ? [] : [Advice(isCovered)],
                Losses = [new LossCurve("residual", losses)],
            },
        };
    }

    /// <returns>False if the work ran out first.</returns>
    private bool Cover(Phase phase)
    {
        planner.Shorten(StaysAfterEvent * masses.ShortestMixedStay(phase.Events));
        masses.Move(new ExactTime(phase.Start), phase.Events);
        foreach (ChainEvent happening in phase.Events)
            budget.Spend(Roundoff.Of(happening));
        budget.SpendOnUnresolved(phase.UnresolvedError);

        // No node sees how much a singular rate moves at the very start, so the first window is one in which it moves nothing.
        if (phase.IsSingularAtStart)
            planner.Shorten(phase.QuietTime);
        foreach (double cellEnd in planner.StopsOf(phase))
        {
            while (planner.Now != new Instant(cellEnd))
            {
                if (HasRunOut)
                    return false;
                ExactTime next = masses.Next;
                ExactTime stop = TimeMesh.Precedes(next.Time, cellEnd) ? next : new ExactTime(cellEnd);
                bool hasArrived = TryWindow(planner.Propose(stop), phase) && planner.Now == new Instant(stop.Time);
                if (hasArrived && stop.Time < phase.End)
                    masses.Move(stop, []);
            }
        }
        return true;
    }

    /// <returns>Whether it passed.</returns>
    private bool TryWindow(TrialWindow window, Phase phase)
    {
        problem.Cancellation.ThrowIfCancellationRequested();
        fits++;
        pace?.Check(fits, window.Start.Time);
        equation.Fit(window, phase);
        var fit = new RenewalFit(equation, stays, window, OutputCount);
        if (losses.Count < MaxLossPoints && double.IsFinite(fit.Residual))
            losses.Add((fits, fit.Residual));

        double share = budget.ForWindow(window.Length / new Instant(phase.End).Since(window.Start));
        (double ratio, double truncation) = tolerance.Judge(fit, share, window.End.Time / narrowest);
        if (!(ratio <= 1) && !RenewalPlanner.IsShortest(window))
        {
            IReadOnlyList<EntryHistory> blamed = (equation.States[fit.Worst.State] as AgeingState)?.Histories ?? [];
            planner.Reject(window, ratio, fit.Worst.Place, blamed.SelectMany(history => history.Kernel.Sojourn.Edges));
            return false;
        }

        foreach (StateResponse state in equation.States)
            state.Accept(window);
        windows.Add(new RenewalWindow(window.End, fit.Weights, fit.FlowError));
        budget.SpendOnWindow(fit.Residual + fit.Imbalance + (RoundingMargin * fit.Activity));
        jumps += fit.Imbalance > LargeJump * fit.Activity ? Math.Min(fit.Imbalance, fit.PossibleJump + fit.BreakpointNoise) : 0;
        outputError = Math.Max(outputError, fit.OutputError);
        planner.Accept(window, truncation);
        problem.Progress?.Report(new SolveProgress("fitting", window.End.Time / problem.Horizon) { Losses = [fit.Residual] });
        return true;
    }

    /// <summary>Covers the rest of the mission with the constant network, of which nothing is known.</summary>
    private void GiveUp()
    {
        var weights = new Matrix(OutputCount, EntryLayer.Width);
        for (int state = 0; state < equation.States.Length; state++)
            weights[state, 0] = equation.States[state].Probability;
        windows.Add(new RenewalWindow(problem.Horizon, weights, double.PositiveInfinity));
        budget.Spend(double.PositiveInfinity);
    }

    private string Advice(bool isCovered) =>
        Invariant($"The error bound {budget.Bound:0.0e+0} did not reach the tolerance {budget.Tolerance:0.#e+0}: ") + (
            isCovered && budget.IsMostlyUnresolved ? Phase.UnresolvedAdvice
            : isCovered && jumps > budget.Bound / 4 ? "a random delay varies so little, so late in the mission, that the "
                + "rounding of time shows. Make it a fixed delay, or ask for a looser tolerance."
            : isCovered ? "rounding in double precision dominates it. Ask for a looser tolerance or a shorter horizon."
            : IsOutOfFits ? "the iterations ran out. Allow more, or ask for a looser tolerance."
            : "the solution outgrew its memory. Ask for a shorter horizon.");
}
