using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace MssPinn.Engine.Gpu.Devices;

/// <summary>Finds and opens devices. Opening one touches no driver but its own.</summary>
internal static class DeviceCatalogue
{
    public static List<GpuDevice> List()
    {
        var all = new List<GpuDevice>();
        foreach (GpuApi api in Enum.GetValues<GpuApi>())
        {
            using Context context = CreateContext(api);
            all.AddRange(Devices(context, api).Select((device, index) => Describe(device, api, index)));
        }

        return all;
    }

    public static DeviceSession Open(GpuApi api, int? index)
    {
        Context context = CreateContext(api);
        try
        {
            Device[] devices = Devices(context, api);
            if (devices.Length == 0 && api == GpuApi.Cuda && CudaDriver.Fault() is string fault)
                throw new DeviceException($"{fault}.");
            GpuDevice chosen = Choose([.. devices.Select((device, i) => Describe(device, api, i))], api, index, List);
            if (devices[chosen.Index] is CLDevice openCL && Pocl.NeedsAccommodation(openCL))
                Pocl.Accommodate(openCL);
            return new DeviceSession(chosen, devices[chosen.Index].CreateAccelerator(context));
        }
        catch (Exception error)
        {
            context.Dispose();
            if (error is AcceleratorException or NotSupportedException)
                throw new DeviceException($"The {GpuDevice.NameOf(api)} device could not be opened.", error);
            throw;
        }
    }

    /// <summary>The device asked for, or else an error that says why not and lists <paramref name="all"/>.</summary>
    public static GpuDevice Choose(GpuDevice[] devices, GpuApi api, int? index, Func<List<GpuDevice>> all)
    {
        GpuDevice[] wanted = Array.FindAll(devices, device => index is null || device.Index == index);
        if (Array.Find(wanted, device => device.Obstacle is null) is { } usable)
            return usable;

        string problem = wanted is [GpuDevice first, ..]
            ? $"{first} cannot be used: {first.Obstacle}"
            : $"There is no {GpuDevice.NameOf(api)}{(index is null ? "" : $":{index}")} device";
        IEnumerable<string> lines =
            all().Select(device => $"\n  {device}{(device.Obstacle is null ? "" : $": {device.Obstacle}")}");
        throw new DeviceException($"{problem}. This machine has:\n  simd{string.Concat(lines)}");
    }

    /// <summary>The compiler's settings, for every device alike.</summary>
    public static Context.Builder Settings(Context.Builder builder) =>
        builder.Inlining(InliningMode.Aggressive).EnableAlgorithms();

    private static Context CreateContext(GpuApi api) => Context.Create(builder => _ = api switch
    {
        // CudaDriver says why this context is given no device.
        GpuApi.Cuda => Settings(builder),
        GpuApi.OpenCL => Settings(builder).OpenCL(_ => true),

        // The emulator runs each work item of a group as a thread, so the smallest groups are by far the fastest.
        GpuApi.IlgpuCpu => Settings(builder).CPU(new CPUDevice(2, 1, Math.Min(Environment.ProcessorCount, 8))),
        _ => throw new ArgumentOutOfRangeException(nameof(api)),
    });

    /// <summary>A context that finds nothing adds the emulator, which must not pass for what was asked.</summary>
    private static Device[] Devices(Context context, GpuApi api) => api == GpuApi.Cuda
        ? [.. CudaDriver.Devices()]
        : [.. context.Devices.Where(device => device is CPUDevice == (api == GpuApi.IlgpuCpu)).OrderByDescending(IsGpu)];

    private static bool IsGpu(Device device) =>
        device is CudaDevice || (device is CLDevice openCL && !openCL.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_CPU));

    private static GpuDevice Describe(Device device, GpuApi api, int index) => new()
    {
        Api = api,
        Index = index,
        Name = device is CPUDevice ? "ILGPU's emulator" : device.Name.Trim(),
        IsGpu = IsGpu(device),
        ComputeUnits = device.NumMultiprocessors,
        MaxGroupSize = device.MaxNumThreadsPerGroup,
        Memory = device is CPUDevice ? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes : device.MemorySize,
        HasDoublePrecision = device is not CLDevice { Capabilities.Float64: false },
        Driver = device switch
        {
            CudaDevice cuda => $"CUDA {cuda.DriverVersion}, {cuda.Architecture}",
            CLDevice openCL => $"{openCL.PlatformName}, OpenCL {openCL.DeviceVersion}",
            _ => $"ILGPU {Context.Version}",
        },
        DriverObstacle = device switch
        {
            CudaDevice { Architecture: null } or CudaDevice { InstructionSet: null } => "ILGPU does not know its architecture",
            CLDevice { Capabilities.GenericAddressSpace: false } openCL when !Pocl.NeedsAccommodation(openCL) =>
                "its driver lacks the generic address space of OpenCL 2.0",
            _ => null,
        },
    };
}
