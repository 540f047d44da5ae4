using System.Text.Json;
using System.Text.Json.Serialization;
using MssPinn.Benchmarks.Support;
using MssPinn.Reliability;
using MssPinn.Reliability.Measures.Planning;
using static System.FormattableString;

namespace MssPinn.Benchmarks.Rare;

/// <summary>The trained guide beside plain simulation, and beside two untrained guides on the same simulator.</summary>
internal static class SpeedSuite
{
    public const string ChildArgument = "one";

    // The other guides may need hours, so they get so many histories or seconds, and the rest is projected.
    private const int RivalHistories = 3_000, RivalSeconds = 10, PlainHistories = 1_000;

    private static readonly JsonSerializerOptions Format =
        new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    public static void Run(string? only)
    {
        var speed = new MarkdownTable(
            "Case", "Truth", "Estimate", "Status", "Time", "Memory", "Processor time", "Plain simulation needs", "Ratio");
        var guides = new MarkdownTable(
            "Case", "Guide", "Estimate / truth", "Interval", "Status", "Relative variance", "Processor time to the target");
        foreach (RareCase each in only is null ? RareCase.All : [RareCase.Named(only)])
        {
            Trial trained = InChild(each, Guidance.Trained)!;
            double plain = PlainSeconds(each, trained.Reach);
            speed.Add(
                each.Name, Invariant($"{each.Truth:0.000e0}"), Invariant($"{trained.Value:0.000e0} ± {trained.Reach:0.0%}"),
                $"{trained.Status}", Timing.Format(trained.Seconds), Invariant($"{trained.Megabytes:F0} MB"),
                Timing.Format(trained.ProcessorSeconds), Invariant($"{plain:0.0e0} s"),
                Invariant($"{plain / trained.ProcessorSeconds:0.0e0}"));
            AddGuide(guides, each, "trained network", trained);
            AddGuide(guides, each, "untrained network", InChild(each, Guidance.Untrained));
            AddGuide(guides, each, "balanced failure biasing", InChild(each, Guidance.BalancedBiasing));
        }
        speed.Print("Each in a process of its own, with loading, compiling and training included");
        guides.Print("Guides on the same simulator; ~ marks a projection, which is too hopeful where the estimate is far off");
    }

    public static void RunChild(string name, string guide)
    {
        var each = RareCase.Named(name);
        Guidance guidance = Enum.Parse<Guidance>(guide);
        SolveOptions options = each.Options with { Guidance = guidance };
        using var limit = new CancellationTokenSource();
        Model? model = null;
        if (guidance != Guidance.Trained)
        {
            options = options with { Samples = RivalHistories, Measures = [Measure.Unreliability] };
            model = each.Load();
            limit.CancelAfter(TimeSpan.FromSeconds(RivalSeconds));
        }
        try
        {
            Console.WriteLine(JsonSerializer.Serialize(Trial.Of(() => model ?? each.Load(), options, limit.Token), Format));
        }
        catch (OperationCanceledException)
        {
            Console.WriteLine("null");
        }
    }

    private static Trial? InChild(RareCase each, Guidance guidance)
    {
        string arguments = $"\"{typeof(SpeedSuite).Assembly.Location}\" rare {ChildArgument} {each.Name} {guidance}";
        return JsonSerializer.Deserialize<Trial>(Programs.Run(".", "dotnet", arguments).Output, Format);
    }

    /// <summary>The measured cost of a plain history, times the number that the same interval needs.</summary>
    private static double PlainSeconds(RareCase each, double reach)
    {
        Model model = each.Load();
        SolveOptions options = new()
        {
            Method = SolveMethod.MonteCarlo,
            Horizon = RareCase.Year,
            Measures = [Measure.Unreliability],
            Samples = PlainHistories,
            Threads = 1,
        };

        // The difference leaves out what a solve costs whatever its histories.
        double few = Timing.Of(() => model.Solve(options), 0.4).Fastest;
        double many = Timing.Of(() => model.Solve(options with { Samples = 5 * PlainHistories }), 0.4).Fastest;
        return (many - few) / (4 * PlainHistories) * Math.Pow(1.96 / reach, 2) * (1 - each.Truth) / each.Truth;
    }

    private static void AddGuide(MarkdownTable table, RareCase each, string guide, Trial? trial)
    {
        if (trial is not { Value: > 0 })
        {
            string outcome = trial is null ? Invariant($"stopped after {RivalSeconds} s") : "no failure found";
            table.Add(each.Name, guide, "", "", outcome, "", "");
            return;
        }
        if (trial.Reach > 1)
        {
            // Weights in doubt give no upper limit, and so nothing to project from.
            table.Add(each.Name, guide, Invariant($"{trial.Value / each.Truth:G3}"), "no upper limit", $"{trial.Status}", "", "");
            return;
        }
        double shortfall = Math.Pow(trial.Reach / each.RelativeError, 2);
        table.Add(
            each.Name, guide, Invariant($"{trial.Value / each.Truth:G3}"), Invariant($"± {trial.Reach:0.0%}"), $"{trial.Status}",
            Invariant($"{trial.RelativeVariance:G3}"),
            shortfall > 1 ? Invariant($"~{trial.ProcessorSeconds * shortfall:N0} s") : Timing.Format(trial.ProcessorSeconds));
    }
}
