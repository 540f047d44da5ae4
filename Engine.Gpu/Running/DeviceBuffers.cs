using System.Runtime.CompilerServices;
using ILGPU;
using ILGPU.Runtime;
using MssPinn.Engine.Gpu.Devices;

namespace MssPinn.Engine.Gpu.Running;

/// <summary>One run's stream and device memory.</summary>
internal sealed class DeviceBuffers : IDisposable
{
    private readonly DeviceSession session;
    private readonly List<MemoryBuffer> buffers = [];
    private long bytes;

    public DeviceBuffers(DeviceSession session)
    {
        this.session = session;
        session.Call(() => Stream = session.Accelerator.CreateStream());
    }

    public AcceleratorStream Stream { get; private set; } = null!;

    public ArrayView<T> Zeros<T>(long length)
        where T : unmanaged
    {
        bytes += length * Unsafe.SizeOf<T>();
        if (length > int.MaxValue || bytes > session.Device.Memory)
            throw TooLarge(null);

        try
        {
            // Drivers refuse an empty buffer.
            MemoryBuffer1D<T, Stride1D.Dense> buffer = session.Accelerator.Allocate1D<T>(Math.Max(length, 1));
            buffers.Add(buffer);
            buffer.MemSetToZero(Stream);
            return buffer.View;
        }
        catch (AcceleratorException error)
        {
            session.ThrowIfFailed();
            throw TooLarge(error);
        }
    }

    public ArrayView<T> Upload<T>(T[] values)
        where T : unmanaged
    {
        ArrayView<T> view = Zeros<T>(values.Length);
        Write(view, 0, values);
        return view;
    }

    public void Write<T>(ArrayView<T> view, int offset, T[] values)
        where T : unmanaged
    {
        if (values.Length > 0)
            session.Call(() => view.SubView(offset, values.Length).CopyFromCPU(Stream, values));
        Wait();
    }

    /// <summary>Waits for all that is queued.</summary>
    public T[] Read<T>(ArrayView<T> view, int offset, int length)
        where T : unmanaged
    {
        var values = new T[length];
        session.Call(() => view.SubView(offset, length).CopyToCPU(Stream, values));
        Wait();
        return values;
    }

    public void Wait() => session.Call(Stream.Synchronize);

    public void Dispose()
    {
        buffers.ForEach(DeviceSession.Release);
        DeviceSession.Release(Stream);
    }

    private DeviceException TooLarge(Exception? cause) => new(
        $"{session.Device} cannot hold the {bytes >> 20} MiB that this run needs. Use fewer points, tasks or units.", cause);
}
