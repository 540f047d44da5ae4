using MssPinn.Engine;
using MssPinn.Engine.Gpu;

namespace MssPinn.PropertyTests.Gpu;

/// <summary>One backend for each API, since compiling the kernels takes longer than all the tests that run them.</summary>
public sealed class SharedDevices : IDisposable
{
    private readonly Dictionary<GpuApi, GpuBackend> opened = [];

    public GpuBackend Open(GpuApi api)
    {
        TestDevices.Require(api);
        return opened.TryGetValue(api, out GpuBackend? backend) ? backend : opened[api] = GpuBackend.Open(api);
    }

    public void Dispose()
    {
        foreach (GpuBackend backend in opened.Values)
            backend.Dispose();
    }
}

[CollectionDefinition(nameof(OnDevices))]
public sealed class OnDevices : ICollectionFixture<SharedDevices>
{
    public static TheoryData<GpuApi> Apis => [.. Enum.GetValues<GpuApi>()];

    public static MatrixTheoryData<GpuApi, Precision> ApisAndPrecisions =>
        new(Enum.GetValues<GpuApi>(), Enum.GetValues<Precision>());
}
