using System.Diagnostics;
using System.Globalization;
using MssPinn.Benchmarks.Support;
using MssPinn.Reliability;
using MssPinn.Reliability.Chains.Delays;

namespace MssPinn.Benchmarks.Renewal;

/// <summary>Semi-Markov models: their time beside the classical methods, how it grows, and the bound on random ones.</summary>
internal static class RenewalSuite
{
    private const double Tolerance = 1e-8, TwentyYears = 175_200;

    private static readonly SolveOptions OfUnavailability = new() { Measures = [Measure.Unavailability], Threads = 1 };

    /// <param name="arguments">Perhaps the number of random models.</param>
    public static void Run(string[] arguments)
    {
        Growth();
        Peers();
        Bound(arguments is [string count] ? int.Parse(count, CultureInfo.InvariantCulture) : 1000);
    }

    private static ModelBuilder Part(string life, string repair) => new ModelBuilder().Horizon(TwentyYears)
        .State("running", up: true).State("failed", up: false)
        .After("running", "failed", life).After("failed", "running", repair);

    private static void Peers()
    {
        const int Times = 16;
        Model pump = Part("weibull(1.5, 20000)", "lognormal(8, 0.8)").Build();
        Solution exact = pump.Solve(OfUnavailability);
        double ours = Timing.Of(() => pump.Solve(OfUnavailability with { Tolerance = Tolerance }), 3).Median;
        var table = new MarkdownTable("Method", "Work", "Error", "Time", "Over ours");
        Add("gauss-newton", "tolerance 1e-8", $"{exact.ErrorBound:0e0} at most", ours);

        (DelayLaw life, DelayLaw repair) = (new(LawKind.Weibull, 1.5, 20_000), new(LawKind.LogNormal, 0.8, 8));
        int steps = 1 << 10;
        double error;
        do
        {
            double[] values = LatticeRenewal.Unavailability(life, repair, TwentyYears, steps *= 2);
            error = Enumerable.Range(1, Times)
                .Max(i => Math.Abs(values[steps / Times * i] - exact.Unavailability(TwentyYears * i / Times)));
        }
        while (error > Tolerance);
        double lattice = Timing.Of(() => LatticeRenewal.Unavailability(life, repair, TwentyYears, steps), 3).Median;
        Add("Fixed step, by FFT", $"{steps:N0} steps", $"{error:0e0}", lattice);

        // A share u has a 95% interval of 1% of itself after 1.96² (1 − u) / (u · 0.01²) histories.
        int histories = (int)(38_416 / exact.Unavailability(TwentyYears));
        var simulation = OfUnavailability with { Method = SolveMethod.MonteCarlo, Samples = histories, Threads = null };
        Solution sampled = pump.Solve(simulation);
        Add("monte-carlo, all cores", $"{histories:N0} histories", $"{sampled.Results()["unavailability"].Error():0e0}",
            sampled.Seconds);
        table.Print("Unavailability of the renewing pump");

        void Add(string method, string work, string accuracy, double seconds) =>
            table.Add(method, work, accuracy, Timing.Format(seconds), $"{seconds / ours:N1}×");
    }

    private static void Growth()
    {
        ModelBuilder fifty = new ModelBuilder().Horizon(87_600);
        for (int state = 0; state < 50; state++)
        {
            fifty.State($"s{state}", up: state < 45)
                .After($"s{state}", $"s{(state + 1) % 50}", $"weibull(1 + {state % 7}/3, {400 + (37 * (state % 11))})")
                .After($"s{state}", $"s{state * 7 / 10}", $"lognormal({600 + (53 * (state % 5))}, 0.8)");
        }
        (string Name, ModelBuilder Model)[] models =
        [
            ("Renewing pump", Part("weibull(1.5, 20000)", "lognormal(8, 0.8)")),
            ("Infant mortality", Part("weibull(0.6, 50000)", "lognormal(12, 1)").After("running", "failed", "weibull(4, 30000)")),
            ("Yearly overhaul", Part("weibull(2.5, 20000)", "24").EventEvery(8760, ("running", "running", 0.9))),
            ("Age replacement", Part("weibull(2.5, 1000)", "lognormal(24, 0.6)").Horizon(5000).State("swap", up: false)
                .After("running", "swap", 500).After("swap", "running", 4)),
            ("50 states", fifty),
        ];

        var table = new MarkdownTable("Model", "Bound", "Time", "Ten times the horizon", "Ratio");
        foreach ((string name, ModelBuilder builder) in models)
        {
            Model model = builder.Build();
            var longer = new SolveOptions { Horizon = 10 * model.Horizon };
            (double time, double tenfold) =
                (Timing.Of(() => model.Solve(), 3).Median, Timing.Of(() => model.Solve(longer)).Median);
            table.Add(
                name, $"{model.Solve().ErrorBound:0e0}", Timing.Format(time), Timing.Format(tenfold), $"{tenfold / time:F1}");
        }
        table.Print($"Every measure; the process peaked at {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB");
    }

    private static void Bound(int count)
    {
        var table = new MarkdownTable("Laws", "Truth", "Models", "Converged", "Largest error over bound", "Most fits");
        Row("Erlang", "The chain of their phases", seed => new RandomSemiMarkov(seed).OfErlangLaws());
        Row("Any", "A solve to 1e-11", seed => new RandomSemiMarkov(seed).OfAnyLaws() is var model ? (model, model) : default);
        table.Print("The bound on random models, at tolerances of 1e-4 and 1e-8 in turn");

        void Row(string laws, string truthName, Func<ulong, (Model Model, Model Truth)> draw)
        {
            (int converged, double worst, long fits) = (0, 0, 0);
            for (ulong seed = 0; seed < (ulong)count; seed++)
            {
                (Model model, Model same) = draw(seed);
                Solution solution = model.Solve(OfUnavailability with { Tolerance = seed % 2 == 0 ? 1e-4 : Tolerance });
                Solution truth = same.Solve(OfUnavailability with { Tolerance = same == model ? 1e-11 : null });
                double error = Enumerable.Range(1, 200).Select(i => RandomSemiMarkov.Horizon * i / 200)
                    .Max(time => Math.Abs(solution.Unavailability(time) - truth.Unavailability(time)));
                converged += solution.Status == SolveStatus.Converged ? 1 : 0;
                worst = Math.Max(worst, error / (solution.ErrorBound + truth.ErrorBound)!.Value);
                fits = Math.Max(fits, solution.Iterations);
            }
            table.Add(laws, truthName, $"{count:N0}", $"{converged:N0}", $"{worst:0.00}", $"{fits:N0}");
        }
    }
}
