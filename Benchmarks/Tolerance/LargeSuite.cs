using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using MssPinn.Benchmarks.Support;
using MssPinn.Reliability;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Benchmarks.Tolerance;

/// <summary>
/// Large stiff chains to 1e-8. Each solve has a process of its own, so that its peak memory is its own.
/// </summary>
internal static class LargeSuite
{
    // A solve that takes longer is timed once, since warming up is then a hundredth of it at most.
    private const double LongestRepeatedSolve = 15;

    public static void Run(string[] args)
    {
        if (args is [string name, string method, string measure])
        {
            LargeCase chosen = LargeCase.Compared.Concat(LargeCase.Scaled).First(c => c.Name == name);
            Outcome outcome = Solve(chosen, Enum.Parse<SolveMethod>(method), Enum.Parse<Measure>(measure));
            Console.Write(JsonSerializer.Serialize(outcome));
            return;
        }

        var compared = new MarkdownTable(
            "Model", "States solved", "qT", "gauss-newton", "Memory", "uniformization", "Memory", "Speed-up", "They differ by");
        var products = new MarkdownTable("Model", "A step of our uniformization", "A sparse product in SciPy", "SciPy / ours");
        foreach (LargeCase large in LargeCase.Compared)
        {
            Outcome fitted = InOwnProcess(large, SolveMethod.GaussNewton);
            Outcome summed = InOwnProcess(large, SolveMethod.Uniformization);
            compared.Add(
                large.Name, $"{fitted.States:N0}", $"{fitted.Stiffness:0.0e0}", Timing.Format(fitted.Seconds),
                $"{fitted.Megabytes} MB", Timing.Format(summed.Seconds), $"{summed.Megabytes} MB",
                $"{summed.Seconds / fitted.Seconds:F1}×", $"{Math.Abs(fitted.Value - summed.Value):0e0}");
            if (fitted.States > 20_000)
                continue;
            double step = summed.Seconds / summed.Iterations, scipy = SciPyProduct(large);
            products.Add(large.Name, Timing.Format(step), Timing.Format(scipy), $"{scipy / step:F1}×");
        }
        compared.Print("Unreliability at the horizon, to 1e-8");
        products.Print("The baseline against SciPy");

        var scaled = new MarkdownTable("Model", "States solved", "Transitions", "Reading", "Solving", "Memory", "Bound");
        foreach (LargeCase large in LargeCase.Scaled)
        {
            // Unavailability needs the whole chain, where unreliability merges the down states.
            Outcome outcome = InOwnProcess(large, SolveMethod.GaussNewton, Measure.Unavailability);
            scaled.Add(
                large.Name, $"{outcome.States:N0}", $"{outcome.Transitions:N0}", Timing.Format(outcome.LoadSeconds),
                Timing.Format(outcome.Seconds), $"{outcome.Megabytes} MB", $"{outcome.Bound:0e0}");
        }
        scaled.Print("Unavailability by gauss-newton, at one size and at ten times it");
    }

    private static Outcome Solve(LargeCase large, SolveMethod method, Measure measure)
    {
        var clock = Stopwatch.StartNew();
        Model model = large.Load();
        double loadSeconds = clock.Elapsed.TotalSeconds;
        SolveOptions options = Options(large) with { Method = method, Measures = [measure] };
        Solution solution = model.Solve(options);
        long peak = Process.GetCurrentProcess().PeakWorkingSet64;
        if (solution.Status != SolveStatus.Converged)
            throw new InvalidOperationException($"{large.Name} did not converge by {method}.");
        double seconds =
            solution.Seconds < LongestRepeatedSolve ? Timing.Of(() => model.Solve(options), 3).Median : solution.Seconds;

        Generator generator = solution.Runs[0].Problem.Chain.Phases(large.Horizon)[^1].Generator;
        return new(
            solution.Runs[0].Problem.Chain.StateCount, generator.Pattern.EntryCount,
            generator.ExitRateBound(large.Horizon) * large.Horizon, loadSeconds, seconds, solution.Iterations, peak >> 20,
            solution.Value(measure, large.Horizon), solution.ErrorBound!.Value);
    }

    private static SolveOptions Options(LargeCase large) =>
        new() { Horizon = large.Horizon, Measures = [Measure.Unreliability] };

    private static Outcome InOwnProcess(LargeCase large, SolveMethod method, Measure measure = Measure.Unreliability)
    {
        string[] arguments = [typeof(LargeSuite).Assembly.Location, "large", large.Name, $"{method}", $"{measure}"];
        using Process process = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
        return JsonSerializer.Deserialize<Outcome>(process.StandardOutput.ReadToEnd())!;
    }

    /// <summary>SciPy gets the very matrix that the solve used, with the down states absorbing.</summary>
    private static double SciPyProduct(LargeCase large)
    {
        RateMatrix rates = large.Load().Solve(Options(large)).Runs[0].Problem.Chain.Phases(large.Horizon)[0].Generator.Constant;
        return (double)PythonPeer.Run("scipy_transient.py", new JsonObject
        {
            ["starts"] = JsonSerializer.SerializeToNode(rates.RowStarts),
            ["columns"] = JsonSerializer.SerializeToNode(rates.Columns),
            ["values"] = PythonPeer.ToJson(rates.Values),
        })["seconds"]!;
    }

    private sealed record Outcome(
        double States, int Transitions, double Stiffness, double LoadSeconds, double Seconds, long Iterations, long Megabytes,
        double Value, double Bound);
}
