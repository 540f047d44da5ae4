using System.Numerics.Tensors;
using MssPinn.Reliability.Chains.Runs;

namespace MssPinn.Reliability.Measures.Integrals;

/// <summary>A weighted sum of state probabilities, as a trajectory's outputs give it. The default is zero.</summary>
/// <param name="Index">The output of which it is a multiple.</param>
/// <param name="Scale">That multiple, which is the size of the largest weight.</param>
/// <param name="Weights">In place of an index, where the outputs are the states' own probabilities.</param>
internal readonly record struct Output(int Index, double Scale, double[]? Weights = null)
{
    public static Output OverStates(double[] weights) => new(0, Math.Abs(TensorPrimitives.MaxMagnitude(weights)), weights);

    /// <summary>Adds a sum to a readout, and overwrites its weights.</summary>
    /// <remarks>
    /// Scaled to a largest weight of 1, an output is comparable with a probability, whatever the model's units.
    /// </remarks>
    public static Output Add(Readout readout, double[] weights, bool isCritical = true)
    {
        double scale = 0;
        foreach (double weight in weights)
            scale = Math.Max(scale, Math.Abs(weight));
        if (scale == 0)
            return default;
        for (int state = 0; state < weights.Length; state++)
            weights[state] /= scale;
        if (isCritical)
            readout.Critical.Add(readout.Count);
        return new Output(readout.Add(weights), scale);
    }

    public double In(double[] values) =>
        Scale == 0 ? 0 : Weights is null ? Scale * values[Index] : TensorPrimitives.Dot(Weights, values);
}
