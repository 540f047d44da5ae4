using ILGPU.Runtime;

namespace MssPinn.Engine.Gpu.Devices;

/// <summary>An open device: its compiled kernels, and the shape of launch that suits it.</summary>
internal sealed class DeviceSession(GpuDevice device, Accelerator accelerator) : IDisposable
{
    private readonly Dictionary<Delegate, Lazy<Delegate>> launchers = [];

    public GpuDevice Device => device;

    public Accelerator Accelerator
    {
        get
        {
            ObjectDisposedException.ThrowIf(accelerator.IsDisposed, typeof(GpuBackend));
            return accelerator;
        }
    }

    /// <summary>Held while launching, since an OpenCL kernel keeps its arguments between setting them and being queued.</summary>
    public Lock Gate { get; } = new();

    /// <summary>The emulator's threads meet at the end of every group, so it gets one group for each.</summary>
    public LaunchShape Shape { get; } = device.IsGpu
        ? LaunchShape.ForGpu(device.MaxGroupSize, accelerator.MaxGridSize.X)
        : LaunchShape.ForProcessor(
            device.MaxGroupSize, device.Api == GpuApi.IlgpuCpu ? device.ComputeUnits : accelerator.MaxGridSize.X);

    /// <summary>Compiles a kernel, once. The launcher takes a stream and a grid before the kernel's own parameters.</summary>
    public TLauncher Load<TLauncher>(Delegate kernel)
        where TLauncher : Delegate
    {
        lock (Gate)
        {
            // Lazy keeps a failure too, so a kernel that was refused is not compiled again.
            Delegate Compile() => KernelLoader.Load(device, Accelerator, kernel.Method).CreateLauncherDelegate<TLauncher>();
            if (!launchers.TryGetValue(kernel, out Lazy<Delegate>? launcher))
                launchers[kernel] = launcher = new Lazy<Delegate>(Compile);
            return (TLauncher)launcher.Value;
        }
    }

    /// <summary>Makes calls to the driver. It reports a kernel's failure at whichever call comes next.</summary>
    /// <exception cref="DeviceException">One of them failed.</exception>
    public void Call(Action calls)
    {
        try
        {
            calls();
        }
        catch (AcceleratorException error)
        {
            throw new DeviceException($"{device} failed while it ran the kernels.", error);
        }
    }

    /// <exception cref="DeviceException">A kernel has failed, after which the driver refuses all work.</exception>
    public void ThrowIfFailed() => Call(Accelerator.Synchronize);

    /// <summary>Frees what the driver holds, if it still can.</summary>
    public static void Release(IDisposable resource)
    {
        try
        {
            resource.Dispose();
        }
        catch (AcceleratorException)
        {
            // A driver repeats a kernel's failure at every later call, and that would replace the first report of it.
        }
    }

    public void Dispose()
    {
        Release(accelerator);
        accelerator.Context.Dispose();
    }
}
