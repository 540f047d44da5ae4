using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MssPinn.Engine.Autodiff;
using MssPinn.Engine.Backends.Simd.Kernels;
using MssPinn.Engine.Backends.Simd.Vectors;

namespace MssPinn.Engine.Backends.Simd;

/// <summary>
/// Training on the processor's vectors. The tiles are grouped into chunks by the tape alone, and the chunks' gradients are summed
/// in order, so the bits depend neither on timing nor on the number of threads.
/// </summary>
internal sealed unsafe class SimdRun<TV, T> : HostRun, IChunkedWork
    where TV : unmanaged, ILanes<TV, T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>More chunks would cost more in summing, which one thread does, than they gain in balance.</summary>
    private const int MostChunksInBatch = 32;

    /// <summary>The least worth handing to another core, as weights times vectors of points: a few microseconds.</summary>
    private const int LeastChunkWork = 8192;

    /// <summary>
    /// The most numbers that a batch's chunks may take for their gradients, unless there are to be only two chunks.
    /// </summary>
    private const int MostBufferedNumbers = 1 << 25;

    private readonly TileProgram<TV, T>[] programs;
    private readonly Chunk[] chunks;
    private readonly Node[][] paths;
    private readonly TileReplay<TV, T>[][] replays;
    private readonly AlignedBuffer<T> weights;
    private readonly ChunkTeam team;

    // A task's result is its gradient, some padding and its sum of squares. A buffer holds those of one batch's tasks.
    private readonly int resultSize;
    private readonly AlignedBuffer<T>[] buffers;
    private readonly AlignedBuffer<T> totals;

    public SimdRun(TapePlan plan, TrainingOptions options)
        : base(plan, options)
    {
        int weights = plan.Shape.WeightCount;
        resultSize = Transposition<TV, T>.VectorsFor(weights + 1) * TV.Count;
        this.weights = new AlignedBuffer<T>(weights);
        totals = new AlignedBuffer<T>((long)resultSize * plan.Tasks.Length);
        paths = Array.ConvertAll(plan.Tasks, plan.Reverse);

        // Small batches go last, where they even out the threads' finishing times.
        programs =
        [
            .. plan.Batches.OrderByDescending(batch => batch.Points)
                .Select(batch => new TileProgram<TV, T>(plan, batch))
                .Where(program => program.Tasks.Length > 0),
        ];
        chunks = [.. programs.SelectMany(Divide)];

        long work = programs.Sum(program => program.Tiles * WorkOfTile(program));
        int allowed = options.Threads ?? Environment.ProcessorCount;
        int threads = (int)Math.Clamp(work / LeastChunkWork, 1, Math.Min(allowed, chunks.Length));
        if (threads == 1)
            chunks = Array.ConvertAll(chunks, chunk => chunk with { AddsToTotals = KeepsOrderInTotals(chunk) });
        replays = new TileReplay<TV, T>[threads][];
        for (int thread = 0; thread < threads; thread++)
            replays[thread] = Array.ConvertAll(programs, program => new TileReplay<TV, T>(program));

        // A thread that works alone absorbs each chunk straight from its own buffer.
        buffers = new AlignedBuffer<T>[threads == 1 ? 1 : threads + chunks.Length];
        for (int i = 0; i < buffers.Length; i++)
            buffers[i] = new AlignedBuffer<T>((long)resultSize * programs.Max(program => program.Tasks.Length));
        team = new ChunkTeam(this, chunks.Length, threads);
    }

    public override void Replace(Node data, ReadOnlySpan<double> values) => ProgramOf(data)?.Replace(data, values);

    public override NodeValues Read(Node node)
    {
        var program = new TileProgram<TV, T>(Plan, node.Batch, node);
        program.ShareData(ProgramOf(node) ?? program);
        var replay = new TileReplay<TV, T>(program);
        int size = node.Points * node.Width;
        var result = new NodeValues(new double[size], new double[Plan.HasTangent(node) ? size : 0]);
        for (int tile = 0; tile < program.Tiles; tile++)
        {
            replay.Forward(tile, weights.Start);
            int start = tile * program.TilePoints * node.Width, length = program.PointsIn(tile) * node.Width;
            Transposition<TV, T>.Gather(replay.Values(node), Part.Values, result.Values.AsSpan(start, length));
            if (Plan.HasTangent(node))
                Transposition<TV, T>.Gather(replay.Values(node), Part.Tangents, result.Tangents.AsSpan(start, length));
        }

        GC.KeepAlive(replay);
        return result;
    }

    public override void Dispose() => team.Dispose();

    [MethodImpl(Jit.Kernel)]
    void IChunkedWork.Compute(int thread, int chunk, int buffer)
    {
        (int program, int[] tasks, int firstTile, int endTile, bool addsToTotals) = chunks[chunk];
        TileReplay<TV, T> replay = replays[thread][program];
        for (int tile = firstTile; tile < endTile; tile++)
        {
            replay.Forward(tile, weights.Start);
            for (int i = 0; i < tasks.Length; i++)
            {
                int task = tasks[i];
                T* result = addsToTotals ? totals.Start + ((long)task * resultSize) : buffers[buffer].Start + (i * resultSize);
                if (tile == (addsToTotals ? 0 : firstTile))
                    new Span<T>(result, resultSize).Clear();
                result[resultSize - 1] += replay.AddGradient(Plan.Tasks[task], paths[task], weights.Start, result);
            }
        }
    }

    [MethodImpl(Jit.Kernel)]
    void IChunkedWork.Absorb(int chunk, int buffer)
    {
        if (chunks[chunk].AddsToTotals)
            return;

        var result = (TV*)buffers[buffer].Start;
        bool first = chunks[chunk].FirstTile == 0;
        foreach (int task in chunks[chunk].Tasks)
        {
            var total = (TV*)(totals.Start + ((long)task * resultSize));
            for (TV* end = total + (resultSize / TV.Count); total < end; total++, result++)
                *total = first ? *result : *total + *result;
        }
    }

    protected override void Adopt(Span<double> weights)
    {
        TensorPrimitives.ConvertTruncating<double, T>(weights, this.weights.Span);
        TensorPrimitives.ConvertTruncating<T, double>(this.weights.Span, weights);
    }

    protected override void Differentiate(Span<double> losses, double[][] gradients)
    {
        team.RunRound();
        for (int task = 0; task < losses.Length; task++)
        {
            Span<T> total = totals.Span.Slice(task * resultSize, resultSize);
            TensorPrimitives.ConvertTruncating<T, double>(total[..Plan.Shape.WeightCount], gradients[task]);
            losses[task] = Plan.Tasks[task].Scale * double.CreateTruncating(total[^1]);
        }
    }

    /// <summary>
    /// Whether a lone thread may skip the chunk's buffer and get the same bits: the totals are empty, or each gets one term.
    /// </summary>
    private bool KeepsOrderInTotals(Chunk chunk)
    {
        bool AppliesLayersOnce(int task) => paths[task].Count(node => node.Operation == Opcode.Dense) == Plan.Shape.Layers.Length;
        return chunk.FirstTile == 0 || (chunk.EndTile == chunk.FirstTile + 1 && Array.TrueForAll(chunk.Tasks, AppliesLayersOnce));
    }

    /// <summary>Null for points on which there is no task.</summary>
    private TileProgram<TV, T>? ProgramOf(Node node) => Array.Find(programs, program => program.Batch == node.Batch);

    private long WorkOfTile(TileProgram<TV, T> program) => (long)Plan.Shape.WeightCount * program.Capacity * program.Tasks.Length;

    private IEnumerable<Chunk> Divide(TileProgram<TV, T> program, int index)
    {
        int[] tasks = [.. Enumerable.Range(0, Plan.Tasks.Length).Where(task => Plan.Tasks[task].Residual.Batch == program.Batch)];
        long most = Math.Clamp(MostBufferedNumbers / ((long)resultSize * tasks.Length), 2, MostChunksInBatch);
        long chunks = Math.Clamp(program.Tiles * WorkOfTile(program) / LeastChunkWork, 1, Math.Min(most, program.Tiles));
        for (long i = 0; i < chunks; i++)
            yield return new Chunk(index, tasks, (int)(i * program.Tiles / chunks), (int)((i + 1) * program.Tiles / chunks));
    }

    /// <summary>A run of one program's tiles, and the indices of the tasks on them.</summary>
    private readonly struct Chunk(int program, int[] tasks, int firstTile, int endTile, bool addsToTotals = false)
    {
        public int Program { get; init; } = program;
        public int[] Tasks { get; init; } = tasks;
        public int FirstTile { get; init; } = firstTile;
        public int EndTile { get; init; } = endTile;
        public bool AddsToTotals { get; init; } = addsToTotals;

        public void Deconstruct(out int program, out int[] tasks, out int firstTile, out int endTile, out bool addsToTotals) =>
            (program, tasks, firstTile, endTile, addsToTotals) = (Program, Tasks, FirstTile, EndTile, AddsToTotals);
    }
}
