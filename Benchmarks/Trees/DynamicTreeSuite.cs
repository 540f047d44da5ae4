using System.Text.Json;
using MssPinn.Benchmarks.Support;

namespace MssPinn.Benchmarks.Trees;

/// <summary>Whole runs of the installed tool on two dynamic trees of the Quantitative Verification Benchmark Set.</summary>
internal static class DynamicTreeSuite
{
    private const int Rounds = 5;

    private static readonly (string File, int Horizon)[] Trees = [("hecs.false-3-2.dft", 1), ("vgs.5.dft", 10_000)];

    public static void Measure(string work, string tool, string folder)
    {
        var table = new MarkdownTable(
            "Tree", "Horizon", "Unreliability", "Its error bound", "Unreliability alone", "Default measures");
        foreach ((string file, int horizon) in Trees.Where(tree => File.Exists(Path.Combine(folder, tree.File))))
        {
            string solve = $"solve \"{Path.Combine(folder, file)}\" --horizon {horizon} --at {horizon} --format json";
            string alone = $"{solve} --measures unreliability";
            using var result = JsonDocument.Parse(Programs.Run(work, tool, alone).Output);
            if (result.RootElement.TryGetProperty("intervals", out _))
                throw new InvalidOperationException($"{file} was simulated, and not solved exactly.");
            table.Add(
            [
                Path.GetFileNameWithoutExtension(file), $"{horizon:N0}",
                $"{result.RootElement.GetProperty("unreliability")[0].GetDouble():0.000000e+0}",
                $"{result.RootElement.GetProperty("errors").GetProperty("unreliability")[0].GetDouble():0.0e+0}",
                Median(alone), Median(solve),
            ]);
        }
        table.Print($"Dynamic fault trees, from start to exit: medians of {Rounds} runs");

        string Median(string arguments) => Timing.Format(
            Enumerable.Range(0, Rounds).Select(_ => Programs.Run(work, tool, arguments).Seconds).Order().ElementAt(Rounds / 2));
    }
}
