using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using MssPinn.Benchmarks.Support;
using MssPinn.Reliability;

namespace MssPinn.Benchmarks.Fitting;

/// <summary>
/// R's msm and our fit on msm's data set cav, and then a million simulated rows, all on one thread. A time is that of the
/// processor, and includes the standard errors. Ours also includes reading the rows.
/// </summary>
internal static class FitSuite
{
    // A setting of msm counts if it comes this near the highest log-likelihood.
    private const double SameMaximum = 0.01;
    private const int Visits = 10;

    private static readonly double[][] Repairable = [[0, 0.13, 0, 0.04], [0.23, 0, 0.34, 0.04], [0, 0.13, 0, 0.31], [0, 0, 0, 0]];
    private static readonly double[][] Progressive = [[0, 0.1, 0, 0], [0, 0, 0.06, 0], [0, 0, 0, 0.04], [0, 0, 0, 0]];

    private static readonly Case[] Cases =
    [
        new("Constant rates, exact failures", Repairable, "", Shape: 1, Exact: 3),
        new("Weibull rates", Progressive, "*k*t^(k - 1)", Shape: 1.5),
        new("The same, written so as to need the integrator", Progressive, "*k*exp((k - 1)*log(t))", Shape: 1.5),
        new("A continuous covariate", Repairable, "*exp(b*x)", Shape: 1, Exact: 3, Effect: 0.5),
    ];

    public static void Run(string[] arguments)
    {
        if (arguments is [string index, string path])
        {
            Console.Write(JsonSerializer.Serialize(Measure(Cases[int.Parse(index, CultureInfo.InvariantCulture)], path)));
            return;
        }

        DirectoryInfo work = Directory.CreateTempSubdirectory("msspinn-fit-");
        try
        {
            if (arguments is not ["rows"])
                BesideMsm(Path.Combine(work.FullName, "cav.csv"));
            if (arguments is not ["cav"])
                ManyRows(Path.Combine(work.FullName, "rows.csv"));
        }
        finally
        {
            work.Delete(recursive: true);
        }
    }

    private static void BesideMsm(string path)
    {
        string script = Path.Combine(AppContext.BaseDirectory, "Peers", "msm_cav.R");
        string[] lines = Output("Rscript", "It needs Debian's r-cran-msm.", script, path)
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);
        (Model model, FitOptions options) = Cases[0].Build(firstState: 1);
        var records = Records.Load(path);
        double best = model.Fit(records, options).LogLikelihood;

        // The first rounds let the JIT finish.
        double[] rounds = [.. Enumerable.Range(0, 7).Select(_ => ProcessorSeconds(() => model.Fit(records, options)))];
        double ours = rounds[^3..].Order().ElementAt(1);
        var table = new MarkdownTable("Fit", "Time", "Log-likelihood", "Time over ours");
        table.Add("`Model.Fit`", Timing.Format(ours), $"{best:F5}", "");
        foreach (string[] cells in lines.Select(line => line.Split('\t')))
        {
            (double seconds, double found) =
                (double.Parse(cells[1], CultureInfo.InvariantCulture), double.Parse(cells[2], CultureInfo.InvariantCulture));
            table.Add($"msm, {cells[0]}", Timing.Format(seconds), $"{found:F5}",
                found > best - SameMaximum ? $"{seconds / ours:F0}×" : "misses the maximum");
        }
        table.Print("cav: seven rates from 2,846 rows, warm");
    }

    private static void ManyRows(string path)
    {
        var table = new MarkdownTable(
            "Four states", "Rows", "Time", "Wall time", "Peak memory", "Time for a row", "Worst estimate, in standard errors");
        foreach ((int index, Case simulated) in Cases.Index())
        {
            foreach (int rows in (int[])[250_000, 1_000_000])
            {
                // A unit that fails has fewer rows, so more are drawn than are kept.
                string text = Simulated.Inspections(simulated.Rates, rows / 6, Visits, 1, simulated.Shape, simulated.Exact,
                    simulated.Effect);
                File.WriteAllLines(path, text.Split('\n').Take(rows + 1));
                var outcome = JsonSerializer.Deserialize<Outcome>(
                    Output("dotnet", "", typeof(FitSuite).Assembly.Location, "fit", $"{index}", path))!;
                table.Add(
                    simulated.Name, $"{outcome.Rows:N0}", Timing.Format(outcome.Seconds), Timing.Format(outcome.WallSeconds),
                    $"{outcome.Megabytes} MB",
                    Timing.Format(outcome.Seconds / outcome.Rows), $"{outcome.WorstDeviation:F1}");
            }
        }
        table.Print("Inspections at times that all differ, each fit in a new process");
    }

    private static Outcome Measure(Case simulated, string path)
    {
        (Model model, FitOptions options) = simulated.Build(firstState: 0);
        ModelFit fit = model.Fit(Records.Load(path), options);
        if (fit.Status != SolveStatus.Converged)
            throw new InvalidOperationException(fit.Warnings[0]);
        double worst = fit.Estimates.Max(
            estimate => Math.Abs(estimate.Value - simulated.Truth[estimate.Name]) / estimate.StandardError!.Value);
        return new(fit.RowCount, Environment.CpuUsage.TotalTime.TotalSeconds, fit.Seconds,
            Process.GetCurrentProcess().PeakWorkingSet64 >> 20, worst);
    }

    private static double ProcessorSeconds(Action action)
    {
        (TimeSpan start, int calls) = (Environment.CpuUsage.TotalTime, 0);
        for (; (Environment.CpuUsage.TotalTime - start).TotalSeconds < 1; calls++)
            action();
        return (Environment.CpuUsage.TotalTime - start).TotalSeconds / calls;
    }

    private static string Output(string program, string advice, params string[] arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"{program} exited with {process.ExitCode}. {advice}");
    }

    private sealed record Outcome(int Rows, double Seconds, double WallSeconds, long Megabytes, double WorstDeviation);

    /// <summary>A chain to simulate, whose every rate is a parameter times a factor.</summary>
    private sealed record Case(string Name, double[][] Rates, string Factor, double Shape, int Exact = -1, double Effect = 0)
    {
        public Dictionary<string, double> Truth => Ways.Select(way => ($"q{way.From}{way.To}", Rates[way.From][way.To]))
            .Concat(Shape == 1 ? [] : [("k", Shape)]).Concat(Effect == 0 ? [] : [("b", Effect)]).ToDictionary();

        private IEnumerable<(int From, int To)> Ways =>
            Rates.SelectMany((row, from) => Enumerable.Range(0, row.Length).Where(to => row[to] > 0).Select(to => (from, to)));

        /// <summary>Every parameter starts at 1.</summary>
        public (Model, FitOptions) Build(int firstState)
        {
            string NameOf(int state) => $"{firstState + state}";

            string json = JsonSerializer.Serialize(new
            {
                parameters = Truth.Keys.Append("x").ToDictionary(name => name, _ => 1),
                states = Rates.Select((row, state) => new { name = NameOf(state), up = row.Sum() > 0 }),
                initial = NameOf(0),
                transitions = Ways.Select(way =>
                    new { from = NameOf(way.From), to = NameOf(way.To), rate = $"q{way.From}{way.To}{Factor}" }),
            });
            return (Model.Parse(json),
                new() { Estimate = [.. Truth.Keys], Exact = Exact < 0 ? [] : [NameOf(Exact)], Threads = 1 });
        }
    }
}
