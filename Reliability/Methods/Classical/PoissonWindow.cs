using System.Numerics.Tensors;

namespace MssPinn.Reliability.Methods.Classical;

/// <summary>The Poisson probabilities that matter, for any mean.</summary>
/// <remarks>They are built outward from the mode and then normalised, because e^−mean underflows beyond a mean of 745.</remarks>
internal sealed class PoissonWindow
{
    /// <summary>The most probability that lies outside the window on either side.</summary>
    public const double Tail = 1e-25;

    public PoissonWindow(double mean)
    {
        int mode = (int)mean;
        var weights = new List<double> { 1 };

        // Further out the terms fall faster than a geometric series of the current ratio, which bounds the rest.
        for (First = mode; First > 0 && weights[^1] * First > Tail * (mean - First); First--)
            weights.Add(weights[^1] * First / mean);
        weights.Reverse();
        for (Last = mode; weights[^1] * mean > Tail * (Last + 1 - mean); Last++)
            weights.Add(weights[^1] * mean / (Last + 1));

        Weights = [.. weights];
        TensorPrimitives.Divide(Weights, TensorPrimitives.Sum<double>(Weights), Weights);
    }

    public readonly int First;

    public readonly int Last;

    /// <summary>The probability of each count from <see cref="First"/> to <see cref="Last"/>.</summary>
    public readonly double[] Weights;
}
