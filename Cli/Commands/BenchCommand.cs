using MssPinn.Cli.Devices;
using MssPinn.Cli.Shell;
using MssPinn.Engine;
using MssPinn.Engine.Gpu;
using MssPinn.Engine.Gpu.Devices;
using MssPinn.Engine.Gpu.Measuring;
using MssPinn.Reliability;

namespace MssPinn.Cli.Commands;

internal sealed class BenchCommand() : CliCommand(
    "bench",
    "Verify the training kernels on each device, and time them.",
    Shared.Backend.Described("Only this device, beside simd. By default every CUDA and OpenCL device."),
    Points,
    Width,
    States,
    Tasks,
    Precisions,
    Seconds,
    Shared.Threads.Described("The most threads for simd. All cores by default."),
    Shared.Format,
    Shared.Output)
{
    /// <summary>The scalar check of more multiplications than this would take many minutes and gigabytes.</summary>
    private const double MostWork = 3e10;

    private static readonly ValueOption<int[]?> Points = Sizes("--points", "Points in the batch; 500 by default.", 1, 1_000_000);
    private static readonly ValueOption<int[]?> Width =
        Sizes("--width", "Units in each of two hidden layers; 50 by default.", 1, 2048);
    private static readonly ValueOption<int[]?> States = Sizes("--states", "States of the chain; 12 by default.", 2, 5000);
    private static readonly ValueOption<int[]?> Tasks =
        Sizes("--tasks", "Tasks, each with its own gradient; 2 by default.", 1, 256);

    private static readonly ValueOption<string[]?> Precisions = Define.List(
        "--precision",
        "single,double",
        "Either or both; single by default.",
        text => Define.Word("--precision", text, ["single", "double"]));

    private static readonly ValueOption<double?> Seconds = Define.Number(
        "--seconds",
        "S",
        "How long to time each kernel; 0.25 by default.",
        "a number above 0, up to 600",
        x => x is > 0 and <= 600);

    public override ExitCode Run(Invocation invocation)
    {
        Backend[] backends = [Backend.Simd, .. Devices(invocation)];
        Precision[] precisions = [.. (invocation.Get(Precisions) ?? ["single"]).Distinct().Select(BackendInput.PrecisionNamed)];
        List<Workload> workloads = Workloads(invocation);

        var results = new List<BenchResult>();
        (Precision, Backend)[] settings = [.. from precision in precisions from backend in backends select (precision, backend)];
        double total = (double)workloads.Count * settings.Length;
        foreach (Workload workload in workloads)
        {
            var bench = new KernelBench(workload, invocation.Get(Seconds) ?? 0.25, invocation.Cancellation);
            foreach ((Precision precision, Backend backend) in settings)
            {
                invocation.Progress?.Report(new SolveProgress($"Timing {backend.Name}", results.Count / total));
                results.Add(bench.Run(backend, precision, invocation.Get(Shared.Threads)));
            }
        }

        var output = new BenchOutput(results);
        void WriteCsv(CsvWriter csv)
        {
            // A CSV has no place for what was not measured.
            output.WriteCsv(csv);
            foreach (string obstacle in output.Obstacles())
                invocation.Warn(obstacle);
        }

        invocation.Emit(output.WriteTable, WriteCsv, output.WriteJson);
        if (results.Find(result => !result.Passed) is not { } failed)
            return ExitCode.Done;
        invocation.Tell($"error: {DeviceDetails.Of(failed.Backend).Option} gave a wrong result. Do not train on it.");
        return ExitCode.Failed;
    }

    private static ValueOption<int[]?> Sizes(string name, string description, int min, int max) =>
        Define.List(name, "N,...", description, text => Define.WholeNumber(name, text, min, max));

    private static List<Backend> Devices(Invocation invocation)
    {
        if (invocation.Get(Shared.Backend) is { Word: not "auto" } choice)
            return choice.IsDevice ? [invocation.Backend()] : [];

        GpuDevice[] devices =
            [.. GpuBackend.ListDevices().Where(device => device is { Obstacle: null, Api: not GpuApi.IlgpuCpu })];
        if (CudaDriver.Fault() is string fault)
            invocation.Warn($"{fault}.");
        if (devices.Length == 0)
            invocation.Warn("there is no CUDA or OpenCL device to time. --backend ilgpu-cpu runs the kernels on an emulator.");
        return [.. devices.Select(device => OpenDevices.Get(device.Api, device.Index))];
    }

    private static List<Workload> Workloads(Invocation invocation)
    {
        List<Workload> workloads =
        [
            .. from points in invocation.Get(Points) ?? [500]
               from width in invocation.Get(Width) ?? [50]
               from states in invocation.Get(States) ?? [12]
               from tasks in invocation.Get(Tasks) ?? [2]
               select new Workload(points, width, states, tasks),
        ];
        static double Work(Workload size) => (double)size.Points * size.Tasks * (size.Width + 16) * (size.Width + size.States);
        if (workloads.Find(size => Work(size) > MostWork) is { } large)
            throw new UsageException($"{BenchOutput.Describe(large)} are too many to verify; lower one of them.");
        return [.. workloads.Distinct()];
    }
}
