using MssPinn.Engine.Training;

namespace MssPinn.Engine;

/// <summary>Why training stopped.</summary>
public enum TrainingStatus
{
    /// <summary>Every iteration ran.</summary>
    Completed,

    /// <summary>The caller cancelled it.</summary>
    Cancelled,

    /// <summary>
    /// A loss or gradient ceased to be finite, or the total loss ended above its start and a thousand times above its best.
    /// Lower the learning rate, or rescale the equation.
    /// </summary>
    Diverged,
}

/// <summary>The losses at one moment of training.</summary>
public sealed class TrainingProgress
{
    internal TrainingProgress(int iteration, int iterations, double[] losses) =>
        (Iteration, Iterations, Losses) = (iteration, iterations, losses);

    /// <summary>The number of iterations done.</summary>
    public int Iteration { get; }

    /// <summary>The number of iterations asked for.</summary>
    public int Iterations { get; }

    /// <summary>Each task's loss in the latest iteration, in the order of <see cref="Tape.TaskNames"/>.</summary>
    public IReadOnlyList<double> Losses { get; }
}

/// <summary>A trained network, and how its training went.</summary>
public sealed class TrainingResult
{
    internal TrainingResult(TrainingStatus status, Network network, double[] losses, TrainingState state) =>
        (Status, Network, Losses, State) = (status, network, losses, state);

    /// <summary>Why training stopped.</summary>
    public TrainingStatus Status { get; }

    /// <summary>The network after the last iteration; after divergence, the one with the least total loss until then.</summary>
    public Network Network { get; }

    /// <summary>Each task's loss for <see cref="Network"/>, in the order of <see cref="Tape.TaskNames"/>.</summary>
    public IReadOnlyList<double> Losses { get; }

    /// <summary>The number of iterations done.</summary>
    public int Iterations => State.Iteration;

    /// <summary>Every progress report.</summary>
    public IReadOnlyList<TrainingProgress> History => State.History;

    /// <summary>What a later run needs to carry on from here.</summary>
    internal readonly TrainingState State;
}
