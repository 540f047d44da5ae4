using System.Diagnostics;

namespace MssPinn.Tests.Gpu;

/// <summary>
/// The command on a stand-in for NVIDIA's driver, which runs the real PTX on the processor and can be made to fail. It is no GPU.
/// </summary>
public sealed class StandInTests
{
    private static readonly string[] Training =
        ["solve", "propulsion", "--method", "pcgrad", "--iterations", "20", "--measures", "states", "--backend", "cuda"];

    [Fact]
    public async Task The_kernels_give_the_right_gradients_with_no_race()
    {
        (int exitCode, string output, string error) =
            await Run("MOCK_RACE=1", "check-gradients", "propulsion", "--backend", "cuda", "--precision", "single");

        Assert.True(exitCode == 0, output + error);
        Assert.Contains("cuda", output, StringComparison.Ordinal);
        Assert.DoesNotContain("MOCK RACE", error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_launch_that_fails_in_mid_run_is_the_fault_of_the_device()
    {
        (int exitCode, _, string error) = await Run("MOCK_FAIL_AT=50", Training);

        Assert.Equal(2, exitCode);
        Assert.Matches("error: cuda:0 .* failed while it ran the kernels.* the launch timed out", error);
    }

    [Theory]
    [InlineData("MOCK_INIT=803", "fails to start with error 803")]
    [InlineData("MOCK_INIT=100", "There is no cuda device")]
    public async Task A_broken_driver_is_told_from_a_missing_device(string setting, string message)
    {
        (int exitCode, _, string error) = await Run(setting, Training);

        Assert.Equal(2, exitCode);
        Assert.Contains(message, error, StringComparison.Ordinal);
    }

    private static async Task<(int ExitCode, string Output, string Error)> Run(string setting, params string[] arguments)
    {
        string standIn = Repository.Shared("cuda-stand-in/run");
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The stand-in runs on Linux.");
        Programs.Require("g++");
        Programs.Require("python3");
        string host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string[] command = [setting, "bash", standIn, host, Path.Combine(AppContext.BaseDirectory, "msspinn.dll"), .. arguments];
        using Process process =
            Process.Start(new ProcessStartInfo("env", command) { RedirectStandardOutput = true, RedirectStandardError = true })!;

        CancellationToken cancellation = TestContext.Current.CancellationToken;
        Task<string> error = process.StandardError.ReadToEndAsync(cancellation);
        string output = await process.StandardOutput.ReadToEndAsync(cancellation);
        await process.WaitForExitAsync(cancellation);
        return (process.ExitCode, output, await error);
    }
}
