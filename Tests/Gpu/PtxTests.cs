using System.Diagnostics;
using System.Reflection;
using ILGPU;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using MssPinn.Engine.Gpu.Devices;
using MssPinn.Engine.Gpu.Kernels;

namespace MssPinn.Tests.Gpu;

/// <summary>PTX can be generated without a device, and assembled where NVIDIA's assembler is installed.</summary>
public sealed class PtxTests : IDisposable
{
    private static readonly string[] Suspects = [".extern", ".approx", ".ftz", "atom.", "\tred.", ".local"];

    private readonly Context context = Context.Create(builder => DeviceCatalogue.Settings(builder));
    private readonly PTXBackend backend;

    // The first architecture with an approximate tanh, so that a kernel which could use it would.
    public PtxTests() => backend = new PTXBackend(context, CudaArchitecture.SM_75, CudaInstructionSet.ISA_70, null!);

    // Found by reflection, so that a new kernel cannot be left out.
    private static MethodInfo[] Kernels =>
    [
        .. typeof(ProductKernel).Assembly.GetTypes()
            .Where(type => type.Namespace == typeof(ProductKernel).Namespace)
            .Where(type => type.Name.Contains("Kernel", StringComparison.Ordinal))
            .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
            .SelectMany(IEnumerable<MethodInfo> (method) => method.IsGenericMethod
                ? [method.MakeGenericMethod(typeof(Real32)), method.MakeGenericMethod(typeof(Real64))]
                : [method]),
    ];

    [Fact]
    public void Every_kernel_compiles_in_both_precisions_with_nothing_unresolved_or_approximate()
    {
        MethodInfo[] kernels = Kernels;
        Assert.True(kernels.Length >= 13);
        foreach (MethodInfo kernel in kernels)
        {
            string ptx = Compile(kernel);
            Assert.Contains(".entry", ptx, StringComparison.Ordinal);
            // The group reduction's atomics are on shared memory, where each of a group's two warps has its own sum.
            Assert.Equal(kernel.Name == nameof(ReductionKernels.GroupGram) ? ["\tred."] : [], Faults(ptx));
            if (kernel.Name == nameof(ReductionKernels.GroupGram))
                Assert.Contains("shfl.sync", ptx, StringComparison.Ordinal);
            if (kernel.DeclaringType == typeof(TiledProductKernel))
                Assert.Matches(@"(?s)\.shared.*bar\.sync", ptx);
            if (kernel.DeclaringType == typeof(ProductKernel))
                Assert.Matches(@"ld\.(global\.)?v[24]\.f(32|64)", ptx);
        }
    }

    [Fact]
    public void Every_kernel_assembles_without_spilling_a_register()
    {
        string assembler = Programs.Require("ptxas");
        using var folder = new TempFolder();
        foreach (MethodInfo kernel in Kernels)
        {
            string source = folder.Write("kernel.ptx", Compile(kernel));
            string[] arguments = ["--verbose", "--gpu-name", "sm_75", "--output-file", folder.PathOf("kernel.cubin"), source];
            using Process ptxas = Process.Start(new ProcessStartInfo(assembler, arguments) { RedirectStandardError = true })!;
            string report = ptxas.StandardError.ReadToEnd();
            ptxas.WaitForExit();
            Assert.True(ptxas.ExitCode == 0, $"{kernel}: {report}");
            Assert.Contains(" 0 bytes spill stores", report, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void The_search_for_faults_finds_an_external_and_an_approximation()
    {
        Assert.Contains(".extern", Faults(Compile(new Action<ArrayView<double>>(WithExternal).Method)));
        Assert.Contains(".approx", Faults(Compile(new Action<ArrayView<float>>(WithApproximateTanh).Method)));
    }

    public void Dispose()
    {
        backend.Dispose();
        context.Dispose();
    }

    private static void WithExternal(ArrayView<double> x) => x[0] = Math.FusedMultiplyAdd(x[0], x[1], x[2]);

    private static void WithApproximateTanh(ArrayView<float> x) => x[0] = MathF.Tanh(x[0]);

    /// <summary>Atomics would spoil the order of a sum, and local memory would mean that a tile has left the registers.</summary>
    private static string[] Faults(string ptx) =>
        Array.FindAll(Suspects, word => ptx.Contains(word, StringComparison.Ordinal));

    private string Compile(MethodInfo kernel)
    {
        var entry = EntryPointDescription.FromExplicitlyGroupedKernel(kernel);
        return ((PTXCompiledKernel)backend.Compile(entry, KernelSpecialization.Empty)).PTXAssembly;
    }
}
