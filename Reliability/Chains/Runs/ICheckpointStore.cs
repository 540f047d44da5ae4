using MssPinn.Engine;
using MssPinn.Engine.Training;

namespace MssPinn.Reliability.Chains.Runs;

/// <summary>Keeps the progress of training runs, so that one that is cut off can carry on.</summary>
internal interface ICheckpointStore
{
    /// <summary>Where the run of this tape with these options stopped, if it ever began, and how to save it on the way.</summary>
    /// <exception cref="ModelException">What is stored is not intact.</exception>
    Checkpoints Open(Tape tape, TrainingOptions options);
}
