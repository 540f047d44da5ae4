using MssPinn.Engine.Gpu.Kernels;
using MssPinn.Engine.Networks;

namespace MssPinn.Engine.Gpu.Scheduling;

/// <summary>
/// Gives everything that is kept in the run's precision a place in one device buffer: the weights first, and then constants,
/// nodes, adjoints and partial gradients. Padding to whole tiles spares the product kernel any test of bounds.
/// </summary>
internal sealed class MemoryLayout
{
    private readonly Dictionary<Layer, (int Direct, int Transposed)> layers = [];

    public MemoryLayout(Mlp shape)
    {
        int[] direct = Array.ConvertAll(shape.Layers, layer => Matrix(PadRows(layer.Inputs) + Product.TileRows, layer.Outputs));
        SlabSize = Length;
        Slots = new WeightSlot[shape.WeightCount];
        foreach ((Layer layer, int start) in shape.Layers.Zip(direct))
        {
            int transposed = Matrix(layer.Outputs, layer.Inputs);
            layers[layer] = (start, transposed);
            for (int j = 0; j < layer.Outputs; j++)
            {
                for (int i = 0; i < layer.Inputs; i++)
                {
                    Slots[layer.Offset + (i * layer.Outputs) + j] =
                        new(start + (i * PadColumns(layer.Outputs)) + j, transposed + (j * PadColumns(layer.Inputs)) + i);
                }

                Slots[layer.BiasOffset + j] = new(Biases(layer) + j, Biases(layer) + j);
            }
        }

        WeightsLength = Length;
        Zeros = Matrix(1, shape.Layers.Max(layer => Math.Max(layer.Inputs, layer.Outputs)));
        One = new Tensor(Constant([1, 0]), 0, 1, 0);
    }

    public int Length { get; private set; }

    /// <summary>The length of the padded weights, and so of a partial gradient.</summary>
    public int SlabSize { get; }

    /// <summary>The length of the padded weights with their transposed copy.</summary>
    public int WeightsLength { get; }

    public WeightSlot[] Slots { get; }

    /// <summary>The bias of a product that has none.</summary>
    public int Zeros { get; }

    /// <summary>The constant 1 at every point and column.</summary>
    public Tensor One { get; }

    /// <summary>What is uploaded once. All else starts at zero.</summary>
    public List<(int Offset, double[] Values)> Constants { get; } = [];

    public static int PadColumns(int columns) => Block.Count(columns, Product.TileColumns) * Product.TileColumns;

    public static int PadRows(int rows) => Block.Count(rows, Product.TileRows) * Product.TileRows;

    public int Weights(Layer layer) => layers[layer].Direct;

    public int Biases(Layer layer) => Weights(layer) + (PadRows(layer.Inputs) * PadColumns(layer.Outputs));

    public int TransposedWeights(Layer layer) => layers[layer].Transposed;

    /// <summary>A row of values and a row of tangents for each point, as the product kernel writes them.</summary>
    public Tensor ByRows(int points, int width) =>
        new(Matrix(PadRows(2 * points), width), 2 * PadColumns(width), PadColumns(width), 1);

    /// <summary>Neighbouring points side by side, which coalesces the accesses of the pointwise kernel.</summary>
    public Tensor ByColumns(int points, int width) => new(Matrix(PadRows(width), 2 * points), 2, 1, PadColumns(2 * points));

    /// <summary>Given data. Without tangents, they are zero.</summary>
    public Tensor Data(int points, int width, double[] values, double[] tangents)
    {
        Tensor tensor = ByColumns(points, width);
        Constants.Add((tensor.Offset, Image(tensor, width, values, tangents)));
        return tensor;
    }

    /// <summary>Data as it lies in memory from its tensor's offset on.</summary>
    public static double[] Image(Tensor tensor, int width, ReadOnlySpan<double> values, double[] tangents)
    {
        double[] image = new double[width * tensor.ColumnStride];
        for (int i = 0; i < values.Length; i++)
        {
            int at = tensor.At(i / width, i % width) - tensor.Offset;
            (image[at], image[at + 1]) = (values[i], tangents.Length == 0 ? 0 : tangents[i]);
        }

        return image;
    }

    public int Constant(double[] values)
    {
        Constants.Add((Matrix(1, values.Length), values));
        return Constants[^1].Offset;
    }

    public int Matrix(int rows, int columns)
    {
        long end = Length + ((long)rows * PadColumns(columns));
        if (end > Array.MaxLength)
            throw new DeviceException("The tape needs over 2³¹ numbers of device memory. Use fewer points, tasks or units.");
        (int start, Length) = (Length, (int)end);
        return start;
    }
}
