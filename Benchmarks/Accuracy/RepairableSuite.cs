using MssPinn.Benchmarks.Support;
using MssPinn.Reliability;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Runs;
using static System.FormattableString;

namespace MssPinn.Benchmarks.Accuracy;

/// <summary>The methods pcgrad and adam on stiff, repairable chains, against the ODE solver, at the worst seed.</summary>
internal static class RepairableSuite
{
    private const double TenYears = 87_600;

    public static void Run(int seeds)
    {
        var table = new MarkdownTable(
            "Model", "Unavailability", "Before training", "pcgrad", "adam", "Bound before", "Bound after", "Bound / error");
        foreach (Model model in Cases())
        {
            Chain chain = model.Components[0].ToChain(model.ParameterValues());
            var problem = new ChainProblem(chain, model.Horizon!.Value, Readout.OfStates(chain.StateCount), new());
            Trajectory exact = Solve(SolveMethod.Ode, new() { Tolerance = 1e-14 });
            Trajectory[] pcgrad = Seeds(SolveMethod.PCGrad), adam = Seeds(SolveMethod.Adam);
            table.Add(
                model.Name,
                $"{Unavailability(exact, problem.Horizon):0.0e0}",
                $"{RelativeError(Solve(SolveMethod.PCGrad, new() { Iterations = 0 })):0.0e0}",
                $"{pcgrad.Max(RelativeError):0.0e0}",
                $"{adam.Max(RelativeError):0.0e0}",
                $"{pcgrad.Max(run => run.Summary.BoundBeforeTraining):0.0e0}",
                $"{pcgrad.Max(run => run.Summary.ErrorBound):0.0e0}",
                $"{pcgrad.Max(run => run.Summary.ErrorBound / Error(run)):0.0}");

            Trajectory Solve(SolveMethod method, MethodOptions options) =>
                MethodTraits.Of(method).Solve(problem with { Options = options });

            Trajectory[] Seeds(SolveMethod method) =>
                [.. Enumerable.Range(1, seeds).Select(seed => Solve(method, new() { Seed = seed, Threads = 1 }))];

            double[] At(Trajectory trajectory, double time)
            {
                double[] p = new double[chain.StateCount];
                trajectory.Evaluate(time, p);
                return p;
            }

            double Unavailability(Trajectory trajectory, double time) => At(trajectory, time)[^1];

            double RelativeError(Trajectory trajectory) => Enumerable.Range(10, 991).Select(i => problem.Horizon * i / 1000)
                .Max(time => Math.Abs((Unavailability(trajectory, time) / Unavailability(exact, time)) - 1));

            // The ODE solver's steps crowd where the error can change fast.
            double Error(Trajectory trajectory) => exact.Mesh.Concat(trajectory.Mesh)
                .Max(time => At(trajectory, time.Time).Zip(At(exact, time.Time), (a, b) => Math.Abs(a - b)).Sum());
        }
        table.Print($"Largest relative error of unavailability from a hundredth of the horizon on, seeds 1 to {seeds}");
    }

    private static Model[] Cases() =>
    [
        Line("duplex", TenYears, ["0.002", "0.001"], [0.1, 0.1]).Build(),
        Line("raid-6", TenYears, ["8/1.2e6", "7/1.2e6", "6/1.2e6"], [1 / 24.0, 1 / 24.0]).Build(),
        Line("slow-leak", 1e6, ["0.002", "0.001"], [0.5]).Build(),
        Line("stiff-triplex", TenYears, ["3e-5", "2e-5", "1e-5"], [0.125, 0.125, 0.125]).Build(),
        Line("triplex, one out at first", TenYears, ["3e-5", "2e-5", "1e-5"], [0.125, 0.125, 0.125], start: 1).Build(),
        Parallel("triplex, wearing out", TenYears, 3, "weibull(2.5, 50000)").Build(),
        Parallel("duplex, early failures", TenYears, 2, "weibull(0.5, 50000)").Build(),
        Parallel("duplex, ten seasons", TenYears, 2, "1e-4*(1 + 0.5*sin(2*pi*t/8760))").Build(),
        Parallel("duplex, yearly shocks", 26_280, 2, "1e-5").EventEvery(8760, ("0", "1", 0.05)).Build(),
        Parallel("twelve units", TenYears, 12, "0.002").Build(),
    ];

    private static ModelBuilder Parallel(string name, double horizon, int units, string failure) => Line(
        name, horizon, [.. Enumerable.Range(0, units).Select(i => Invariant($"{units - i}*{failure}"))],
        [.. Enumerable.Repeat(0.1, units)]);

    /// <summary>A birth-and-death chain, which is down in its last state.</summary>
    private static ModelBuilder Line(string name, double horizon, string[] failures, double[] repairs, int start = 0)
    {
        ModelBuilder builder = new ModelBuilder(name).Horizon(horizon);
        for (int state = 0; state <= failures.Length; state++)
            builder.State($"{state}", up: state < failures.Length);
        for (int state = 0; state < failures.Length; state++)
            builder.Transition($"{state}", $"{state + 1}", failures[state]);
        for (int state = 0; state < repairs.Length; state++)
            builder.Transition($"{state + 1}", $"{state}", repairs[state]);
        return builder.Initial(($"{start}", 1));
    }
}
