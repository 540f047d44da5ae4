using MssPinn.Benchmarks.Support;
using MssPinn.Engine;
using MssPinn.Engine.Sampling;
using MssPinn.Reliability;
using static System.FormattableString;

namespace MssPinn.Benchmarks.Rare;

/// <summary>How the guide is best trained, and how the cost grows with the plant.</summary>
internal static class TrainingSuite
{
    private const int UnitsPerRack = 4, UnitsPerCrew = 8, FewUnits = 80;

    public static void CompareAggregations(int seeds)
    {
        var table = new MarkdownTable("Case", "Gradients", "Converged", "Relative variance", "Processor time");
        foreach (RareCase each in ((string[])["racks", "wearing-groups", "station", "grid"]).Select(RareCase.Named))
        {
            Model model = each.Load();
            foreach (Aggregation aggregation in (Aggregation[])[Aggregation.PCGrad, Aggregation.Sum])
            {
                SolveOptions options = each.Options with
                {
                    Measures = [Measure.Unreliability],
                    RelativeError = 0.03,
                    GuideAggregation = aggregation,
                };
                Trial[] trials =
                    [.. Enumerable.Range(1, seeds).Select(seed => Trial.Of(() => model, options with { Seed = seed }))];
                table.Add(
                    each.Name, $"{aggregation}", $"{trials.Count(trial => trial.Status == SolveStatus.Converged)} of {seeds}",
                    Invariant($"{GeometricMean(trials, trial => trial.RelativeVariance):G3}"),
                    Timing.Format(GeometricMean(trials, trial => trial.ProcessorSeconds)));
            }
        }
        table.Print("PCGrad against the plain sum, to 3%: geometric means over the seeds");
    }

    public static void CompareSizes(int units)
    {
        var options = new SolveOptions { Method = SolveMethod.ImportanceSampling, Measures = [Measure.Unreliability] };

        // The first solve compiles the code, which would flatter the ratio.
        Trial.Of(() => Racks(UnitsPerCrew), options with { RelativeError = 0.1 });
        Trial few = Trial.Of(() => Racks(FewUnits), options), many = Trial.Of(() => Racks(units), options);
        var table = new MarkdownTable("Units", "Estimate", "Status", "Relative variance", "Time", "Processor time", "Ratio");
        foreach ((int count, Trial trial) in new[] { (FewUnits, few), (units, many) })
        {
            table.Add(
                $"{count}", Invariant($"{trial.Value:0.000e0} ± {trial.Reach:0.0%}"), $"{trial.Status}",
                Invariant($"{trial.RelativeVariance:G3}"), Timing.Format(trial.Seconds), Timing.Format(trial.ProcessorSeconds),
                Invariant($"{trial.ProcessorSeconds / few.ProcessorSeconds:F1}"));
        }
        table.Print("Racks that share their cooling, to 1%");
    }

    private static double GeometricMean(Trial[] trials, Func<Trial, double> value) =>
        Math.Exp(trials.Average(trial => Math.Log(value(trial))));

    /// <summary>Unlike units, which fail faster once their rack has lost one or the cooling has failed.</summary>
    private static Model Racks(int units)
    {
        var random = new SeededRandom(1);
        ModelBuilder builder = new ModelBuilder("Racks").Horizon(RareCase.Year).Component("cooling", c => c.FailureRate(5e-5));
        string Rack(int rack) => string.Join(" + ", Enumerable.Range(UnitsPerRack * rack, UnitsPerRack).Select(i => $"u{i}"));
        for (int crew = 0; crew * UnitsPerCrew < units; crew++)
            builder = builder.Crew($"crew{crew}", 1, CrewPolicy.Preemptive);
        foreach (int unit in Enumerable.Range(0, units))
        {
            string rate =
                Invariant($"{random.NextDouble(1e-7, 1e-6)}*if({Rack(unit / UnitsPerRack)} < 4, 2, 1)*if(cooling, 1, 3)");
            double repair = 1 / random.NextDouble(10, 50);
            builder = builder.Component($"u{unit}", c => c.State("on", up: true).State("off", up: false)
                .Transition("on", "off", rate).Transition("off", "on", repair).Crew($"crew{unit / UnitsPerCrew}"));
        }
        IEnumerable<string> racks = Enumerable.Range(0, units / UnitsPerRack).Select(Rack);
        return builder.Structure($"min({string.Join(", ", racks)}) >= 2").Build();
    }
}
