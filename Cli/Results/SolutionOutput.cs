using System.CommandLine;
using MssPinn.Cli.Reports;
using MssPinn.Cli.Shell;
using MssPinn.Reliability;

namespace MssPinn.Cli.Results;

/// <summary>All that follows a solve, for any command that ends with a <see cref="Solution"/>.</summary>
internal static class SolutionOutput
{
    public static readonly Option<bool> Sil =
        Define.Flag("--sil", "Take the model as a safety function, and give the IEC 61508 bands of its PFDavg and PFH.");

    public static readonly ValueOption<double?> Level = Define.Number(
        "--reliability-level",
        "R",
        "Also give the time at which reliability falls to R. The B10 life, for 0.9, is given anyway.",
        "a number above 0 and below 1",
        x => x is > 0 and < 1);

    public static readonly ValueOption<int?> CutSets = Define.Integer(
        "--cut-sets", "Give the minimal cut sets, and list the N likeliest. A fault tree lists 20 by default.", 0, 1_000_000);

    /// <summary>The options that say what to report.</summary>
    public static Symbol[] Questions => [Shared.At, Shared.Points, Shared.Measures, Sil, Level, CutSets, Shared.Check];

    /// <summary>Adds to a solve's options the times and measures that <see cref="Emit"/> will ask for.</summary>
    public static SolveOptions Prepare(Invocation invocation, Model model, SolveOptions options)
    {
        double horizon = options.Horizon ?? invocation.Horizon(model);
        double[] times = [.. invocation.Times(horizon, model.IsTimeless), horizon];

        // A simulation would replay its histories for each time that it was not told of.
        bool maySimulate = MethodTraits.Of(options.Method).Simulates
            || model.HasDependence || !model.IsExplored || options.RelativeError is not null;
        if (maySimulate && invocation.Has(Shared.Report))
            times = [.. times, .. PlotTimes.Of(model, horizon)];
        List<Measure>? measures = options.Measures is null ? null : [.. options.Measures];
        if (invocation.Has(Sil) || measures?.Remove(Measure.Sil) == true)
            measures?.Add(Measure.MeanUnavailability);
        if (invocation.Has(Sil))
            measures?.Add(Measure.ExpectedFailures);
        if (invocation.Has(Level))
            measures?.Add(Measure.Reliability);
        return options with { Times = times, Measures = measures, CutSets = invocation.Get(CutSets) };
    }

    /// <summary>Writes the result, and whatever else the command line asks for.</summary>
    public static ExitCode Emit(Invocation invocation, Solution solution, PropertyResults? properties = null)
    {
        var asked = new ResultOptions
        {
            Times = invocation.Times(solution.Horizon, solution.Model.IsTimeless),
            Measures = invocation.Measures(),
            Sil = invocation.Has(Sil),
            ReliabilityLevel = invocation.Get(Level),
            CutSets = invocation.Get(CutSets),
            Check = invocation.Has(Shared.Check) ? solution.Check(invocation.Progress, invocation.Cancellation) : null,
            Properties = properties,
            ResolveMentions = Flags.Resolve,
        };
        ResultSet results = solution.Results(asked);
        invocation.EmitDocument(
            table => ResultTable.Write(
                table, new SolveResult(results, asked, invocation.Cancellation), invocation.Get(Shared.Measures) ?? []),
            csv => results.WriteCsv(csv, invocation.Cancellation),
            json => results.WriteJson(json, invocation.Cancellation));
        if (invocation.Get(Shared.Report) is string page)
            SolveReport.Save(page, new SolveResult(results, asked, invocation.Cancellation), invocation);

        foreach (string note in invocation.Format == "csv" ? results.Notes : [])
            invocation.Tell($"note: {note}");
        ExitCode ofProperties = properties is null ? ExitCode.Done : PropertyOutput.Conclude(invocation, properties);
        if (asked.Check is { Failed: true } check)
        {
            invocation.Tell($"error: {Labels.Failure(check)}");
            return ExitCode.Failed;
        }
        if (solution.Status != SolveStatus.NotConverged)
            return ofProperties;
        invocation.Warn("the solve did not converge. The notes say what to try.");
        return ofProperties == ExitCode.BadInput ? ofProperties : ExitCode.NotConverged;
    }
}
