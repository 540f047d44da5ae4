using MssPinn.Engine.Autodiff;
using MssPinn.Engine.Backends;
using MssPinn.Engine.Gpu.Kernels;
using MssPinn.Engine.Gpu.Running;
using MssPinn.Engine.Gpu.Scheduling;

namespace MssPinn.Engine.Gpu.Measuring;

/// <summary>
/// Verifies and then times a PCGrad iteration on one workload: kernel by kernel on a device, and whole on any backend.
/// </summary>
/// <param name="workload">What to run.</param>
/// <param name="budget">The seconds to spend timing each kernel. The whole iteration gets four times as long.</param>
/// <param name="cancellation">Stops it with an <see cref="OperationCanceledException"/>.</param>
internal sealed class KernelBench(Workload workload, double budget, CancellationToken cancellation)
{
    private static readonly string[] Names =
        ["forward", "pointwise", "backward", "weight-gradient", "gather", "gram", "project", "adam"];

    private readonly Standard standard = new(workload.BuildTape(), cancellation);

    /// <summary>The largest relative error that passes: some thousand roundings.</summary>
    public static double Tolerance(Precision precision) => precision == Precision.Single ? 1e-4 : 1e-11;

    public BenchResult Run(Backend backend, Precision precision, int? threads)
    {
        var options = new TrainingOptions
        {
            Backend = backend,
            Precision = precision,
            Threads = threads,
            LearningRate = LearningRate.Constant(1e-3),
        };
        double compile = Duration.Once(() => Warm(options));
        TrainingRun? started = null;
        double upload = Duration.Once(() => (started = backend.Compile(standard.Plan, options)).Load(standard.Start));
        using TrainingRun run = started!;
        double download = Duration.Once(() => run.Save());
        Measurement[] kernels = Kernels(run, options, _ => true);
        return new BenchResult(backend, workload, precision, [.. kernels, Iteration(run, options, kernels)])
        {
            CompileSeconds = compile,
            UploadSeconds = upload,
            DownloadSeconds = download,
            Variants = backend is GpuBackend device
                ? [Variant(device, KernelVariants.TiledProduct, options), Variant(device, KernelVariants.GroupGram, options)]
                : [],
        };
    }

    /// <summary>Some drivers finish compiling a kernel only at its first launch.</summary>
    private static void Warm(TrainingOptions options) =>
        Trainer.Train(new Workload(1, 1, 2, 2).BuildTape(), options with { Iterations = 1 });

    private VariantResult Variant(GpuBackend device, KernelVariants variant, TrainingOptions options)
    {
        try
        {
            options = options with { Backend = device.WithKernels(variant) };
            using TrainingRun run = options.Backend.Compile(standard.Plan, options);
            Measurement[] kernels = Kernels(run, options, launch => launch.Variant == variant);
            Measurement whole = Iteration(run, options, kernels) with { Launches = null, Bytes = null };
            return new VariantResult(variant, [.. kernels, whole]);
        }
        catch (DeviceException error)
        {
            // A variant that cannot be built is no reason to stop, but a device that has failed is.
            device.Session.ThrowIfFailed();
            return new VariantResult(variant, [], error.Message);
        }
    }

    private Measurement[] Kernels(TrainingRun run, TrainingOptions options, Func<Launch, bool> wanted) => run switch
    {
        DeviceRun<Real32> single => Kernels(single, options, wanted),
        DeviceRun<Real64> wide => Kernels(wide, options, wanted),
        _ => [],
    };

    private Measurement[] Kernels<T>(DeviceRun<T> run, TrainingOptions options, Func<Launch, bool> wanted)
        where T : unmanaged, IReal<T>
    {
        Dictionary<LaunchPhase, double> errors = KernelChecks.Errors(run, standard, options);
        return [.. run.Plan.Launches.Where(wanted).GroupBy(launch => launch.Phase).Select(group =>
        {
            Launch[] launches = [.. group];
            Cost cost = launches.Aggregate(default(Cost), (sum, launch) => sum + launch.Cost);
            var row = new Measurement(Names[(int)group.Key], errors[group.Key], cost.Operations)
            {
                Launches = launches.Length,
                Bytes = (cost.Numbers * (T.IsDouble ? sizeof(double) : sizeof(float))) + (cost.Doubles * sizeof(double)),
            };
            return Time(row, options, budget, times =>
            {
                for (int i = 0; i < times; i++)
                    Array.ForEach(launches, run.Queue);
                run.Buffers.Wait();
            });
        })];
    }

    private Measurement Iteration(TrainingRun run, TrainingOptions options, Measurement[] kernels)
    {
        TapePlan plan = standard.Plan;
        run.Load(standard.Start);
        Evaluation evaluation = run.Evaluate();
        run.Advance(1, CancellationToken.None);
        double error =
            Math.Max(standard.GradientError(evaluation.Gradients), standard.StepError(run.Save(), evaluation, options));

        // Every backend is credited with the same operations: those of a plan that does not slice the points.
        double operations = new DevicePlan(plan, options, workload.Points).Launches.Sum(launch => launch.Cost.Operations);
        var row = new Measurement("iteration", kernels.Select(kernel => kernel.Error).Append(error).Max(), operations)
        {
            Launches = kernels.Length == 0 ? null : kernels.Sum(kernel => kernel.Launches),
            Bytes = kernels.Length == 0 ? null : kernels.Sum(kernel => kernel.Bytes),
        };
        double[] losses = new double[plan.Tasks.Length];
        return Time(row, options, 4 * budget, times =>
        {
            run.Advance(times, CancellationToken.None);
            if (run.ReadStatus(losses).Diverged)
                throw new InvalidOperationException("Training diverged while it was being timed.");
        });
    }

    private Measurement Time(Measurement row, TrainingOptions options, double seconds, Action<int> work) =>
        row.Error <= Tolerance(options.Precision) ? row with { Time = Duration.Of(work, seconds, cancellation) } : row;
}
