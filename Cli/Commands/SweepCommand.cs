using MssPinn.Cli.Design;
using MssPinn.Cli.Shell;
using MssPinn.Reliability;
using static System.FormattableString;

namespace MssPinn.Cli.Commands;

internal sealed class SweepCommand() : CliCommand(
    "sweep", "The measures at every point of a grid of parameter values.", [Vary, .. DesignInput.OfSolve])
{
    private const string Forms = "NAME=A,B,C or NAME=FROM:TO:COUNT, which may end in :log";

    private static readonly ValueOption<SweepAxis[]?> Vary = new(
        "--vary",
        "NAME=VALUES",
        "A parameter or constant and its values: A,B,C or FROM:TO:COUNT[:log]. Repeat it for a grid; the last varies fastest.",
        texts => Array.ConvertAll(texts, AxisOf));

    public override ExitCode Run(Invocation invocation)
    {
        SweepAxis[] grid = invocation.Get(Vary) ?? throw new UsageException($"sweep needs --vary {Forms}.");
        DesignOptions options = invocation.DesignOptions();
        invocation.CheckOptionsOf(options.Solve.Method);
        Model model = invocation.LoadVaried([.. grid.Select(axis => (axis.Name, axis.Values))]);
        invocation.CheckOptionsOf(options.Solve.Method, model);
        Sweep sweep = model.Sweep(grid, options, invocation.Progress, invocation.Cancellation);
        if (sweep.FailedCount == sweep.Rows.Count)
            throw new UsageException($"no point can be solved. At the first: {sweep.Rows[0].Failure}");

        var result = new SweepResult(sweep, options.Asked(), invocation.Get(Shared.Measures));
        invocation.EmitDocument(table => SweepTable.Write(table, result), sweep.WriteCsv, sweep.WriteJson);
        if (invocation.Get(Shared.Report) is string page)
            SweepReport.Save(page, result, invocation);

        foreach (string note in invocation.Format == "csv" ? sweep.Notes : [])
            invocation.Tell($"note: {note}");
        if (sweep.FailedCount > 0)
            invocation.Warn(Invariant($"{sweep.FailedCount:N0} of the {sweep.Rows.Count:N0} points failed, and are marked."));
        if (sweep.Status != SolveStatus.NotConverged)
            return ExitCode.Done;
        invocation.Warn("some solves did not converge, and are marked. The notes say what to try.");
        return ExitCode.NotConverged;
    }

    private static SweepAxis AxisOf(string text)
    {
        (string name, string[] parts) = DesignInput.Split(text, Forms);
        double Number(string part) => DesignInput.Number(name, part);
        int Count(string part) => Define.WholeNumber($"the count in --vary {name}", part, max: SweepAxis.MaxPoints);

        return parts switch
        {
            [string list] => new SweepAxis(name, list.Split(',', StringSplitOptions.TrimEntries).Select(Number)),
            [string from, string to, string count] => SweepAxis.Linear(name, Number(from), Number(to), Count(count)),
            [string from, string to, string count, string scale] when scale.Equals("log", StringComparison.OrdinalIgnoreCase) =>
                SweepAxis.Logarithmic(name, Number(from), Number(to), Count(count)),
            _ => throw DesignInput.NotOf(Forms, text),
        };
    }
}
