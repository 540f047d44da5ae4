using MssPinn.Engine;
using MssPinn.Engine.Training;
using MssPinn.Reliability.Chains.Runs;

namespace MssPinn.Reliability.Methods.Training;

/// <summary>Training that outlasts an interruption.</summary>
internal static class ResumableTraining
{
    /// <summary>Trains, resuming from a store and saving to it, if there is one.</summary>
    /// <returns>The result, and the number of its iterations that were in the store already.</returns>
    /// <exception cref="ModelException">What is stored is not intact.</exception>
    /// <exception cref="OperationCanceledException">Training was cancelled. Its state has been saved.</exception>
    public static (TrainingResult Result, int Resumed) Train(
        ICheckpointStore? store, Tape tape, TrainingOptions options, IProgress<TrainingProgress>? progress,
        CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        Checkpoints? checkpoints = store?.Open(tape, options);
        TrainingResult result = Trainer.Train(tape, options, checkpoints, progress, cancellation);
        int resumed = checkpoints?.Resume?.Iteration ?? 0;
        if (result.Iterations > resumed)
            checkpoints?.Save?.Invoke(result.State);
        return result.Status == TrainingStatus.Cancelled ? throw new OperationCanceledException(cancellation) : (result, resumed);
    }
}
