using System.Numerics.Tensors;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Methods.Classical;

namespace MssPinn.Reliability.Reproduction;

/// <summary>Scores as the paper does: its "RMSE" is the mean over times of the Euclidean norm of the error.</summary>
internal sealed class PaperScore
{
    private readonly PaperExample example;

    public PaperScore(PaperExample example)
    {
        this.example = example;
        Times = example.ScoredTimes;
        Exact = Sample(RadauSolver.Solve(new(example.Chain, Times[^1], example.Scored, new MethodOptions { Tolerance = 1e-12 })));
    }

    public readonly double[] Times;

    /// <summary>The scored probabilities at each time, right to 1e-12.</summary>
    public readonly double[][] Exact;

    public static double Median(IEnumerable<double> errors)
    {
        double[] sorted = [.. errors.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    public double[][] Sample(Trajectory trajectory) => Array.ConvertAll(Times, time =>
    {
        var values = new double[example.Scored.Count];
        trajectory.Evaluate(time, values);
        return values;
    });

    /// <summary>How far probabilities at the scored times are from the exact ones.</summary>
    public IEnumerable<double> Distances(double[][] values) =>
        values.Zip(Exact, (a, b) => TensorPrimitives.Distance<double>(a, b));

    /// <summary>The mean of those distances over each of the example's ranges.</summary>
    public double[] Errors(double[][] values) => Array.ConvertAll(
        example.Ranges, range => Distances(values).Where((_, i) => Times[i] > range.After && Times[i] <= range.Until).Average());
}
