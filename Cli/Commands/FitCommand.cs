using System.CommandLine;
using System.Globalization;
using MssPinn.Cli.Fitting;
using MssPinn.Cli.Shell;
using MssPinn.Reliability;

namespace MssPinn.Cli.Commands;

internal sealed class FitCommand() : CliCommand(
    "fit",
    "Estimate a model's parameters from inspections, histories or lifetimes, by maximum likelihood.",
    [
        .. ModelInput.Symbols, RecordsFile, Estimated, Exact, Columns, AsOf, At, SaveModel,
        Shared.Threads, Shared.Format, Shared.Output, Shared.Report,
    ])
{
    private static readonly Argument<string> RecordsFile = new("RECORDS")
    {
        Description = "A sheet (.csv, .tsv or .xlsx) with the columns id, time and state; time and event; or from and to.",
    };

    private static readonly ValueOption<string[]?> Estimated =
        Define.List("--estimate", "A,B,...", "The parameters to estimate. The others keep their values.", name => name);

    private static readonly ValueOption<string[]?> Exact = Define.List(
        "--exact", "STATES|all", "The states whose rows give the very time of entry; all, if every transition was recorded.",
        name => name);

    private static readonly ValueOption<Dictionary<ColumnRole, string?>?> Columns = new(
        "--column", "ROLE=HEADING",
        $"Which column has a role: {string.Join(", ", FitResult.RoleNames)}. With no heading, none has. Repeatable.",
        ReadColumns);

    private static readonly ValueOption<DateTime?> AsOf = new(
        "--as-of", "DATE", "When watching ended, for units with no end date.",
        texts => ReadDate(Define.Single("--as-of", texts)));

    private static readonly ValueOption<double[]?> At =
        Shared.At.Described("Also predict the reliability at these times, the B10 life and the MTTF, with their intervals.");

    private static readonly ValueOption<string?> SaveModel = Define.Text(
        "--save-model", Define.OutputFile, "Also write the model with the fitted values, their uncertainty and correlations.");

    public override ExitCode Run(Invocation invocation)
    {
        string[] exact = invocation.Get(Exact) ?? [];
        bool isComplete = exact is [string only] && only.Equals("all", StringComparison.OrdinalIgnoreCase);
        var options = new FitOptions
        {
            Estimate = invocation.Get(Estimated) ?? [],
            Exact = isComplete ? [] : exact,
            CompleteHistories = isComplete,
            Columns = invocation.Get(Columns) ?? [],
            AsOf = invocation.Get(AsOf),
            Times = invocation.Get(At) ?? [],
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

        string[] warnings = [.. result.Warnings];
        if (invocation.Get(SaveModel) is string path)
        {
            AtomicFile.Write(path, fit.WriteModel);
            warnings = [.. warnings, .. fit.MarkedModelWarnings.Select(Flags.Resolve)];
        }
        if (invocation.Format == "csv")
            invocation.Tell($"note: {result.ColumnsInALine}");
        foreach (string note in invocation.Format == "csv" ? result.Notes.Except(warnings) : [])
            invocation.Tell($"note: {note}");
        foreach (string warning in warnings)
            invocation.Warn(warning);
        return fit.Status == SolveStatus.Converged ? ExitCode.Done : ExitCode.NotConverged;
    }

    private static Dictionary<ColumnRole, string?> ReadColumns(string[] texts)
    {
        var columns = new Dictionary<ColumnRole, string?>();
        foreach (string text in texts)
        {
            string[] parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
            string role = Define.Word("--column", parts[0], FitResult.RoleNames);
            if (!columns.TryAdd(Enum.Parse<ColumnRole>(role, ignoreCase: true), parts.ElementAtOrDefault(1)))
                throw new UsageException($"--column names '{role}' twice; give it once.");
        }
        return columns;
    }

    private static DateTime ReadDate(string text)
    {
        string[] forms = ["yyyy-M-d", "yyyy-M-d H:mm", "yyyy-M-d H:mm:ss", "yyyy-M-dTH:mm", "yyyy-M-dTH:mm:ss", "d MMM yyyy"];
        return DateTime.TryParseExact(text, forms, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date)
            ? date
            : throw new UsageException($"--as-of takes a date such as 2024-03-01 or '2024-03-01 14:30', not '{text}'.");
    }
}
