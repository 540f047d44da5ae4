using ILGPU;
using ILGPU.Runtime;
using MssPinn.Engine.Autodiff;
using MssPinn.Engine.Backends;
using MssPinn.Engine.Gpu.Devices;
using MssPinn.Engine.Gpu.Kernels;
using MssPinn.Engine.Gpu.Scheduling;
using MssPinn.Engine.Training;

namespace MssPinn.Engine.Gpu.Running;

/// <summary>
/// A run whose weights and optimiser live on a device. An iteration only queues launches; it transfers nothing.
/// </summary>
internal sealed class DeviceRun<T> : TrainingRun
    where T : unmanaged, IReal<T>
{
    private readonly DeviceSession session;
    private readonly TrainingOptions options;
    private readonly LaunchShape shape;
    private readonly KernelSet<T> kernels;
    private readonly ArrayView<T> numbers;
    private readonly ArrayView<Block> blocks;
    private readonly ArrayView<Product> products;
    private readonly PointwiseProgram program;

    /// <summary>The next iteration to queue. After a divergence the device's own count stays behind.</summary>
    private int queued;

    public DeviceRun(DeviceSession session, TapePlan tape, TrainingOptions options, LaunchShape shape, bool fuse = true)
    {
        (this.session, this.options, this.shape) = (session, options, shape);
        GroupTile? tile = shape.Variants.HasFlag(KernelVariants.TiledProduct) ? GroupTile.For(shape.TeamSize) : null;
        Plan = new DevicePlan(tape, options, shape.SlicePoints, fuse, tile, shape.Variants.HasFlag(KernelVariants.GroupGram));
        kernels = new KernelSet<T>(session, shape.Variants);
        Buffers = new DeviceBuffers(session);
        try
        {
            numbers = Buffers.Zeros<T>(Plan.Layout.Length);
            foreach ((int offset, double[] values) in Plan.Layout.Constants)
                Buffers.Write(numbers, offset, Array.ConvertAll(values, value => (T)value));
            blocks = Buffers.Upload([.. Plan.Schedule.Blocks]);
            products = Buffers.Upload([.. Plan.Schedule.Products]);
            program = new PointwiseProgram(
                Buffers.Upload([.. Plan.Schedule.StepRanges]),
                Buffers.Upload([.. Plan.Schedule.Steps]),
                Buffers.Upload([.. Plan.TermStarts]),
                Buffers.Upload([.. Plan.Terms]));
            Memory = AllocateOptimiser(tape.Shape.WeightCount, tape.Tasks.Length);
        }
        catch
        {
            Buffers.Dispose();
            throw;
        }
    }

    public DevicePlan Plan { get; }

    public DeviceBuffers Buffers { get; }

    public OptimiserMemory Memory { get; }

    public override void Load(TrainingState state)
    {
        var weights = new T[Plan.Layout.WeightsLength];
        foreach ((WeightSlot slot, double weight) in Plan.Layout.Slots.Zip(state.Weights))
            weights[slot.Direct] = weights[slot.Transposed] = weight;
        Buffers.Write(numbers, 0, weights);
        Buffers.Write(Memory.State, 0, [.. state.Mean, .. state.RootMeanSquare, .. state.BestWeights]);
        Buffers.Write(Memory.Status, 0, [new DeviceStatus(state.BestLoss, state.Iteration, 0, 0)]);
        queued = state.Iteration;
    }

    public override TrainingState Save()
    {
        int count = Memory.WeightCount;
        double[] weights = ReadNumbers(0, Plan.Layout.SlabSize);
        double[] state = Buffers.Read(Memory.State, 0, 3 * count);
        DeviceStatus status = Buffers.Read(Memory.Status, 0, 1)[0];
        return new TrainingState
        {
            Iteration = status.Iteration,
            Weights = Array.ConvertAll(Plan.Layout.Slots, slot => weights[slot.Direct]),
            Mean = state[..count],
            RootMeanSquare = state[count..^count],
            BestWeights = state[^count..],
            BestLoss = status.BestLoss,
        };
    }

    public override void Replace(Node data, ReadOnlySpan<double> values)
    {
        (int offset, double[] image) = Plan.Replacement(data, values);
        Buffers.Write(numbers, offset, Array.ConvertAll(image, value => (T)value));
    }

    public override void Advance(int iterations, CancellationToken cancellation)
    {
        for (int i = 0; i < iterations && !cancellation.IsCancellationRequested; i++, queued++)
            QueueThrough(LaunchPhase.Adam);
    }

    public override RunStatus ReadStatus(Span<double> losses)
    {
        Buffers.Read(Memory.Sums, Memory.LastRow, Memory.TaskCount).CopyTo(losses);
        DeviceStatus status = Buffers.Read(Memory.Status, 0, 1)[0];
        return new RunStatus(status.Iteration, status.Diverged != 0);
    }

    public override Evaluation Evaluate()
    {
        QueueThrough(LaunchPhase.Gram);
        double[] shares = Buffers.Read(Memory.PartialSums, Memory.LastRow * Memory.Shares, Memory.TaskCount * Memory.Shares);
        double[] gradients = Buffers.Read(Memory.Gradients, 0, Memory.TaskCount * Memory.WeightCount);
        return new Evaluation(
            [.. shares.Chunk(Memory.Shares).Select(row => row.Sum())], [.. gradients.Chunk(Memory.WeightCount)]);
    }

    public override NodeValues Read(Node node)
    {
        if (node.Operation == Opcode.Dense && Plan.IsFused(node))
        {
            using var unfused = new DeviceRun<T>(session, Plan.Tape, options, shape, fuse: false);
            unfused.Load(Save());
            foreach (Node data in Plan.Tape.Forward(node.Batch).Where(other => other.Operation == Opcode.Data))
                unfused.Replace(data, ReadLatest(data).Values);
            return unfused.Read(node);
        }

        QueueThrough(LaunchPhase.Backward);
        return ReadLatest(node);
    }

    /// <summary>A node as the latest pass left it.</summary>
    public NodeValues ReadLatest(Node node)
    {
        Tensor tensor = Plan[node];
        int end = tensor.At(node.Points - 1, node.Width - 1) + tensor.TangentStride + 1;
        double[] numbers = ReadNumbers(tensor.Offset, end - tensor.Offset);
        double[] Part(int shift) => [.. Enumerable.Range(0, node.Points * node.Width)
            .Select(i => numbers[tensor.At(i / node.Width, i % node.Width) - tensor.Offset + shift])];
        return new NodeValues(Part(0), Plan.Tape.HasTangent(node) ? Part(tensor.TangentStride) : []);
    }

    public override void Dispose() => Buffers.Dispose();

    public double[] ReadNumbers(int offset, int length) => Array.ConvertAll(Buffers.Read(numbers, offset, length), x => x.Wide);

    public void Queue(Launch launch)
    {
        try
        {
            lock (session.Gate)
                Dispatch(launch, shape.Grid(launch.Blocks, launch.Variant));
        }
        catch (AcceleratorException error)
        {
            session.ThrowIfFailed();

            // Some drivers finish building a kernel only at its first launch.
            throw new DeviceException($"{session.Device} could not launch the kernel of the phase {launch.Phase}.", error);
        }
    }

    private void Dispatch(Launch launch, KernelConfig grid)
    {
        switch (launch.Phase)
        {
            case LaunchPhase.Pointwise:
                kernels.Pointwise(Buffers.Stream, grid, BlocksOf(launch), program, numbers, Memory.PointLosses);
                break;
            case LaunchPhase.Gather:
                kernels.Gather(Buffers.Stream, grid, Memory, numbers);
                break;
            case LaunchPhase.Gram:
                kernels.Gram(Buffers.Stream, grid, Memory);
                break;
            case LaunchPhase.Project:
                kernels.Project(Buffers.Stream, grid, Memory, options.Seed, queued);
                break;
            case LaunchPhase.Adam:
                var step = new AdamStep(Adam.StepSize(options, queued), options.Beta1, options.Beta2, options.Epsilon);
                kernels.Adam(Buffers.Stream, grid, Memory, numbers, step);
                break;
            default:
                kernels.Product(Buffers.Stream, grid, BlocksOf(launch), products, numbers, numbers.Cast<Lanes<T>>());
                break;
        }
    }

    private ArrayView<Block> BlocksOf(Launch launch) => blocks.SubView(launch.FirstBlock, launch.Blocks);

    private void QueueThrough(LaunchPhase last)
    {
        foreach (Launch launch in Plan.Launches)
        {
            if (launch.Phase <= last)
                Queue(launch);
        }
    }

    private OptimiserMemory AllocateOptimiser(int weights, int tasks)
    {
        long sums = (tasks + 1L) * tasks;
        return new OptimiserMemory
        {
            WeightCount = weights,
            TaskCount = tasks,
            SlabSize = Plan.Layout.SlabSize,
            Shares = Plan.Shares,
            Projects = options.Aggregation == Aggregation.PCGrad ? 1 : 0,
            Slots = Buffers.Upload(Plan.Layout.Slots),
            Tasks = Buffers.Upload(Plan.Tasks),
            PointLosses = Buffers.Zeros<double>(Plan.LossCount),
            Gradients = Buffers.Zeros<double>((long)tasks * weights),
            PartialSums = Buffers.Zeros<double>(sums * Plan.Shares),
            Sums = Buffers.Zeros<double>(sums),
            Coefficients = Buffers.Zeros<double>(sums),
            State = Buffers.Zeros<double>(3L * weights),
            Status = Buffers.Zeros<DeviceStatus>(1),
        };
    }
}
