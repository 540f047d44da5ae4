using MssPinn.Engine.Gpu;

namespace MssPinn.TestSupport;

/// <summary>The devices that tests run on.</summary>
internal static class TestDevices
{
    /// <summary>Names a backend whose tests must run: without its device they fail, where they would be skipped.</summary>
    private const string RequiredVariable = "MSSPINN_REQUIRE_BACKEND";

    private static readonly Lazy<IReadOnlyList<GpuDevice>> Present = new(GpuBackend.ListDevices);

    /// <summary>Skips the test, visibly, where there is no such device.</summary>
    public static void Require(GpuApi api)
    {
        string name = GpuDevice.NameOf(api);
        if (Present.Value.Any(device => device.Api == api && device.Obstacle is null))
            return;
        Assert.False(Environment.GetEnvironmentVariable(RequiredVariable) == name,
            $"{RequiredVariable} asks for {name}, and there is none.");
        Assert.Skip($"This machine has no {name} device.");
    }
}
