using System.Buffers;
using System.Numerics;
using MssPinn.Engine.Backends.Simd.Kernels;
using MssPinn.Engine.Backends.Simd.Vectors;
using MssPinn.Engine.Networks;

namespace MssPinn.Engine.Backends.Simd;

/// <summary>A network's forward pass on the training kernels, with no tape and no allocation, on the calling thread.</summary>
internal static unsafe class Inference
{
    /// <summary>
    /// Computes in the precision of the weights. The spans are as for <see cref="Network"/>, and already checked.
    /// </summary>
    public static void Evaluate<T>(
        Mlp shape,
        ReadOnlySpan<T> weights,
        ReadOnlySpan<double> inputs,
        ReadOnlySpan<double> inputTangents,
        Span<double> outputs,
        Span<double> outputTangents)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (SimdBackend.NativeBits == 512)
            Evaluate<Lanes512<T>, T>(shape, weights, inputs, inputTangents, outputs, outputTangents);
        else if (SimdBackend.NativeBits == 256)
            Evaluate<Lanes256<T>, T>(shape, weights, inputs, inputTangents, outputs, outputTangents);
        else
            Evaluate<Lanes128<T>, T>(shape, weights, inputs, inputTangents, outputs, outputTangents);
    }

    private static void Evaluate<TV, T>(
        Mlp shape,
        ReadOnlySpan<T> weights,
        ReadOnlySpan<double> inputs,
        ReadOnlySpan<double> inputTangents,
        Span<double> outputs,
        Span<double> outputTangents)
        where TV : unmanaged, ILanes<TV, T>
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int capacity = TileProgram<TV, T>.FullTile, widest = shape.Outputs;
        foreach (Layer layer in shape.Layers)
            widest = Math.Max(widest, layer.Inputs + 1);
        bool tangents = !inputTangents.IsEmpty;
        int tileSize = widest * capacity * (tangents ? 2 : 1), points = inputs.Length / shape.Inputs;
        byte[] scratch = ArrayPool<byte>.Shared.Rent(checked((2 * tileSize * sizeof(TV)) + AlignedBuffer<TV>.CacheLine));
        fixed (byte* memory = scratch)
        fixed (T* w = weights)
        {
            TV* front = AlignedBuffer<TV>.Align(memory), back = front + tileSize;
            for (int first = 0; first < points; first += capacity * TV.Count)
            {
                int count = Math.Min(capacity * TV.Count, points - first), vectors = Transposition<TV, T>.VectorsFor(count);
                Range read = (first * shape.Inputs)..((first + count) * shape.Inputs);
                Range written = (first * shape.Outputs)..((first + count) * shape.Outputs);

                var x = new Tile<TV>(front, shape.Inputs, vectors, tangents);
                Transposition<TV, T>.Scatter(inputs[read], x, Part.Values);
                if (tangents)
                    Transposition<TV, T>.Scatter(inputTangents[read], x, Part.Tangents);

                for (int i = 0; i < shape.Layers.Length; i++)
                {
                    var y = new Tile<TV>(x.Start == front ? back : front, shape.Layers[i].Outputs, vectors, tangents);
                    x.AppendOnes();
                    MatrixProduct<TV, T>.Forward(w + shape.Layers[i].Offset, x, y, vectors);
                    bool isHidden = i < shape.Layers.Length - 1;
                    if (isHidden && shape.Activation == Activation.Softplus)
                        Activations<TV>.Softplus(y, y, default, vectors);
                    else if (isHidden)
                        Activations<TV>.Tanh(y, y, vectors);
                    else if (shape.Head == OutputHead.Softmax)
                        Activations<TV>.Softmax(y, y, vectors);
                    x = y;
                }

                Transposition<TV, T>.Gather(x, Part.Values, outputs[written]);
                if (tangents)
                    Transposition<TV, T>.Gather(x, Part.Tangents, outputTangents[written]);
            }
        }

        ArrayPool<byte>.Shared.Return(scratch);
    }
}
