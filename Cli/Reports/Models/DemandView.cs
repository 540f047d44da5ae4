using MssPinn.Cli.Reports.Charts;
using MssPinn.Cli.Results;
using MssPinn.Reliability;

namespace MssPinn.Cli.Reports.Models;

/// <summary>Shows a random demand or a profile.</summary>
internal static class DemandView
{
    private const int MostListed = 40;

    // A chart is some hundreds of pixels wide.
    private const int MostDrawn = 400;

    public static string Outline(VaryingDemand demand, Model model)
    {
        string range = $"from {Number(demand.Levels.Min())} to {Number(demand.Levels.Max())}";
        string levels = $"{Labels.Count(demand.Levels.Count, "level")} {range}";
        string source = demand.FilePath is null ? "" : $", in {Path.GetFileName(demand.FilePath)}";
        return demand.Step is double step
            ? $"A profile of {levels}, each for {Labels.Time(step)}{Labels.Unit(model)}{source}"
            : $"Random, with {levels}{source}";
    }

    public static string Assumption(VaryingDemand demand) =>
        "The system is up while its performance is at least the demand, which "
        + (demand.Step is null
            ? "is random and independent of the system."
            : "follows its profile and then starts again. A step that rises above the performance is a failure.");

    public static void AddTo(ReportPage page, VaryingDemand demand, Model model)
    {
        if (demand.Step is double step)
            page.Add(Profile([.. demand.Levels], step, model));
        else if (demand.Levels.Count <= MostListed)
            page.Table(["Demand", "Probability"], demand.Levels.Zip(demand.Probabilities!, Row));
    }

    private static string[] Row(double level, double probability) => [Number(level), Number(probability)];

    private static string Number(double value) => Digits.General(value, 12);

    private static LineChart Profile(double[] levels, double step, Model model)
    {
        int width = (levels.Length + MostDrawn - 1) / MostDrawn;
        double[][] runs = [.. levels.Chunk(width)];
        double[] times = [.. runs.SelectMany((run, i) => (double[])[i * width * step, ((i * width) + run.Length) * step])];
        double[] Stairs(Func<double[], double> pick) => [.. runs.SelectMany(run => (double[])[pick(run), pick(run)])];

        var chart = new LineChart("Demand profile", Labels.TimeHeading(model), "demand");
        return width == 1
            ? chart.Line("", times, Stairs(run => run[0]))
            : chart.Line($"highest of {width} steps", times, Stairs(run => run.Max()))
                .Line("lowest", times, Stairs(run => run.Min()));
    }
}
