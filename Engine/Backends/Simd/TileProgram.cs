using System.Numerics;
using MssPinn.Engine.Autodiff;
using MssPinn.Engine.Backends.Simd.Kernels;
using MssPinn.Engine.Backends.Simd.Vectors;

namespace MssPinn.Engine.Backends.Simd;

/// <summary>
/// One batch of a tape, cut into tiles of points, with its data laid out in lanes. It changes only between passes, so threads
/// share it; each replays it in a <see cref="TileReplay{TV, T}"/> of its own.
/// </summary>
internal sealed unsafe class TileProgram<TV, T>
    where TV : unmanaged, ILanes<TV, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int[] uses;
    private readonly AlignedBuffer<TV>?[] data;

    /// <param name="plan">The tape.</param>
    /// <param name="batch">Which of its batches.</param>
    /// <param name="inspected">A node whose values must outlast the forward pass, though no operation needs them to.</param>
    public TileProgram(TapePlan plan, Batch batch, Node? inspected = null)
    {
        Plan = plan;
        Batch = batch;
        Nodes = plan.Forward(batch);
        Capacity = Math.Min(FullTile, Transposition<TV, T>.VectorsFor(batch.Points));
        Tiles = (batch.Points + TilePoints - 1) / TilePoints;
        Tasks = Array.FindAll(plan.Tasks, task => task.Residual.Batch == batch);

        uses = new int[plan.Nodes.Length];
        data = new AlignedBuffer<TV>?[plan.Nodes.Length];
        Use(inspected);
        Array.ForEach(Tasks, task => Use(task.Residual));
        foreach (Node node in Nodes)
        {
            Use(node.Left);
            Use(node.Right);
            if (node.Operation == Opcode.Data)
                LayOut(node);
        }
    }

    /// <summary>
    /// The vectors of points in a full tile: 48 floats at any width. That is whole strips of three vectors, and few enough that a
    /// layer of 50 units with its tangents and weights stays in the first-level cache.
    /// </summary>
    public static int FullTile => 192 / sizeof(TV);

    public readonly TapePlan Plan;

    public readonly Batch Batch;

    /// <summary>The batch's nodes, in the order of the forward pass.</summary>
    public readonly Node[] Nodes;

    /// <summary>The tasks on this batch.</summary>
    public readonly LossTask[] Tasks;

    /// <summary>The vectors of points in every tile but the last, which may have fewer.</summary>
    public readonly int Capacity;

    public int TilePoints => Capacity * TV.Count;

    public readonly int Tiles;

    public int PointsIn(int tile) => Math.Min(TilePoints, Batch.Points - (tile * TilePoints));

    /// <summary>Whether nothing else reads the node's operand, so that the node may overwrite it and its adjoint.</summary>
    public bool OwnsOperand(Node node) => uses[node.Left!.Index] == 1;

    /// <summary>A tile of the node's shape at the given place.</summary>
    public Tile<TV> TileAt(TV* start, Node node) => new(start, node.Width, Capacity, Plan.HasTangent(node));

    /// <summary>The vectors that such a tile takes.</summary>
    public int SizeOf(Node node) => (int)(node.Width * TileAt(null, node).Stride);

    /// <summary>One tile of a data node.</summary>
    public TV* Data(Node node, int tile) => data[node.Index]!.Start + ((long)tile * SizeOf(node));

    public void Replace(Node node, ReadOnlySpan<double> values) => Scatter(node, values, Part.Values);

    /// <summary>Takes the data of another program of the same batch, as it is now.</summary>
    public void ShareData(TileProgram<TV, T> other) => other.data.CopyTo(data, 0);

    private void Use(Node? node)
    {
        if (node is not null)
            uses[node.Index]++;
    }

    private void LayOut(Node node)
    {
        data[node.Index] = new AlignedBuffer<TV>((long)Tiles * SizeOf(node));
        Scatter(node, node.Values, Part.Values);
        if (Plan.HasTangent(node))
            Scatter(node, node.Tangents, Part.Tangents);
    }

    private void Scatter(Node node, ReadOnlySpan<double> rows, Part part)
    {
        for (int tile = 0; tile < Tiles; tile++)
        {
            ReadOnlySpan<double> own = rows.Slice(tile * TilePoints * node.Width, PointsIn(tile) * node.Width);
            Transposition<TV, T>.Scatter(own, TileAt(Data(node, tile), node), part);
        }
    }
}
