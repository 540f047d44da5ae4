using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;

namespace MssPinn.Engine.Gpu.Devices;

/// <summary>
/// Finds NVIDIA's devices without <c>Context.Builder.Cuda</c>. Under WSL, ILGPU 1.5.3 sets its assembly's DllImport resolver at
/// each call of that, and .NET throws at the second, whether it is ours or the host program's. So the devices are listed apart
/// from any context, and the driver is supplied through an event, which takes any number of handlers.
/// </summary>
internal static class CudaDriver
{
    private const string ImportName = "cuda";
    private const string WslDriver = "/usr/lib/wsl/lib/libcuda.so.1";

    /// <summary>A container often has the driver under this name alone, which .NET does not try.</summary>
    private const string VersionedName = "libcuda.so.1";

    private const string WindowsName = "nvcuda.dll";

    // CUDA_SUCCESS and CUDA_ERROR_NO_DEVICE.
    private const int Success = 0, NoDevice = 100;

    // ILGPU looks for the driver once in a process, so this comes before any other use of its CUDA types.
    static CudaDriver()
    {
        if (OperatingSystem.IsLinux())
            Supply(typeof(CudaDevice).Assembly, ImportName, WslDriver, VersionedName);
    }

    private delegate int Initialise(uint flags);

    private delegate int Describe(int error, out nint text);

    public static IEnumerable<Device> Devices() => CudaDevice.GetDevices(_ => true);

    /// <summary>Why an installed driver does not start, or null if it does or there is none. ILGPU does not tell.</summary>
    public static string? Fault()
    {
        nint driver = new[] { WslDriver, VersionedName, WindowsName }.Select(Load).FirstOrDefault(handle => handle != 0);
        int error = Export<Initialise>(driver, "cuInit")?.Invoke(0) ?? Success;
        if (error is Success or NoDevice)
            return null;
        nint text = 0;
        Export<Describe>(driver, "cuGetErrorString")?.Invoke(error, out text);
        string meaning = Marshal.PtrToStringUTF8(text) ?? "no description";
        return FormattableString.Invariant($"NVIDIA's driver is installed, but fails to start with error {error} ({meaning})");
    }

    /// <summary>Lets an assembly's imports from a library find a file that is not on .NET's search path.</summary>
    /// <param name="importer">The assembly.</param>
    /// <param name="name">What its imports call the library.</param>
    /// <param name="preferred">The file to use if it is there.</param>
    /// <param name="lastResort">The file to use if nothing else is found.</param>
    public static void Supply(Assembly importer, string name, string preferred, string lastResort)
    {
        nint driver = Load(preferred);
        AssemblyLoadContext.GetLoadContext(importer)!.ResolvingUnmanagedDll += (assembly, wanted) =>
            assembly != importer || wanted != name ? 0 : driver != 0 ? driver : Load(lastResort);

        // A Linux driver that was installed inside WSL sees no device, and .NET would find it before it raises the event.
        // Only a resolver comes earlier still.
        nint rival = driver == 0 ? 0 : Load($"lib{name}.so");
        if (rival == 0 || rival == driver)
            return;
        try
        {
            NativeLibrary.SetDllImportResolver(importer, (wanted, _, _) => wanted == name ? driver : 0);
        }
        catch (InvalidOperationException)
        {
            // The host program has made a CUDA context, and ILGPU's resolver does the same job.
        }
    }

    private static T? Export<T>(nint library, string name)
        where T : Delegate =>
        library != 0 && NativeLibrary.TryGetExport(library, name, out nint address)
            ? Marshal.GetDelegateForFunctionPointer<T>(address)
            : null;

    private static nint Load(string file) => NativeLibrary.TryLoad(file, out nint handle) ? handle : 0;
}
