using System.Text.Json.Nodes;
using MssPinn.Benchmarks.Support;
using MssPinn.Benchmarks.Training;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Methods.Classical;
using MssPinn.Reliability.Methods.GaussNewton;
using MssPinn.Reliability.Reproduction;

namespace MssPinn.Benchmarks.Tolerance;

/// <summary>The paper's three chains to 1e-8, every state at a hundred times: against our other methods and SciPy.</summary>
internal static class ToleranceSuite
{
    private const double Target = 1e-8;
    private const int TimeCount = 100;
    private const int TimedIterations = 20;

    public static void Run(string[] args)
    {
        var table = new MarkdownTable(
            "Example", "gauss-newton", "Bound", "Error", "Our ode", "SciPy's best", "SciPy / ours",
            "PCGrad protocol", "Protocol / ours");
        for (int number = 1; number <= PaperExample.Count; number++)
        {
            PaperExample example = PaperExample.Get(number);
            var problem = new ChainProblem(example.Chain, example.Horizon, Readout.OfStates(example.Chain.StateCount), new());
            double[] times = [.. Enumerable.Range(1, TimeCount).Select(i => example.Horizon * i / TimeCount)];
            double[][] exact = Sample(RadauSolver.Solve(problem with { Options = new() { Tolerance = 1e-13 } }), problem, times);

            Trajectory fitted = GaussNewtonSolver.Solve(problem);
            double error = Sample(fitted, problem, times).SelectMany((p, i) => p.Zip(exact[i], (a, b) => Math.Abs(a - b))).Max();
            double ours = Timing.Of(() => Sample(GaussNewtonSolver.Solve(problem), problem, times), 2).Median;
            double ode = Timing.Of(() => Sample(RadauSolver.Solve(problem), problem, times), 2).Median;
            JsonNode scipy = SciPy(problem, times, exact);
            using var run = TrainingSuite.Start(example, Environment.ProcessorCount);
            double iteration = Timing.Of(() => run.Advance(TimedIterations, default)).Median / TimedIterations;
            double protocol = iteration * example.Iterations;
            table.Add(
                $"{number}",
                Timing.Format(ours),
                $"{fitted.Summary.ErrorBound:0e0}",
                $"{error:0e0}",
                Timing.Format(ode),
                $"{Timing.Format((double)scipy["seconds"]!)} ({scipy["method"]})",
                $"{(double)scipy["seconds"]! / ours:F1}×",
                Timing.Format(protocol),
                $"{protocol / ours:N0}×");
        }
        table.Print("The paper's chains to 1e-8; the protocol's time is that of one iteration times their number");
    }

    private static double[][] Sample(Trajectory trajectory, ChainProblem problem, double[] at) => Array.ConvertAll(at, time =>
    {
        var p = new double[problem.Readout.Count];
        trajectory.Evaluate(time, p);
        return p;
    });

    private static JsonNode SciPy(ChainProblem problem, double[] times, double[][] exact)
    {
        // Example 2's rates are those at t = 1 times t. The peer's error against our reference would show any other law.
        Generator generator = problem.Chain.Phases(problem.Horizon)[0].Generator;
        var rows = new JsonArray();
        for (int state = 0; state < generator.StateCount; state++)
        {
            double[] unit = new double[generator.StateCount], row = new double[generator.StateCount];
            unit[state] = 1;
            generator.Flow(1, unit, row);
            rows.Add(PythonPeer.ToJson(row));
        }
        return PythonPeer.Run("scipy_transient.py", new JsonObject
        {
            ["generator"] = rows,
            ["proportionalToTime"] = !generator.IsConstant,
            ["initial"] = PythonPeer.ToJson(problem.Chain.Initial),
            ["times"] = PythonPeer.ToJson(times),
            ["exact"] = new JsonArray([.. exact.Select(PythonPeer.ToJson)]),
            ["target"] = Target,
        });
    }
}
