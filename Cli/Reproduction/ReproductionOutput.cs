using System.Text.Json;
using MssPinn.Cli.Output;
using MssPinn.Cli.Shell;
using MssPinn.Engine;
using MssPinn.Reliability;
using MssPinn.Reliability.Reproduction;

namespace MssPinn.Cli.Reproduction;

/// <summary>The runs of 'reproduce' as a table, CSV or JSON.</summary>
internal sealed class ReproductionOutput(IReadOnlyList<PaperRun> runs)
{
    public static readonly string[] ComparisonHeaders = ["Method", "Times", "Our error", "Paper's error", "Range over seeds"];

    private static readonly string[] Keys =
        ["example", "method", "seed", "backend", "iterations", "seconds", "error", "paperError", "errorBound", "status"];

    public IReadOnlyList<string> Notes { get; } = [.. runs.SelectMany(NotesOn).Distinct().Select(Flags.Resolve)];

    /// <summary>For the runs of one example: a row for each method and range of times, with the median over the seeds.</summary>
    public static IEnumerable<string[]> Comparison(IEnumerable<PaperRun> runs)
    {
        foreach (IGrouping<SolveMethod, PaperRun> seeds in runs.GroupBy(run => run.Options.Method))
        {
            foreach ((int index, ScoredRange range) in seeds.First().Example.Ranges.Index())
            {
                double[] errors = [.. seeds.Select(run => run.Errors[index])];
                yield return
                [
                    Names.Of(seeds.Key),
                    $"{Digits.Exact(range.After)} to {Digits.Exact(range.Until)}",
                    Digits.Scientific(PaperScore.Median(errors)),
                    Digits.Scientific(range.PaperError(seeds.Key)),
                    errors.Length > 1 ? $"{Digits.Scientific(errors.Min())} to {Digits.Scientific(errors.Max())}" : "",
                ];
            }
        }
    }

    public static string[] RunHeaders => ["Method", "Seed", "Backend", "Iterations", "Seconds", "Error", "Error bound"];

    public static string[] RunRow(PaperRun run) =>
    [
        Names.Of(run.Options.Method), Digits.Exact(run.Options.Seed), run.Summary.Backend, Digits.Exact(run.Summary.Iterations),
        Digits.General(run.Seconds, 3), Digits.Scientific(run.Errors[0]), ErrorDigits.Bound(run.Summary.ErrorBound!.Value),
    ];

    public void WriteTable(TextWriter writer)
    {
        foreach (IGrouping<int, PaperRun> example in runs.GroupBy(run => run.Example.Number))
        {
            bool severalSeeds = example.DistinctBy(run => run.Options.Seed).Count() > 1;
            var comparison = new TextTable(severalSeeds ? ComparisonHeaders : ComparisonHeaders[..^1]) { TextColumns = [0, 1] };
            foreach (string[] row in Comparison(example))
                comparison.Add(row);
            var details = new TextTable(RunHeaders) { TextColumns = [0, 2] };
            foreach (PaperRun run in example)
                details.Add(RunRow(run));

            writer.WriteLine($"Example {example.Key}: {example.First().Example.Title}");
            writer.WriteLine();
            comparison.WriteTo(writer);
            writer.WriteLine();
            details.WriteTo(writer);
            writer.WriteLine();
        }
        foreach (string note in Notes)
            writer.WriteParagraph(note, "- ");
    }

    /// <summary>A row for each run. Example 1's two further ranges have columns of their own.</summary>
    public void WriteCsv(CsvWriter csv)
    {
        csv.Row([.. Keys, "trainedError", "trainedPaperError", "extrapolatedError", "extrapolatedPaperError"]);
        foreach (PaperRun run in runs)
            csv.Row([.. Cells(run), .. Errors(run, 1), .. Errors(run, 2)]);
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartArray("runs");
        foreach (PaperRun run in runs)
        {
            json.WriteStartObject();
            json.Fields(Keys, Cells(run));
            json.Records(
                "ranges",
                ["from", "to", "error", "paperError"],
                run.Example.Ranges.Select<ScoredRange, object?[]>((range, i) => [range.After, range.Until, .. Errors(run, i)]));
            json.WriteEndObject();
        }
        json.WriteEndArray();
        json.Strings("notes", Notes);
    }

    private static object?[] Cells(PaperRun run) =>
    [
        run.Example.Number, Names.Of(run.Options.Method), run.Options.Seed, run.Summary.Backend, run.Summary.Iterations,
        run.Seconds, .. Errors(run, 0), run.Summary.ErrorBound, run.Summary.Status.Name(),
    ];

    /// <summary>Ours and the paper's over one range, if the example has it.</summary>
    private static object?[] Errors(PaperRun run, int range) =>
        range < run.Errors.Length ? [run.Errors[range], run.Example.Ranges[range].PaperError(run.Options.Method)] : [null, null];

    private static IEnumerable<string> NotesOn(PaperRun run)
    {
        string example = $"Example {run.Example.Number}";
        yield return "The error is the paper's: the mean over times of the Euclidean distance from the exact probabilities. "
            + "Ours is the median over the seeds, and the paper's is from a single run.";
        if (run.Example.Ranges[0].Until > run.Example.Horizon)
            yield return $"{example} is trained, and its bound holds, up to t = {Digits.Exact(run.Example.Horizon)}.";
        if (run.Options.Iterations is int iterations && iterations != run.Example.Iterations)
            yield return $"The paper trains {example} for {run.Example.Iterations} iterations, not {iterations}.";
        if (run.Options.Precision != Precision.Single)
            yield return "The paper trains in single precision, not double.";
        if (run.Summary.Status == SolveStatus.NotConverged)
        {
            yield return $"{example} diverged with {Names.Of(run.Options.Method)} and seed {run.Options.Seed}, "
                + "so the best network until then is scored.";
        }
        foreach (string note in run.Summary.Notes)
            yield return note;
    }
}
