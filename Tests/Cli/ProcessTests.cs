using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using System.Runtime.Loader;

namespace MssPinn.Tests.Cli;

/// <summary>What only a process of its own, or a fresh copy of the program, can show.</summary>
public sealed class ProcessTests
{
    private static readonly string Program = Path.Combine(AppContext.BaseDirectory, "msspinn.dll");

    [Fact]
    public void A_solve_loads_neither_the_gpu_nor_the_plotting_library()
    {
        using var folder = new TempFolder();
        string output = folder.PathOf("result.txt");
        var context = new RecordingContext();
        MethodInfo main = context.LoadFromAssemblyPath(Program).EntryPoint!;
        object? Run(params string[] arguments) => main.Invoke(null, [(string[])[.. arguments, "--output", output]]);
        bool HasLoaded(string name) => context.Assemblies.Any(assembly => assembly.GetName().Name == name);

        Assert.Equal(0, Run("solve", "propulsion"));
        Assert.Equal(0, Run(
            "solve", "propulsion", "--method", "pcgrad", "--iterations", "2", "--backend", "simd", "--measures", "states"));
        Assert.True(HasLoaded("MssPinn.Reliability"));
        Assert.False(HasLoaded("ILGPU"));
        Assert.False(HasLoaded("OxyPlot"));
    }

    [Fact]
    public async Task A_closed_pipe_and_a_german_locale_do_no_harm()
    {
        using Process process = Start("solve", "propulsion", "--method", "ode", "--format", "csv", "--points", "3000");
        await process.StandardOutput.ReadLineAsync(TestContext.Current.CancellationToken);
        await process.StandardOutput.ReadLineAsync(TestContext.Current.CancellationToken);
        string? row = await process.StandardOutput.ReadLineAsync(TestContext.Current.CancellationToken);
        process.StandardOutput.Close();
        await process.WaitForExitAsync(TestContext.Current.CancellationToken);

        Assert.StartsWith("20.006668889629", row, StringComparison.Ordinal);
        Assert.Equal(0, process.ExitCode);
    }

    /// <summary>While its input stays open the program waits in a read, where it reaches no safe point.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task One_Ctrl_C_stops_training_or_a_wait_cleanly_with_no_progress_bar_in_a_pipe(bool endsInput)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The test sends a signal, and names a pipe as a file.");
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        using Process process = Start("solve", "/dev/stdin", "--method", "pcgrad", "--iterations", "2e9", "--threads", "1");
        try
        {
            // More than a pipe holds, so the program is reading, with its handler in place, by the time that this returns.
            await process.StandardInput.WriteAsync(
                File.ReadAllText(Repository.Example("propulsion.json")) + new string(' ', 1 << 20));
            if (endsInput)
                process.StandardInput.Close();
            await Task.Delay(700, cancellation);
            using Process kill = Process.Start("sh", ["-c", $"kill -INT {process.Id.ToString(CultureInfo.InvariantCulture)}"]);
            await process.WaitForExitAsync(cancellation).WaitAsync(TimeSpan.FromSeconds(60), cancellation);
            Assert.Equal((130, "Interrupted.\n"), (process.ExitCode, await process.StandardError.ReadToEndAsync(cancellation)));
        }
        finally
        {
            process.Kill();
        }
    }

    private static Process Start(params string[] arguments)
    {
        string[] command = [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", Program, .. arguments];

        // Tests that a shell starts in the background would pass on its order to ignore Ctrl-C.
        if (OperatingSystem.IsLinux())
            command = ["env", "--default-signal=INT", .. command];
        return Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["LC_ALL"] = "de_DE.UTF-8" },
        })!;
    }

    /// <summary>Loads its own copy of each of the program's assemblies, when the program first needs it.</summary>
    private sealed class RecordingContext : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName name) =>
            Path.Combine(AppContext.BaseDirectory, $"{name.Name}.dll") is var path && File.Exists(path)
                ? LoadFromAssemblyPath(path)
                : null;
    }
}
