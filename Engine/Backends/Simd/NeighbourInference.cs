using System.Runtime.CompilerServices;
using MssPinn.Engine.Backends.Simd.Kernels;
using MssPinn.Engine.Backends.Simd.Vectors;
using MssPinn.Engine.Networks;

namespace MssPinn.Engine.Backends.Simd;

/// <summary>An amount that is added to one of a network's inputs.</summary>
internal readonly struct SparseInput(int input, float amount)
{
    public readonly int Input = input;
    public readonly float Amount = amount;

    public void Deconstruct(out int input, out float amount) =>
        (input, amount) = (Input, Amount);
}

/// <summary>
/// Evaluates a softplus network with one output at many points that each differ from a centre in a few inputs. The first layer
/// then costs a row of weights for each difference, however many inputs there are. For one thread.
/// </summary>
internal sealed unsafe class NeighbourInference
{
    /// <summary>The floats in the widest vector. The first layer's width must be a multiple of it.</summary>
    public const int WidthStep = 16;

    // Several times what a tile holds at any vector width, which leaves room for the sums and for alignment.
    private const int MostPointsInTile = 16 * WidthStep;

    private readonly Mlp shape;
    private readonly float[] scratch;

    public NeighbourInference(Mlp shape)
    {
        if (shape is not { Activation: Activation.Softplus, Outputs: 1, Hidden: [int first, ..] } || first % WidthStep != 0)
            throw new ArgumentException("The network is not of a shape that can be evaluated so.", nameof(shape));
        this.shape = shape;
        scratch = new float[2 * (shape.Hidden.Max() + 2) * MostPointsInTile];
    }

    /// <param name="weights">In the order that <see cref="Mlp"/> describes.</param>
    /// <param name="centre">The inputs that are not zero there.</param>
    /// <param name="differences">Those of all points from the centre, in a row.</param>
    /// <param name="ends">Where each point's differences end.</param>
    /// <param name="outputs">Receives one for each point. Its bits do not depend on the other points.</param>
    public void Evaluate(
        float[] weights, ReadOnlySpan<SparseInput> centre, ReadOnlySpan<SparseInput> differences, ReadOnlySpan<int> ends,
        Span<float> outputs)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Length, shape.WeightCount, nameof(weights));
        fixed (float* w = weights, memory = scratch)
        {
            if (SimdBackend.NativeBits == 512)
                Evaluate<Lanes512<float>>(w, memory, centre, differences, ends, outputs);
            else if (SimdBackend.NativeBits == 256)
                Evaluate<Lanes256<float>>(w, memory, centre, differences, ends, outputs);
            else
                Evaluate<Lanes128<float>>(w, memory, centre, differences, ends, outputs);
        }
    }

    [MethodImpl(Jit.Kernel)]
    private void Evaluate<TV>(
        float* weights, float* memory, ReadOnlySpan<SparseInput> centre, ReadOnlySpan<SparseInput> differences,
        ReadOnlySpan<int> ends, Span<float> outputs)
        where TV : unmanaged, ILanes<TV, float>
    {
        Layer first = shape.Layers[0];
        int capacity = TileProgram<TV, float>.FullTile, width = first.Outputs;
        TV* atCentre = AlignedBuffer<TV>.Align((byte*)memory), atPoint = atCentre + (width / TV.Count);
        TV* front = atPoint + (width / TV.Count), back = front + (scratch.Length / 4 / TV.Count);
        AddRows(weights, first, weights + first.BiasOffset, centre, atCentre);
        for (int done = 0; done < ends.Length; done += capacity * TV.Count)
        {
            int count = Math.Min(capacity * TV.Count, ends.Length - done), vectors = Transposition<TV, float>.VectorsFor(count);
            var x = new Tile<TV>(front, width, vectors, false);
            if (count % TV.Count != 0)
                x.Clear();
            for (int point = 0; point < count; point++)
            {
                int from = done + point == 0 ? 0 : ends[done + point - 1];
                AddRows(weights, first, (float*)atCentre, differences[from..ends[done + point]], atPoint);
                float* lane = (float*)front + point, sums = (float*)atPoint;
                for (int unit = 0; unit < width; unit++, lane += vectors * TV.Count)
                    *lane = sums[unit];
            }
            for (int i = 1; i < shape.Layers.Length; i++)
            {
                var y = new Tile<TV>(x.Start == front ? back : front, shape.Layers[i].Outputs, vectors, false);
                Activations<TV>.Softplus(x, x, default, vectors);
                x.AppendOnes();
                MatrixProduct<TV, float>.Forward(weights + shape.Layers[i].Offset, x, y, vectors);
                x = y;
            }
            new ReadOnlySpan<float>(x.Start, count).CopyTo(outputs[done..]);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void AddRows<TV>(float* weights, Layer layer, float* start, ReadOnlySpan<SparseInput> inputs, TV* sums)
        where TV : unmanaged, ILanes<TV, float>
    {
        int vectors = layer.Outputs / TV.Count;
        for (int v = 0; v < vectors; v++)
            sums[v] = Unsafe.ReadUnaligned<TV>(start + (v * TV.Count));
        foreach ((int input, float amount) in inputs)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)input, (uint)layer.Inputs, nameof(inputs));
            float* row = weights + (input * layer.Outputs);
            TV factor = TV.Of(amount);
            for (int v = 0; v < vectors; v++)
                sums[v] = TV.MultiplyAdd(factor, Unsafe.ReadUnaligned<TV>(row + (v * TV.Count)), sums[v]);
        }
    }
}
