using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using static System.FormattableString;

namespace MssPinn.Reliability.Methods.GaussNewton;

/// <summary>How much work and memory a solve may take, and what to tell a user whose tolerance was not reached.</summary>
internal sealed class WorkLimits(ChainProblem problem)
{
    // Only a guard against a solve that would never end, so it is generous.
    private const int DefaultMaxSteps = 5_000_000;

    // A gigabyte of output weights.
    private const long MaxKeptWeights = 1L << 27;

    // A small chain nears rounding level in a little more time, and its bound then vouches for rare events' digits too.
    // Both sizes are empirical: beyond them, that extra time would be felt.
    private const int SmallChainStates = 300;
    private const int SmallChainStateCells = 20_000;

    // Several times the steps that a sound solve takes: in all, in each phase and in each cell. A long line of states carries
    // a wave of probability, and a ring of them carries it round many times, so those earn more.
    private const int StepsAtStart = 3000, StepsAtStartPerState = 50, StepsPerPhase = 150, StepsPerPhaseAndState = 4;
    private const int StepsPerCell = 40;

    private const double StepsPerDigitOfLeniency = 200;

    private long allowance = StepsAtStart + (long)StepsAtStartPerState * problem.Chain.StateCount;
    private bool hasStalled;

    /// <summary>
    /// By what factor windows may exceed their tolerance. Steps beyond the allowance mean that shorter windows are not reducing
    /// the error, so it rises until long ones pass again. The bound counts their error all the same.
    /// </summary>
    public double Leniency { get; private set; } = 1;

    /// <summary>Once a limit is reached, each phase that is left gets a single window.</summary>
    public bool IsExhausted { get; private set; }

    /// <summary>Whether going beyond the tolerance, to near the level of rounding, is cheap and the user set no limit.</summary>
    public bool AffordsAllDigits(IReadOnlyList<Phase> phases)
    {
        long cells = 0, states = problem.Chain.StateCount;
        foreach (Phase phase in phases)
            cells += phase.CellEnds.Length;
        bool isSmall = states <= SmallChainStates && states * cells <= SmallChainStateCells;
        return isSmall && problem.Options.Iterations is null;
    }

    public void BeginPhase(Phase? previous) => allowance += StepsPerPhase + (long)StepsPerPhaseAndState * problem.Chain.StateCount
        + (long)StepsPerCell * (previous?.LocalCellEnds.Length ?? 0);

    public void Update(long steps, int windows, int cellsOfPhase)
    {
        IsExhausted |= IsOutOfSteps(steps) || IsOutOfMemory(windows);
        long excess = steps - allowance - (long)StepsPerCell * cellsOfPhase;
        Leniency = excess <= 0 ? 1 : Math.Min(double.MaxValue, Math.Pow(10, excess / StepsPerDigitOfLeniency));
        hasStalled |= excess > 0;
    }

    public string Advice(ErrorBudget budget, long steps) =>
        Invariant($"The error bound {budget.Bound:0.0e+0} did not reach the tolerance {budget.Tolerance:0.#e+0}: ") + (
            budget.IsMostlyUnresolved ? Phase.UnresolvedAdvice
            : !IsExhausted && hasStalled ? "shorter windows did not reduce it, so the solve stopped refining. This happens where "
                + "rates lie too far apart for double precision. Merge the states that fast transitions join, or ask for a "
                + "looser tolerance."
            : !IsExhausted ? "rounding in double precision dominates it. Ask for a looser tolerance or a shorter horizon."
            : IsOutOfSteps(steps) ? "the iterations ran out. Allow more, or ask for a looser tolerance."
            : "the solution outgrew its memory. List fewer states, or ask for a shorter horizon.");

    private bool IsOutOfSteps(long steps) => steps >= (problem.Options.Iterations ?? DefaultMaxSteps);

    private bool IsOutOfMemory(long windows) => windows * problem.Readout.Count * HiddenLayer.Width > MaxKeptWeights;
}
