using MssPinn.Engine.Autodiff;
using MssPinn.Engine.Backends;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Engine.Training;

namespace MssPinn.Engine;

/// <summary>Trains a network on the tasks of a tape.</summary>
public static class Trainer
{
    /// <summary>
    /// Adam's ordinary spikes can raise a small loss this far, but not above the loss of the starting weights too.
    /// </summary>
    private const double RunawayFactor = 1000;

    /// <summary>Runs Adam on the aggregate of the tasks' gradients. The same tape and options give the same bits.</summary>
    /// <param name="tape">The network and its tasks.</param>
    /// <param name="options">The settings; the defaults if null.</param>
    /// <param name="progress">Told the losses at every <see cref="TrainingOptions.ReportInterval"/>.</param>
    /// <param name="cancellationToken">Stops training. The result then holds the network so far; nothing is thrown.</param>
    public static TrainingResult Train(
        Tape tape,
        TrainingOptions? options = null,
        IProgress<TrainingProgress>? progress = null,
        CancellationToken cancellationToken = default) =>
        Train(tape, options ?? new TrainingOptions(), null, progress, cancellationToken);

    /// <summary>Begins training that the caller takes forward in steps, with other data between them if need be.</summary>
    /// <param name="tape">The network and its tasks.</param>
    /// <param name="options">The settings; the defaults if null.</param>
    public static TrainingSession Start(Tape tape, TrainingOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(tape);
        options ??= new TrainingOptions();
        var plan = new TapePlan(tape);
        options.Validate(plan.Tasks.Length, plan.Shape.WeightCount);
        return new TrainingSession(plan, options, InitialWeights(plan.Shape, options));
    }

    /// <summary>Trains, carrying on from a saved state and saving it on the way as <paramref name="checkpoints"/> says.</summary>
    internal static TrainingResult Train(
        Tape tape,
        TrainingOptions options,
        Checkpoints? checkpoints,
        IProgress<TrainingProgress>? progress,
        CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(tape);
        var plan = new TapePlan(tape);
        options.Validate(plan.Tasks.Length, plan.Shape.WeightCount);
        TrainingState start = checkpoints?.Resume ?? TrainingState.Start(InitialWeights(plan.Shape, options));
        CheckFits(start, plan.Shape);

        using TrainingRun run = options.Backend.Compile(plan, options);
        run.Load(start);
        List<TrainingProgress> history = [.. start.History];
        var status = new RunStatus(start.Iteration, false);
        while (status.Iteration < options.Iterations && !status.Diverged && !cancellationToken.IsCancellationRequested)
        {
            // Reports fall on multiples of the interval, so a resumed run has the history of an unbroken one.
            int untilReport = options.ReportInterval - (status.Iteration % options.ReportInterval);
            int stop = status.Iteration + Math.Min(untilReport, options.Iterations - status.Iteration);
            run.Advance(stop - status.Iteration, cancellationToken);
            double[] losses = new double[plan.Tasks.Length];
            status = run.ReadStatus(losses);
            if (status.Iteration < stop)
                continue;

            history.Add(new TrainingProgress(stop, options.Iterations, losses));
            progress?.Report(history[^1]);
            if (checkpoints?.Save is { } save && checkpoints.IsDue(stop))
                save(run.Save() with { History = [.. history] });
        }

        return Finish(run, plan.Shape, run.Save() with { History = history }, status.Diverged, options);
    }

    private static TrainingResult Finish(TrainingRun run, Mlp shape, TrainingState state, bool diverged, TrainingOptions options)
    {
        double[] LossesAt(double[] weights)
        {
            run.Load(TrainingState.Start(weights));
            return run.Evaluate().Losses;
        }

        double Total(double[] losses) => Vectors.Dot(losses, options.WeightsOfTasks(losses.Length));

        // No iteration has seen the weights that the last step made, and they may be the first bad ones.
        double[] losses = run.Evaluate().Losses;
        double total = Total(losses);
        bool finite = !diverged && double.IsFinite(total) && Array.TrueForAll(state.Weights, double.IsFinite);
        bool cancelled = state.Iteration < options.Iterations;
        bool ranAway = !cancelled
            && total > RunawayFactor * state.BestLoss
            && total > Total(LossesAt(InitialWeights(shape, options)));
        if (!finite || ranAway)
            return new(TrainingStatus.Diverged, new Network(shape, state.BestWeights), LossesAt(state.BestWeights), state);

        TrainingStatus status = cancelled ? TrainingStatus.Cancelled : TrainingStatus.Completed;
        return new(status, new Network(shape, state.Weights), losses, state);
    }

    private static double[] InitialWeights(Mlp shape, TrainingOptions options) =>
        options.InitialWeights?.ToArray() ?? shape.InitialWeights(options.Seed);

    private static void CheckFits(TrainingState state, Mlp shape)
    {
        double[][] vectors = [state.Weights, state.Mean, state.RootMeanSquare, state.BestWeights];
        if (state.Iteration < 0 || Array.Exists(vectors, vector => vector.Length != shape.WeightCount))
            throw new ArgumentException($"The saved training state is not that of a network of {shape.WeightCount} weights.");
    }
}
