using MssPinn.Engine.Networks;
using MssPinn.Engine.Sampling;

namespace MssPinn.Engine;

/// <summary>What follows a network's last layer.</summary>
public enum OutputHead
{
    /// <summary>Nothing: the outputs may take any value.</summary>
    Linear,

    /// <summary>The softmax function: the outputs are positive and sum to 1.</summary>
    Softmax,
}

/// <summary>What a hidden unit does to its weighted sum.</summary>
public enum Activation
{
    /// <summary>The hyperbolic tangent, which levels off at ±1.</summary>
    Tanh,

    /// <summary>log(1 + eˣ), which goes on rising, and so suits a function that grows in proportion to its inputs.</summary>
    Softplus,
}

/// <summary>The shape of a multilayer perceptron. A <see cref="Network"/> adds the weights.</summary>
/// <remarks>
/// Weights are stored layer by layer. Each layer has a row for each of its inputs and then a row of biases, with a column for
/// each of its outputs.
/// </remarks>
public sealed class Mlp
{
    /// <summary>Describes a network.</summary>
    /// <param name="inputs">The number of inputs.</param>
    /// <param name="hidden">The width of each hidden layer.</param>
    /// <param name="outputs">The number of outputs.</param>
    /// <param name="head">What follows the last layer.</param>
    public Mlp(int inputs, ReadOnlySpan<int> hidden, int outputs, OutputHead head = OutputHead.Linear)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(inputs);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(outputs);
        if (!Enum.IsDefined(head))
            throw new ArgumentOutOfRangeException(nameof(head));

        Layers = new Layer[hidden.Length + 1];
        for (int i = 0; i < Layers.Length; i++)
        {
            int width = i < hidden.Length ? hidden[i] : outputs;
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width, nameof(hidden));
            Layers[i] = new Layer(WeightCount, i == 0 ? inputs : hidden[i - 1], width);
            long count = WeightCount + ((Layers[i].Inputs + 1L) * width);
            WeightCount = count <= Array.MaxLength
                ? (int)count
                : throw new ArgumentException("The network has more weights than an array can hold.", nameof(hidden));
        }

        Hidden = Array.AsReadOnly(hidden.ToArray());
        Head = head;
    }

    /// <summary>The number of inputs.</summary>
    public int Inputs => Layers[0].Inputs;

    /// <summary>The width of each hidden layer.</summary>
    public IReadOnlyList<int> Hidden { get; }

    /// <summary>The number of outputs.</summary>
    public int Outputs => Layers[^1].Outputs;

    /// <summary>What follows the last layer.</summary>
    public OutputHead Head { get; }

    /// <summary>The function of the hidden units; tanh by default.</summary>
    public Activation Activation
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(value));
    }

    /// <summary>The number of weights, biases included.</summary>
    public int WeightCount { get; }

    internal readonly Layer[] Layers;

    /// <summary>The weights from which training starts: Glorot's truncated normal, with biases at zero.</summary>
    /// <param name="seed">The same seed gives the same weights on every machine.</param>
    public double[] InitialWeights(int seed)
    {
        // The deviation of a standard normal cut at ±2. Dividing by it restores Glorot's variance, as Keras does.
        const double TruncatedDeviation = 0.87962566103423978;

        var random = new SeededRandom(seed);
        double[] weights = new double[WeightCount];
        foreach (Layer layer in Layers)
        {
            double deviation = Math.Sqrt(2.0 / (layer.Inputs + layer.Outputs)) / TruncatedDeviation;

            // Rounded to single precision, so that both precisions start from the very same network.
            for (int i = layer.Offset; i < layer.BiasOffset; i++)
                weights[i] = (float)(deviation * random.NextTruncatedNormal(2));
        }

        return weights;
    }
}
