using MssPinn.Engine.Autodiff;
using MssPinn.Engine.Backends;
using MssPinn.Engine.Training;

namespace MssPinn.Engine;

/// <summary>
/// Training that goes on in steps, as for mini-batches or points that are drawn anew. The tape is compiled once, and the weights,
/// Adam's moments and the learning rate's schedule carry on from one step to the next. For one thread at a time.
/// </summary>
public sealed class TrainingSession : IDisposable
{
    private readonly TapePlan plan;
    private readonly TrainingRun run;
    private bool isDisposed;

    internal TrainingSession(TapePlan plan, TrainingOptions options, double[] weights)
    {
        this.plan = plan;
        run = options.Backend.Compile(plan, options);
        try
        {
            run.Load(TrainingState.Start(weights));
        }
        catch
        {
            run.Dispose();
            throw;
        }
    }

    /// <summary>The iterations so far. Past <see cref="TrainingOptions.Iterations"/>, the learning rate stays put.</summary>
    public int Iteration { get; private set; }

    /// <summary>Whether an iteration met a loss or gradient that was not finite. It and all later ones change nothing.</summary>
    public bool HasDiverged { get; private set; }

    /// <summary>Each task's loss in the latest iteration, before its step. Empty until there has been one.</summary>
    public IReadOnlyList<double> Losses { get; private set; } = [];

    /// <summary>Gives points or samples other values for the iterations to come. The tape itself is left as it was.</summary>
    /// <param name="data">What <see cref="Tape.Time"/>, <see cref="Tape.Inputs"/> or <see cref="Tape.Samples"/> gave.</param>
    /// <param name="rows">A row for each of its points, as when it was recorded.</param>
    public void Replace(Node data, ReadOnlySpan<double> rows)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        ArgumentNullException.ThrowIfNull(data);
        if (data.Index >= plan.Nodes.Length || plan.Nodes[data.Index] != data)
            throw new ArgumentException("The node was not on the tape when this training began.", nameof(data));
        if (data.Operation != Opcode.Data)
            throw new ArgumentException("Only points and samples can be replaced, and this node is computed.", nameof(data));
        if (rows.Length != data.Values.Length)
            throw new ArgumentException($"The data must have {data.Points} rows of {data.Width}.", nameof(rows));
        Tape.CheckFinite(rows);
        run.Replace(data, rows);
    }

    /// <summary>Takes Adam steps on the present data.</summary>
    /// <param name="iterations">How many.</param>
    /// <param name="cancellationToken">Stops between two of them; nothing is thrown.</param>
    public void Advance(int iterations = 1, CancellationToken cancellationToken = default)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        ArgumentOutOfRangeException.ThrowIfNegative(iterations);
        run.Advance(iterations, cancellationToken);
        double[] losses = new double[plan.Tasks.Length];
        RunStatus status = run.ReadStatus(losses);
        if (status.Iteration > Iteration || status.Diverged)
            Losses = losses;
        Iteration = status.Iteration;
        HasDiverged = status.Diverged;
    }

    /// <summary>The network with a copy of the present weights.</summary>
    public Network ToNetwork()
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        return new Network(plan.Shape, run.Save().Weights);
    }

    /// <summary>Releases the threads or the device's memory.</summary>
    public void Dispose()
    {
        if (!isDisposed)
            run.Dispose();
        isDisposed = true;
    }
}
