using MssPinn.Engine.Training;

namespace MssPinn.Engine.Backends;

/// <summary>A tape compiled for one backend, with the weights and the optimiser's state.</summary>
/// <remarks>
/// One iteration is: every task's loss and gradient; if a loss or gradient is not finite, mark the run as diverged and
/// change nothing, now or later; if the weighted total loss is the least so far, keep the weights as the best; combine the
/// gradients as <see cref="Aggregator"/> says; take one <see cref="Adam"/> step; count the iteration.
/// </remarks>
internal abstract class TrainingRun : IDisposable
{
    /// <summary>Replaces the state, rounding it to the run's precision, and forgets any divergence.</summary>
    public abstract void Load(TrainingState state);

    public abstract TrainingState Save();

    /// <summary>Gives a data node other values for the passes to come. Its tangents, the state and the tape stay.</summary>
    public abstract void Replace(Node data, ReadOnlySpan<double> values);

    /// <summary>Runs iterations, or queues them. Cancellation may stop it early, between two of them.</summary>
    public abstract void Advance(int iterations, CancellationToken cancellation);

    /// <summary>Waits for queued iterations, and writes the tasks' losses in the last of them.</summary>
    public abstract RunStatus ReadStatus(Span<double> losses);

    /// <summary>The losses and gradients at the current weights. The state is left alone.</summary>
    public abstract Evaluation Evaluate();

    /// <summary>A node at the current weights.</summary>
    public abstract NodeValues Read(Node node);

    public abstract void Dispose();
}

/// <summary>How many iterations are done, and whether the next one found something that is not finite.</summary>
internal readonly struct RunStatus(int iteration, bool diverged)
{
    public readonly int Iteration = iteration;
    public readonly bool Diverged = diverged;
}

/// <summary>Each task's loss and gradient, without its task weight.</summary>
internal sealed class Evaluation(double[] losses, double[][] gradients)
{
    public readonly double[] Losses = losses;
    public readonly double[][] Gradients = gradients;

    public void Deconstruct(out double[] losses, out double[][] gradients) =>
        (losses, gradients) = (Losses, Gradients);
}

/// <summary>A row for each point. The tangents are empty where <see cref="Autodiff.TapePlan.HasTangent"/> is false.</summary>
internal sealed class NodeValues(double[] values, double[] tangents)
{
    public readonly double[] Values = values;
    public readonly double[] Tangents = tangents;
}
