using System.CommandLine;
using MssPinn.Cli.Fitting;
using MssPinn.Cli.Output;
using MssPinn.Cli.Shell;
using MssPinn.Reliability;

namespace MssPinn.Cli.Commands;

internal sealed class FitCommand() : CliCommand(
    "fit",
    "Estimate a model's parameters from inspections, histories or lifetimes, by maximum likelihood.",
    [
        .. ModelInput.Symbols, RecordsFile, Estimated, Exact, SaveModel,
        Shared.Threads, Shared.Format, Shared.Output, Shared.Report,
    ])
{
    private static readonly Argument<string> RecordsFile = new("RECORDS")
    {
        Description = "A sheet (.csv, .tsv or .xlsx) with the columns id, time and state; or time, event and perhaps entry.",
    };

    private static readonly ValueOption<string[]?> Estimated =
        Define.List("--estimate", "A,B,...", "The parameters to estimate. The others keep their values.", name => name);

    private static readonly ValueOption<string[]?> Exact = Define.List(
        "--exact", "STATES|all", "The states whose rows give the very time of entry; all, if every transition was recorded.",
        name => name);

    private static readonly ValueOption<string?> SaveModel = Define.Text(
        "--save-model", Define.OutputFile, "Also write the model with the fitted values and their uncertainty.");

    public override ExitCode Run(Invocation invocation)
    {
        string[] exact = invocation.Get(Exact) ?? [];
        bool isComplete = exact is [string only] && only.Equals("all", StringComparison.OrdinalIgnoreCase);
        var options = new FitOptions
        {
            Estimate = invocation.Get(Estimated) ?? [],
            Exact = isComplete ? [] : exact,
            CompleteHistories = isComplete,
            Threads = invocation.Get(Shared.Threads),
        };
        Model model = invocation.LoadModel();
        var records = Records.Load(invocation.Get(RecordsFile), invocation.LoadOptions(), invocation.Cancellation);
        ModelFit fit = model.Fit(records, options, invocation.Progress, invocation.Cancellation);

        var result = new FitResult(fit, model, records);
        invocation.EmitDocument(
            table => FitTable.Write(table, result), fit.WriteCsv, json => fit.WriteJsonWith(result.Notes, json));
        if (invocation.Get(Shared.Report) is string page)
            FitReport.Save(page, result, invocation);

        string[] warnings = [.. fit.Warnings];
        if (invocation.Get(SaveModel) is string path)
        {
            AtomicFile.Write(path, fit.WriteModel);
            warnings = [.. warnings, .. fit.MarkedModelWarnings.Select(Flags.Resolve)];
        }
        foreach (string note in invocation.Format == "csv" ? result.Notes.Except(warnings) : [])
            invocation.Tell($"note: {note}");
        foreach (string warning in warnings)
            invocation.Warn(warning);
        return fit.Status == SolveStatus.Converged ? ExitCode.Done : ExitCode.NotConverged;
    }
}
