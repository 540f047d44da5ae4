using System.Diagnostics;
using MssPinn.Engine;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Methods.Training;

namespace MssPinn.Reliability.Reproduction;

/// <summary>One network trained under the paper's protocol, and its score.</summary>
/// <param name="example">The problem.</param>
/// <param name="options">The method, the seed and the rest.</param>
/// <param name="trajectory">The network's scored probabilities, with its bound over the times that it was trained on.</param>
/// <param name="errors">One for each of the example's ranges.</param>
/// <param name="seconds">The time that training took, without any part that a checkpoint saved.</param>
internal sealed class PaperRun(
    PaperExample example, SolveOptions options, Trajectory trajectory, double[] errors, double seconds)
{
    public readonly PaperExample Example = example;
    public readonly SolveOptions Options = options;
    public readonly Trajectory Trajectory = trajectory;
    public readonly double[] Errors = errors;
    public readonly double Seconds = seconds;

    public RunSummary Summary => Trajectory.Summary;

    /// <exception cref="OperationCanceledException">Training was cancelled.</exception>
    public static PaperRun Train(
        PaperExample example, PaperScore score, SolveOptions options, IProgress<TrainingProgress>? progress,
        CancellationToken cancellation)
    {
        int iterations = options.Iterations ?? example.Iterations;
        TrainingOptions training = example.Protocol(options.Method, options.Seed) with
        {
            Iterations = iterations,
            Backend = options.Backend,
            Precision = options.Precision,
            Threads = options.Threads,
            ReportInterval = TrainingReporter.IntervalFor(iterations),
        };
        long start = Stopwatch.GetTimestamp();
        Tape tape = example.BuildTape();
        (TrainingResult result, int resumed) =
            ResumableTraining.Train(options.CheckpointStore, tape, training, progress, cancellation);
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;

        var network = new PhaseNetwork(example.Clock, result.Network);
        double bound = ResidualBound.Of(network, example.Chain.Phases(example.Horizon), example.Chain.Initial, cancellation);
        var trajectory = new NetworkTrajectory([network], example.Chain.Initial, example.Scored)
        {
            Summary = new RunSummary
            {
                Status = result.Status == TrainingStatus.Diverged ? SolveStatus.NotConverged : SolveStatus.Completed,
                ErrorBound = bound,
                Iterations = result.Iterations,
                Backend = options.Backend.Name,
                Notes = resumed > 0 ? ["Training resumed from a checkpoint, and the seconds count only what was left."] : [],
                Losses = TrainingReporter.Curves(tape.TaskNames, [result]),
            },
        };
        return new(example, options, trajectory, score.Errors(score.Sample(trajectory)), seconds);
    }
}
