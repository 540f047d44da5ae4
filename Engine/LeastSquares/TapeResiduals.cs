using System.Runtime.CompilerServices;
using MssPinn.Engine.Autodiff;
using MssPinn.Engine.Backends.Simd;
using MssPinn.Engine.Backends.Simd.Kernels;
using MssPinn.Engine.Backends.Simd.Vectors;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Engine.Threading;

namespace MssPinn.Engine.LeastSquares;

/// <summary>
/// Residuals and Jacobians from the SIMD backend's replay of a tape. Points lie along the lanes, so a reverse pass from one
/// column of the residual gives a row of J for every point of a tile: it is the gradient before the lanes are summed.
/// </summary>
/// <remarks>J is never held whole. A few panels of it at a time go into JᵀJ while they are still in the cache.</remarks>
internal sealed unsafe class TapeResiduals<TV> : LeastSquaresProblem
    where TV : unmanaged, ILanes<TV, double>
{
    /// <summary>Long enough to pay for summing the kernel's lanes, and short enough for the first-level cache.</summary>
    private const int ColumnsInPanel = 8;

    private const int PanelsAtOnce = 6;

    /// <summary>Fixed, so that the order of a sum does not depend on the number of threads.</summary>
    private const int Chunks = 8;

    private readonly TapePlan plan;
    private readonly int threads;
    private readonly Node[][] paths;
    private readonly List<Column> columns = [];
    private readonly TileReplay<TV, double>[][] replays;
    private readonly NormalEquations<TV> normal;
    private readonly AlignedBuffer<TV> panels;
    private readonly double[][] partialSums;

    public TapeResiduals(TapePlan plan, int threads)
    {
        (this.plan, this.threads) = (plan, Math.Min(threads, Chunks));
        paths = Array.ConvertAll(plan.Tasks, plan.Reverse);
        TileProgram<TV, double>[] programs = Array.ConvertAll(plan.Batches, batch => new TileProgram<TV, double>(plan, batch));
        replays =
            [.. Enumerable.Range(0, this.threads).Select(_ => Array.ConvertAll(programs, p => new TileReplay<TV, double>(p)))];
        foreach ((int index, LossTask task) in plan.Tasks.Index())
        {
            TileProgram<TV, double> program = programs[task.Residual.Batch.Index];
            for (int tile = 0; tile < program.Tiles; tile++)
            {
                for (int column = 0; column < task.Columns; column++)
                    columns.Add(new Column(index, tile, task.FirstColumn + column, program.PointsIn(tile)));
            }
        }

        normal = new NormalEquations<TV>(plan.Shape.WeightCount, threads);
        panels = new AlignedBuffer<TV>((long)PanelsAtOnce * normal.Size * PanelLength);
        partialSums = [.. Enumerable.Range(0, Chunks).Select(_ => new double[normal.Size])];
    }

    public override int ResidualCount => columns.Count * TilePoints;

    public override double Operations => (ResidualCount + (normal.Size / 3.0)) * normal.Size * normal.Size;

    private static int TileVectors => TileProgram<TV, double>.FullTile;

    private static int PanelLength => ColumnsInPanel * TileVectors;

    private static int TilePoints => TileVectors * TV.Count;

    public override void Residuals(double[] weights, double[] residuals) => Workers.For(Chunks, threads, (chunk, worker) =>
    {
        fixed (double* w = weights)
        {
            for (int first = ChunkStart(chunk), i = first; i < ChunkStart(chunk + 1); i++)
            {
                (int task, _, int column, int points) = columns[i];
                Tile<TV> values = Replay(i, first, worker, w).Values(plan.Tasks[task].Residual);
                double scale = Math.Sqrt(plan.Tasks[task].Scale);
                for (int point = 0; point < points; point++)
                    residuals[(i * TilePoints) + point] = scale * Lane(values, column, point);
            }
        }
    });

    public override void PullBack(double[] weights, double[] y, double[] product)
    {
        Workers.For(Chunks, threads, (chunk, worker) =>
        {
            Array.Clear(partialSums[chunk]);
            fixed (double* w = weights, sum = partialSums[chunk])
            {
                // One reverse pass serves all the columns of a tile.
                for (int first = ChunkStart(chunk), end = ChunkStart(chunk + 1), i = first; i < end;)
                {
                    TileReplay<TV, double> replay = Replay(i, first, worker, w);
                    Node[] path = paths[columns[i].Task];
                    replay.ClearAdjoints(path);
                    do
                        Seed(replay, columns[i], y.AsSpan(i * TilePoints));
                    while (++i < end && SharesTileWithPrevious(i));
                    replay.Reverse(path, w, sum);
                }
            }
        });
        Array.Clear(product);
        foreach (double[] sum in partialSums)
            Vectors.AddScaled(1, sum.AsSpan(0, product.Length), product);
    }

    public override double Linearise(double[] weights)
    {
        normal.Clear();
        int panels = (columns.Count + ColumnsInPanel - 1) / ColumnsInPanel;
        for (int done = 0; done < panels; done += PanelsAtOnce)
        {
            int first = done, count = Math.Min(PanelsAtOnce, panels - done);
            Workers.For(count, threads, (slot, worker) => FillPanel(first + slot, slot, worker, weights));
            normal.Add(this.panels, count, PanelLength);
        }

        return normal.LargestDiagonal;
    }

    public override bool TryFactor(double damping) => normal.TryFactor(damping);

    public override void Solve(Span<double> b) => normal.Solve(b);

    [MethodImpl(Jit.Inline)]
    private static ref double Lane(in Tile<TV> tile, int column, int point) =>
        ref ((double*)tile.At(column, point / TV.Count))[point % TV.Count];

    /// <summary>∂r/∂W[i, j] = xᵢ·ȳⱼ over values and tangents. The row of ones after x gives that of the biases.</summary>
    [MethodImpl(Jit.Kernel)]
    private static void AddOuterProduct(in Tile<TV> x, in Tile<TV> yBar, int vectors, TV* run)
    {
        for (int i = 0; i <= x.Width; i++)
        {
            for (int j = 0; j < yBar.Width; j++, run += PanelLength)
            {
                TV* a = x.At(i), b = yBar.At(j);
                for (int k = 0, parts = x.Parts; k < vectors; k++, a += parts, b += parts)
                    run[k] = TV.MultiplyAdd(a[0], b[0], parts == 2 ? TV.MultiplyAdd(a[1], b[1], run[k]) : run[k]);
            }
        }
    }

    private void FillPanel(int panel, int slot, int worker, double[] weights)
    {
        Span<double> ones = stackalloc double[TilePoints];
        ones.Fill(1);
        TV* runs = panels.Start + ((long)slot * normal.Size * PanelLength);
        new Span<TV>(runs, normal.Size * PanelLength).Clear();
        fixed (double* w = weights)
        {
            for (int first = panel * ColumnsInPanel, i = first; i < Math.Min(first + ColumnsInPanel, columns.Count); i++)
            {
                TileReplay<TV, double> replay = Replay(i, first, worker, w);
                Node[] path = paths[columns[i].Task];
                replay.ClearAdjoints(path);
                Seed(replay, columns[i], ones);
                replay.Reverse(path, w, null);
                foreach (Node node in path)
                {
                    TV* run = runs + ((long)node.Layer.Offset * PanelLength) + ((i - first) * TileVectors);
                    if (node.Operation == Opcode.Dense)
                        AddOuterProduct(replay.Values(node.Left!), replay.Adjoints(node), replay.Vectors, run);
                }
            }
        }
    }

    private int ChunkStart(int chunk) => (int)((long)chunk * columns.Count / Chunks);

    private bool SharesTileWithPrevious(int i) =>
        (columns[i].Task, columns[i].Tile) == (columns[i - 1].Task, columns[i - 1].Tile);

    /// <summary>
    /// The worker's replay, after the forward pass over column i's tile. The worker has done the columns from first on.
    /// </summary>
    private TileReplay<TV, double> Replay(int i, int first, int worker, double* weights)
    {
        TileReplay<TV, double> replay = replays[worker][plan.Tasks[columns[i].Task].Residual.Batch.Index];
        if (i == first || !SharesTileWithPrevious(i))
            replay.Forward(columns[i].Tile, weights);
        return replay;
    }

    private void Seed(TileReplay<TV, double> replay, Column column, ReadOnlySpan<double> adjoints)
    {
        LossTask task = plan.Tasks[column.Task];
        Tile<TV> target = replay.Adjoints(task.Residual);
        double scale = Math.Sqrt(task.Scale);
        for (int point = 0; point < column.Points; point++)
            Lane(target, column.Index, point) = scale * adjoints[point];
    }

    /// <summary>One column of a task's residual, at one tile of points.</summary>
    private readonly struct Column(int task, int tile, int index, int points)
    {
        public readonly int Task = task;
        public readonly int Tile = tile;
        public readonly int Index = index;
        public readonly int Points = points;

        public void Deconstruct(out int task, out int tile, out int index, out int points) =>
            (task, tile, index, points) = (Task, Tile, Index, Points);
    }
}
