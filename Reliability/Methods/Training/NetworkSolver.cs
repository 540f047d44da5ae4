using MssPinn.Engine;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using static System.FormattableString;

namespace MssPinn.Reliability.Methods.Training;

/// <summary>
/// The methods pcgrad and adam. A smooth network cannot follow a jump, so each phase gets its own, or several. This
/// checks the chain, has them trained, and bounds their error.
/// </summary>
internal static class NetworkSolver
{
    // Past these, training takes many minutes and its bound says nothing.
    private const int MaxPhases = 200;
    public const int MaxStates = 5_000;

    // A bound above this leaves a probability fewer than two sure decimals.
    private const double LooseBound = 0.01;

    /// <exception cref="ModelException">The chain has too many states or phases, or the checkpoint is not intact.</exception>
    public static Trajectory Solve(ChainProblem problem, Aggregation aggregation)
    {
        IReadOnlyList<Phase> phases = problem.Chain.TrainingPhases(problem.Horizon);
        CheckSize(problem.Chain, phases);
        var training = new ChainTraining(problem, phases, aggregation);
        List<PhaseNetwork> networks = training.Segments.ConvertAll(segment => segment.Network);

        ErrorEquation? equation = ErrorEquation.TrySolve(problem);
        (double bound, RelativeBound? relative) = (ResidualBound.Worst, null);
        if (equation is not null)
            (bound, relative) = equation.Bound(networks);

        // The residual's integral is a bound too. It can be the smaller only where the solve is missing or poor.
        if (equation is null || 2 * equation.OwnBound > bound)
        {
            IReadOnlyList<Phase> resolved = problem.Chain.Phases(problem.Horizon);
            bound = Math.Min(bound, training.Segments.Sum(
                segment => ResidualBound.Of(segment.Network, resolved, segment.Start, problem.Cancellation)));
        }

        return NetworkTrajectory.Of(networks, problem, Judge(problem.Options, bound, training) with
        {
            RelativeBound = relative,
            BoundBeforeTraining = equation?.Bound(training.Segments.ConvertAll(segment => segment.Untrained)).Absolute,
            Backend = problem.Options.Backend.Name,
            Losses = TrainingReporter.Curves(training.TaskNames, training.Segments.ConvertAll(segment => segment.Run)),
        });
    }

    private static List<string> NotesOn(ChainTraining training)
    {
        List<string> notes = training.HasResumed ? ["Training resumed from a checkpoint."] : [];
        if (training.IsTooLargeToScale)
        {
            notes.Add(Invariant($"A chain of more than {PhaseTape.MaxScaledStates} states is trained on the plain residual, ")
                + "which gives small probabilities no digits and can fail where repair is fast. The method gauss-newton has "
                + "neither limit.");
        }
        if (training.KeepsOldLoss)
        {
            notes.Add("The checkpoint is from an earlier release, so training kept that release's loss, which gives small "
                + "probabilities no digits. Start without the checkpoint to get them.");
        }
        return notes;
    }

    private static void CheckSize(Chain chain, IReadOnlyList<Phase> phases)
    {
        const string Remedy = "Use the method gauss-newton.";
        if (chain.StateCount > MaxStates)
        {
            throw new ModelException(Invariant(
                $"the methods pcgrad and adam take up to {MaxStates:N0} states, not {chain.StateCount:N0}. {Remedy}"));
        }
        if (phases.Count > MaxPhases)
        {
            throw new ModelException(
                "the methods pcgrad and adam train a network for each stretch between events, jumps or kinks of a rate. "
                + Invariant($"They take up to {MaxPhases}, and this model has {phases.Count:N0}. {Remedy}"));
        }
    }

    private static RunSummary Judge(MethodOptions options, double bound, ChainTraining training)
    {
        const string Remedy = "Train for more iterations, or use the method gauss-newton, which works to a tolerance.";
        SolveStatus status = options.Tolerance is null ? SolveStatus.Completed
            : bound <= options.Tolerance ? SolveStatus.Converged
            : SolveStatus.NotConverged;
        List<string> notes = NotesOn(training);
        if (training.Diverged is { } diverged)
        {
            status = SolveStatus.NotConverged;
            notes.Add(Invariant($"Training diverged after {diverged.Iterations:N0} iterations, and its best network is kept. ")
                + "Try double precision or another seed, or use the method gauss-newton.");
        }
        else if (status == SolveStatus.NotConverged)
        {
            notes.Add($"Training ended with its error bound above the tolerance. {Remedy}");
        }
        else if (status == SolveStatus.Completed && bound > LooseBound)
        {
            notes.Add(Invariant($"The error bound is above {LooseBound}, so do not rely on these numbers. {Remedy}"));
        }
        long iterations = training.Segments.Sum(segment => (long)segment.Run.Iterations);
        return new RunSummary { Status = status, ErrorBound = bound, Iterations = iterations, Notes = notes };
    }
}
