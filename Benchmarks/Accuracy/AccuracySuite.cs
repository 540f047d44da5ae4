using MssPinn.Benchmarks.Support;
using MssPinn.Reliability;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Reproduction;

namespace MssPinn.Benchmarks.Accuracy;

/// <summary>The methods pcgrad and adam with their own defaults, over seeds 1 to 5, scored as the paper scores.</summary>
internal static class AccuracySuite
{
    private const int Seeds = 5;

    private delegate (double[][] Values, long Iterations, double Bound) Solver(PaperScore score, SolveOptions options);

    /// <param name="arguments">The examples' numbers, or "repairable"; all if there is none.</param>
    public static void Run(string[] arguments)
    {
        if (arguments is not ["repairable"])
            RunPaper(arguments);
        if (arguments is [] || arguments.Contains("repairable"))
            RepairableSuite.Run(Seeds);
    }

    private static void RunPaper(string[] arguments)
    {
        (string Name, int Number, Solver Solve)[] cases =
        [
            ("1", 1, FromFile("propulsion", Measure.States)),
            ("2", 2, FromFile("propulsion-ageing", Measure.States)),
            ("3, by components", 3, FromFile("flow-transmission", Measure.Levels)),
            ("3, as one chain", 3, AsOneChain(PaperExample.Get(3))),
        ];
        var table = new MarkdownTable("Example", "Method", "Iterations", "Median error", "Range", "Median bound", "Paper");
        foreach ((string name, int number, Solver solve) in cases)
        {
            if (arguments is not [] && !arguments.Contains($"{number}"))
                continue;
            PaperExample example = PaperExample.Get(number);
            var score = new PaperScore(example);
            foreach (SolveMethod method in (SolveMethod[])[SolveMethod.PCGrad, SolveMethod.Adam])
            {
                var runs =
                    Enumerable.Range(1, Seeds).Select(seed => solve(score, new() { Method = method, Seed = seed })).ToList();
                double[] errors = [.. runs.Select(run => score.Errors(run.Values)[0])];
                table.Add(
                    name,
                    method.ToString().ToLowerInvariant(),
                    $"{runs[0].Iterations:N0}",
                    $"{PaperScore.Median(errors):0.0e0}",
                    $"{errors.Min():0.0e0} to {errors.Max():0.0e0}",
                    $"{PaperScore.Median(runs.Select(run => run.Bound)):0.0e0}",
                    $"{example.Ranges[0].PaperError(method):0.0e0}");
            }
        }
        table.Print("Accuracy of solve with its own defaults, seeds 1 to 5");
    }

    private static Solver FromFile(string name, Measure scored) => (score, options) =>
    {
        Model model = Model.Load(Path.Combine(AppContext.BaseDirectory, "examples", name + ".json"));
        Solution solution = model.Solve(options with { Measures = [scored] });
        double[][] values = [.. score.Times.Select<double, double[]>(
            scored == Measure.Levels ? solution.LevelProbabilities : solution.StateProbabilities)];
        return (values, solution.Iterations, solution.ErrorBound!.Value);
    };

    private static Solver AsOneChain(PaperExample example) => (score, options) =>
    {
        Trajectory trajectory =
            options.Traits.Solve(new(example.Chain, example.Horizon, example.Scored, options.ForChain(options.Tolerance)));
        return (score.Sample(trajectory), trajectory.Summary.Iterations, trajectory.Summary.ErrorBound!.Value);
    };
}
