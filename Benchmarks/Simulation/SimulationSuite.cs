using System.Diagnostics;
using MssPinn.Benchmarks.Support;
using MssPinn.Reliability;
using MssPinn.Reliability.Measures.MonteCarlo;
using static System.FormattableString;

namespace MssPinn.Benchmarks.Simulation;

/// <summary>The simulator: its jumps a second as plants grow, the time to 1%, and the test of a model's size.</summary>
internal static class SimulationSuite
{
    private const int MillUnits = 40, UnitsPerCrew = 40;
    private const double JumpsPerRun = 2e6;

    private static readonly SolveOptions OneCore =
        new() { Method = SolveMethod.MonteCarlo, Threads = 1, Measures = [Measure.MeanUnavailability, Measure.Unreliability] };

    /// <param name="arguments">"jumps" for the first table alone.</param>
    public static void Run(string[] arguments)
    {
        var jumps = new MarkdownTable("Model", "Jumps a second on one core", "Time of a jump");
        AddJumps(jumps, "The mill: 40 units, 2 fitters", Mill(MillUnits));
        AddJumps(jumps, "200 units, 5 such crews", Mill(200));
        AddJumps(jumps, "2,000 units, 50 such crews", Mill(2000));
        AddJumps(jumps, "40 such units, each repaired at once", Mill(MillUnits, hasCrews: false));
        AddJumps(jumps, "80 PRISM modules, unexplored", Prism(80));
        jumps.Print("Jumps, with each history's start and its measures included");
        if (arguments is ["jumps"])
            return;

        var times = new MarkdownTable("Work", "Histories", "Time");
        AddSolve(times, "The mill to 1%, with every default measure", null);
        AddSolve(times, "Its mean unavailability alone", [Measure.MeanUnavailability]);
        AddSolve(times, "Its steady state alone", [Measure.SteadyState]);
        long start = Stopwatch.GetTimestamp();
        Prism(80);
        times.Add(
            "Finding that 80 PRISM modules are too many", "", Timing.Format(Stopwatch.GetElapsedTime(start).TotalSeconds));
        times.Print("By auto, on all cores");
    }

    private static void AddJumps(MarkdownTable table, string name, Model model)
    {
        SolveOptions options = OneCore with { Horizon = 8760, Samples = 16 };
        options = options with { Samples = (int)(16 * JumpsPerRun / JumpsOf(model.Solve(options))) };
        double seconds = Timing.Of(() => model.Solve(options), 4).Median / JumpsOf(model.Solve(options));
        table.Add(name, Invariant($"{1e-6 / seconds:F1} million"), Timing.Format(seconds));
    }

    private static long JumpsOf(Solution solution) => ((Estimates)solution.Samples!).History!.Jumps;

    private static void AddSolve(MarkdownTable table, string name, Measure[]? measures)
    {
        double[] times = [.. Enumerable.Range(0, 11).Select(i => 876.0 * i)];
        Solution solution = Mill(MillUnits).Solve(new() { Method = SolveMethod.Auto, Measures = measures, Times = times });
        table.Add(name, Invariant($"{solution.Iterations:N0}"), Timing.Format(solution.Seconds));
    }

    /// <summary>Unlike units with Weibull lives and lognormal repairs. Each forty share the time of two fitters.</summary>
    private static Model Mill(int units, bool hasCrews = true)
    {
        IEnumerable<string> components = Enumerable.Range(0, units).Select(i => Invariant($$"""
            {"name": "u{{i}}", "capacity": {{10 + (i % 3 * 10)}}, "life": "weibull(1.8, {{600 + (90 * (i % MillUnits))}})",
             "repair": "lognormal({{10 + (3 * (i % 7))}}, 0.6)"{{(hasCrews ? $", \"crew\": \"c{i / UnitsPerCrew}\"" : "")}}}
            """));
        IEnumerable<string> crews = Enumerable.Range(0, hasCrews ? units / UnitsPerCrew : 0)
            .Select(c => Invariant($$"""{"name": "c{{c}}", "count": 2, "policy": "shared"}"""));
        IEnumerable<string> sums =
            Enumerable.Range(0, units).Chunk(MillUnits).Select(some => $"({string.Join('+', some.Select(i => $"u{i}"))})");
        return Model.Parse(Invariant($$"""
            {"horizon": 8760, "crews": [{{string.Join(',', crews)}}], "components": [{{string.Join(',', components)}}],
             "structure": "{{string.Join('+', sums)}}", "demand": {{730 * units / MillUnits}}}
            """));
    }

    /// <summary>Pairs of modules, in which a unit fails faster while its neighbour is down.</summary>
    private static Model Prism(int units)
    {
        IEnumerable<string> modules = Enumerable.Range(0, units).Select(i => Invariant(
            $"module u{i} f{i} : bool; [] !f{i} -> (f{i ^ 1} ? 2 : 1)/{600 + (30 * i)} : (f{i}' = true); ")
            + Invariant($"[] f{i} -> 0.05 : (f{i}' = false); endmodule\n"));
        string down = string.Join('|', Enumerable.Range(0, units / 2).Select(pair => $"f{2 * pair} & f{(2 * pair) + 1}"));
        return Model.FromText($"ctmc\n{string.Concat(modules)}", ModelFormat.Prism, new() { Down = down });
    }
}
