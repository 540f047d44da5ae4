using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MssPinn.Engine.Autodiff;
using MssPinn.Engine.Training;

namespace MssPinn.Engine.Backends;

/// <summary>The part of an iteration that follows the gradients, for backends whose memory is the processor's.</summary>
internal abstract class HostRun : TrainingRun
{
    private readonly TrainingOptions options;
    private readonly Aggregator aggregator;
    private readonly int weightCount;
    private readonly double[] taskWeights;
    private readonly double[] losses;
    private readonly double[] gram;
    private readonly double[] coefficients;

    // These are padded with zeros to whole vectors, so that no loop over them has a remainder.
    private readonly double[][] gradients;
    private readonly double[] direction;
    private readonly double[] weights;
    private readonly double[] mean;
    private readonly double[] rootMeanSquare;
    private readonly double[] bestWeights;

    private double bestLoss;
    private int iteration;
    private bool diverged;

    protected HostRun(TapePlan plan, TrainingOptions options)
    {
        int tasks = plan.Tasks.Length;
        Plan = plan;
        this.options = options;
        weightCount = plan.Shape.WeightCount;
        taskWeights = options.WeightsOfTasks(tasks);
        aggregator = new Aggregator(options.Aggregation, taskWeights, options.Seed);
        losses = new double[tasks];
        gram = new double[tasks * tasks];
        coefficients = new double[tasks];

        int padded = (weightCount + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        gradients = Array.ConvertAll(plan.Tasks, _ => new double[padded]);
        direction = new double[padded];
        weights = new double[padded];
        mean = new double[padded];
        rootMeanSquare = new double[padded];
        bestWeights = new double[padded];
    }

    protected readonly TapePlan Plan;

    public sealed override void Load(TrainingState state)
    {
        state.Weights.CopyTo(weights, 0);
        state.Mean.CopyTo(mean, 0);
        state.RootMeanSquare.CopyTo(rootMeanSquare, 0);
        state.BestWeights.CopyTo(bestWeights, 0);
        (iteration, bestLoss, diverged) = (state.Iteration, state.BestLoss, false);
        Adopt(weights.AsSpan(0, weightCount));
    }

    public sealed override TrainingState Save() => new()
    {
        Iteration = iteration,
        Weights = weights[..weightCount],
        Mean = mean[..weightCount],
        RootMeanSquare = rootMeanSquare[..weightCount],
        BestWeights = bestWeights[..weightCount],
        BestLoss = bestLoss,
    };

    public sealed override void Advance(int iterations, CancellationToken cancellation)
    {
        for (int i = 0; i < iterations && !diverged && !cancellation.IsCancellationRequested; i++)
            Iterate();
    }

    public sealed override RunStatus ReadStatus(Span<double> losses)
    {
        this.losses.CopyTo(losses);
        return new RunStatus(iteration, diverged);
    }

    public sealed override Evaluation Evaluate()
    {
        double[] losses = new double[this.losses.Length];
        Differentiate(losses, gradients);
        return new Evaluation(losses, Array.ConvertAll(gradients, gradient => gradient[..weightCount]));
    }

    /// <summary>Takes the weights for the passes to come, and rounds them in place to the backend's precision.</summary>
    protected abstract void Adopt(Span<double> weights);

    /// <summary>Overwrites each task's loss, and the start of each task's array with its gradient.</summary>
    protected abstract void Differentiate(Span<double> losses, double[][] gradients);

    private void Iterate()
    {
        Differentiate(losses, gradients);
        int tasks = losses.Length;
        double total = 0;
        for (int i = 0; i < tasks; i++)
        {
            total += taskWeights[i] * losses[i];

            // The plain sum needs only the diagonal, which tells whether the gradient is finite.
            for (int j = options.Aggregation == Aggregation.Sum ? i : 0; j <= i; j++)
                gram[(i * tasks) + j] = gram[(j * tasks) + i] = Dot(Lanes(gradients[i]), Lanes(gradients[j]));
            diverged |= !double.IsFinite(total) || !double.IsFinite(gram[(i * tasks) + i]);
        }

        if (diverged)
            return;

        if (total < bestLoss)
        {
            bestLoss = total;
            weights.AsSpan().CopyTo(bestWeights);
        }

        aggregator.Coefficients(gram, iteration, coefficients);
        TensorPrimitives.Multiply<double>(gradients[0], coefficients[0], direction);
        for (int i = 1; i < tasks; i++)
            TensorPrimitives.MultiplyAdd<double>(gradients[i], coefficients[i], direction, direction);

        Adam.Step(options, iteration++, Lanes(direction), Lanes(mean), Lanes(rootMeanSquare), Lanes(weights));
        Adopt(weights.AsSpan(0, weightCount));
    }

    private static Span<Vector<double>> Lanes(Span<double> values) => LinearAlgebra.Vectors.Lanes(values);

    /// <summary>TensorPrimitives does not promise an order of summation, and the same bits on every run depend on one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(ReadOnlySpan<Vector<double>> x, ReadOnlySpan<Vector<double>> y)
    {
        Vector<double> even = x.Length % 2 == 1 ? x[^1] * y[^1] : Vector<double>.Zero, odd = Vector<double>.Zero;
        for (int i = 1; i < x.Length; i += 2)
        {
            even += x[i - 1] * y[i - 1];
            odd += x[i] * y[i];
        }

        return Vector.Sum(even + odd);
    }
}
