using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Sparse;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Methods.Classical;
using MssPinn.Reliability.Methods.GaussNewton;

namespace MssPinn.Reliability.Methods;

/// <summary>What is decided before a large Markov chain is solved: which states matter, and which method is quicker.</summary>
/// <remarks>
/// Work is counted in the multiplications of uniformization and never timed, so that a choice depends on neither the machine
/// nor the number of threads. The constants are empirical, from chains like those of the benchmark <c>auto</c>.
/// </remarks>
internal sealed class LargeChains
{
    // A smaller chain takes milliseconds by either method.
    private const int FewestStates = 1000;

    // A step of the fit is dense work on each state's weights, and sweeps over its transitions.
    private const double StepWorkPerState = 2200, StepWorkPerTransition = 660;

    // Fewer states than this fit the cache better and take fewer sweeps, so each costs less: about as their number's fourth root.
    private const double StatesAtFullCost = 20_000;

    // A chain that stays near its start takes one step for its first dozen jumps, and one more for each sixfold of them. A wave
    // of probability that runs through d states is √d wide, and a window can follow it for about its own width.
    private const double JumpsOfFirstStep = 12, StepsPerLogOfJumps = 0.55, StepsPerRootOfDepth = 1.5;

    // A projection keeps at least about this share of the states that the sweeps find relevant.
    private const double KeptOfRelevant = 0.5;

    // Laying a matrix out for its products takes as long as this many of them, beyond what a projection takes.
    private const double ProductsToSetUp = 25;

    private readonly ChainProblem problem;
    private readonly IReadOnlyList<Phase> phases;
    private readonly RateMatrix pattern;
    private int[]? depths;
    private double meanDepth;

    private LargeChains(ChainProblem problem)
    {
        (this.problem, phases) = (problem, problem.Chain.Phases(problem.Horizon));
        pattern = phases[0].Generator.Pattern;
    }

    private int[] Depths => depths ??= Reachable.Depths(problem.Chain.Initial, pattern);

    public static bool Includes(Chain chain) => chain.StateCount >= FewestStates && !chain.IsSemiMarkov;

    /// <summary>Solves by gauss-newton.</summary>
    public static Trajectory Fit(ChainProblem problem) => new LargeChains(problem).Fit();

    /// <summary>Solves by uniformization where that is less work, and otherwise by gauss-newton.</summary>
    public static Trajectory SolveByQuicker(ChainProblem problem) => new LargeChains(problem).SolveByQuicker();

    private Trajectory SolveByQuicker()
    {
        if (problem.Options.Iterations is not null || Uniformization.Work(problem, phases) is not double products)
            return Fit();
        double summing = products + ProductsToSetUp * (pattern.EntryCount + pattern.StateCount);

        // More sweeps only find more states that matter, so they end once they and the fit look dearer.
        List<StateProjection> projections = Projections((estimate, relevant, work) =>
        {
            NoteDepth(estimate);
            return FittingWork(KeptOfRelevant * relevant / estimate.Length) + work < summing;
        });
        if (FittingWork(projections is [var first, ..] ? first.KeptShare : 1) <= summing)
            return Fit(projections);

        // Its rounding grows with the products, and may miss a fine tolerance that the fit can meet.
        Trajectory summed = MethodTraits.Of(SolveMethod.Uniformization).Solve(problem);
        return summed.Summary.Status == SolveStatus.Converged ? summed : Fit();
    }

    private List<StateProjection> Projections(Perseverance? goesOn) =>
        Occupancy.TryEstimate(problem.Chain.Initial, phases, goesOn, problem.Cancellation) is Occupancy occupancy
            ? StateProjection.Plan(problem, occupancy, Depths)
            : [];

    private Trajectory Fit() => Fit(Projections(null));

    private Trajectory Fit(List<StateProjection> projections)
    {
        MethodTraits method = MethodTraits.Of(SolveMethod.GaussNewton);
        foreach (StateProjection projection in projections)
        {
            if (projection.TrySolve(part => (WindowedNetwork)method.SolveWhole(part)) is Trajectory fitted)
                return fitted;
        }
        return method.SolveWhole(problem);
    }

    private void NoteDepth(double[] probabilities)
    {
        (int[] ofStates, double sum) = (Depths, 0);
        for (int state = 0; state < ofStates.Length; state++)
            sum += ofStates[state] * probabilities[state];
        meanDepth = Math.Max(meanDepth, sum);
    }

    private double FittingWork(double keptShare)
    {
        double steps = StepsPerRootOfDepth * Math.Sqrt(meanDepth);
        foreach (Phase phase in phases)
            steps += 1 + StepsPerLogOfJumps * Math.Log(1 + phase.Generator.Constant.MaxRowSum * phase.Length / JumpsOfFirstStep);
        double ease = Math.Sqrt(Math.Sqrt(Math.Min(1, keptShare * pattern.StateCount / StatesAtFullCost)));
        return steps * ease * keptShare * (StepWorkPerState * pattern.StateCount + StepWorkPerTransition * pattern.EntryCount);
    }
}
