using System.Text.Json.Nodes;
using MssPinn.Benchmarks.Support;
using MssPinn.Benchmarks.Tolerance;
using MssPinn.Reliability;
using MssPinn.Reliability.Chains.Runs;

namespace MssPinn.Benchmarks.Compiled;

/// <summary>
/// Unreliability to 1e-8 against a compiled classical solver: warm from the library, and cold from the command.
/// </summary>
internal static class CvodeSuite
{
    private const double Accuracy = 1e-8, ReferenceTolerance = 1e-11, WarmSeconds = 0.6;
    private const int Rounds = 9;

    /// <param name="arguments">Parts of the names of the cases to run; all if there are none.</param>
    public static void Run(string[] arguments) => Programs.InTemporaryFolder(work =>
    {
        var peer = new CvodePeer(work);
        string tool = Programs.InstallTool(work);
        var table = new MarkdownTable(
            "Model", "States", "CVODE", "Its setting", "Our ode", "Default, warm", "CVODE / warm", "On one thread",
            "Cold: seconds", "CVODE / cold", "Whole command");
        foreach (LargeCase large in LargeCase.AgainstCvode.Where(c => arguments.Length == 0 || arguments.Any(c.Name.Contains)))
            table.Add(Row(large, peer, tool));
        table.Print("Unreliability at the horizon, to 1e-8");
    });

    private static string[] Row(LargeCase large, CvodePeer peer, string tool)
    {
        Model model = large.Load();
        var options = new SolveOptions { Horizon = large.Horizon, Measures = [Measure.Unreliability], Tolerance = Accuracy };
        Solution reference = model.Solve(options with { Method = SolveMethod.Ode, Tolerance = ReferenceTolerance });
        double truth = reference.Unreliability(large.Horizon);
        if (Math.Abs(model.Solve(options).Unreliability(large.Horizon) - truth) > Accuracy)
            throw new InvalidOperationException($"The default method and ode disagree on {large.Name}.");

        // CVODE is handed the chain with its down states merged, which our own times include making.
        ChainProblem problem = reference.Runs[^1].Problem;
        CvodeRun best = peer.Best(problem, truth, Accuracy);
        string command =
            $"solve {large.Arguments} --horizon {large.Horizon} --measures unreliability --tolerance {Accuracy} --format json";
        double ode = Warm(options with { Method = SolveMethod.Ode });

        // The sides take turns, so that a busy moment slows them alike.
        List<(double Cvode, double Warm, double Alone, double Cold, double Whole)> rounds = [];
        for (int round = 0; round < Rounds; round++)
        {
            (double alone, double warm, double cvode) = (Warm(options with { Threads = 1 }), Warm(options), peer.Time(best));
            var run = Programs.Run(Environment.CurrentDirectory, tool, command);
            rounds.Add((cvode, warm, alone, (double)JsonNode.Parse(run.Output)!["seconds"]!, run.Seconds));
        }
        return
        [
            large.Name, $"{reference.StateCount:N0}", Timing.Format(Median(rounds.Select(r => r.Cvode))),
            $"{best.LinearSolver}, {best.Relative:0e0}, {best.Absolute:0e0}", Timing.Format(ode),
            Timing.Format(Median(rounds.Select(r => r.Warm))), $"{Median(rounds.Select(r => r.Cvode / r.Warm)):F1}×",
            $"{Median(rounds.Select(r => r.Cvode / r.Alone)):F1}×", Timing.Format(Median(rounds.Select(r => r.Cold))),
            $"{Median(rounds.Select(r => r.Cvode / r.Cold)):G2}×", Timing.Format(Median(rounds.Select(r => r.Whole))),
        ];

        double Warm(SolveOptions timed) => Timing.Of(() => model.Solve(timed), WarmSeconds).Median;
    }

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(Rounds / 2);
}
