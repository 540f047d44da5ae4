using System.Diagnostics;
using System.Globalization;
using MssPinn.Reliability;
using MssPinn.Tests.Cli;

namespace MssPinn.Tests.Manual;

public class ExampleTests
{
    // Simulating the gas plant for a check of every measure takes half a minute, so some are named for it below. The data
    // centre has no exact solution, and a test of its own.
    public static TheoryData<string> JsonModels =>
        [.. Directory.GetFiles(Repository.Example(""), "*.json").Select(f => Path.GetFileName(f))
            .Except(["gas-plant.json", "data-centre.json"])];

    [Theory]
    [MemberData(nameof(JsonModels))]
    [InlineData("gas-plant.json --measures meanUnavailability,productionAvailability,crews,spares")]
    [InlineData("standby-pumps.csv --down none --horizon 8760")]
    [InlineData("cooling-water.xml --horizon 8760")]
    [InlineData("fire-pumps.dft --horizon 8760")]
    [InlineData("repair-crew.sm --down failed --horizon 8760")]
    public void Every_model_converges_and_agrees_with_a_classical_method(string commandLine)
    {
        string[] words = commandLine.Split(' ');
        CliRun run = CliRun.Of(["solve", Repository.Example(words[0]), .. words[1..], "--check", "--format", "json"]).Succeeded();
        Assert.Equal("converged", run.Json.GetProperty("status").GetString());

        // Delays and dependence are checked by simulation, and the command fails if that differs by more than its own noise.
        if (Path.GetExtension(words[0]) is not (".json" or ".dft")
            || Model.Load(Repository.Example(words[0])) is { IsSemiMarkov: false, HasDependence: false })
            Assert.InRange(run.Json.GetProperty("measuredError").GetDouble(), 0, 1e-8);
    }

    [Fact]
    public void The_embedding_program_prints_the_closed_forms()
    {
        const double Failure = 2e-4, Repair = 1 / 48.0;
        string output = Run("Embed");
        Assert.Contains(FormattableString.Invariant($"{Math.Pow(Failure / (Failure + Repair), 2):0.0000e0}"), output);
        Assert.Contains(FormattableString.Invariant($"{(3 * Failure + Repair) / (2 * Failure * Failure):F0} hours"), output);
    }

    [Fact]
    public void The_oscillator_program_finds_the_exact_solution()
    {
        string[] rows = Run("Oscillator").Split('\n', StringSplitOptions.RemoveEmptyEntries)[2..];
        Assert.Equal(7, rows.Length);
        foreach (string row in rows)
        {
            double[] cells = [.. row.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(c => double.Parse(c, CultureInfo.InvariantCulture))];
            Assert.Equal(cells[2], cells[1], 5e-3);
        }
    }

    [Fact]
    public void The_gradient_program_passes_the_right_rule_and_catches_the_slip()
    {
        string output = Run("GradientProperty");
        Assert.Contains("The right gradient-Ok, passed 100 tests", output);
        Assert.Contains("The gradient with a slip-Falsifiable", output);
        Assert.Contains("x[1]", output);
    }

    private static string Run(string project)
    {
        var own = new DirectoryInfo(AppContext.BaseDirectory);
        string program = Path.Combine(own.Parent!.Parent!.FullName, project, own.Name, $"MssPinn.{project}.dll");
        using Process process = Process.Start(new ProcessStartInfo("dotnet", [program]) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        return output;
    }
}
