using MssPinn.Cli.Design;
using MssPinn.Cli.Shell;
using MssPinn.Reliability;

namespace MssPinn.Cli.Commands;

internal sealed class OptimizeCommand() : CliCommand(
    "optimize",
    "The parameter values that make one result best, while others stay within limits.",
    [Vary, Minimize, Maximize, SubjectTo, ScanPoints, .. DesignInput.OfSolve])
{
    private const string Forms = "NAME=MIN:MAX, which may end in :whole";

    private static readonly ValueOption<DesignVariable[]?> Vary = new(
        "--vary",
        "NAME=MIN:MAX",
        "A parameter or constant to choose, and its limits; add :whole for whole numbers. Repeat it for up to about six.",
        texts => Array.ConvertAll(texts, VariableOf));

    private static readonly ValueOption<string?> Minimize =
        Define.Text("--minimize", "X", "What to make smallest: a result's key, as in the JSON result, or a parameter.");

    private static readonly ValueOption<string?> Maximize = Define.Text("--maximize", "X", "What to make largest.");

    private static readonly ValueOption<DesignConstraint[]?> SubjectTo = new(
        "--subject-to",
        "'X<=V'",
        "A limit to keep, 'X<=V' or 'X>=V', in quotes. Repeat it for several.",
        texts => Array.ConvertAll(texts, ConstraintOf));

    private static readonly ValueOption<int?> ScanPoints = Define.Integer(
        "--scan-points", "The size of the first scan. More points find narrower dips.", max: SweepAxis.MaxPoints);

    public override ExitCode Run(Invocation invocation)
    {
        var problem = new DesignProblem
        {
            Vary = invocation.Get(Vary) ?? throw new UsageException($"optimize needs --vary {Forms}."),
            Minimize = invocation.Get(Minimize) is string least ? ResultKeyText.Plain(least) : null,
            Maximize = invocation.Get(Maximize) is string most ? ResultKeyText.Plain(most) : null,
            SubjectTo = invocation.Get(SubjectTo) ?? [],
            ScanPoints = invocation.Get(ScanPoints),
        };
        DesignOptions options = invocation.DesignOptions();
        invocation.CheckOptionsOf(options.Solve.Method, isSeeded: true);
        Model model = invocation.LoadVaried([.. problem.Vary.Select(variable => (variable.Name, SomeValues(variable)))]);
        invocation.CheckOptionsOf(options.Solve.Method, model, isSeeded: true);
        RefuseSynonyms(model, [problem.Minimize, problem.Maximize, .. problem.SubjectTo.Select(constraint => constraint.Key)]);
        Optimum optimum = model.Optimize(problem, options, invocation.Progress, invocation.Cancellation);

        var result = new OptimumResult(optimum, options.Asked(), invocation.Cancellation);
        invocation.EmitDocument(
            table => OptimumTable.Write(table, result, invocation.Get(Shared.Measures) ?? []),
            optimum.WriteCsv,
            optimum.WriteJson);
        if (invocation.Get(Shared.Report) is string page)
            OptimumReport.Save(page, result, invocation);

        foreach (string note in invocation.Format == "csv" ? optimum.Notes : [])
            invocation.Tell($"note: {note}");
        if (!optimum.IsFeasible)
            invocation.Warn("no point was found that meets every constraint. The result is the nearest.");
        else if (optimum.Point.Status == SolveStatus.NotConverged)
            invocation.Warn("the solve at the best point did not converge. The notes say what to try.");
        else
            return ExitCode.Done;
        return ExitCode.NotConverged;
    }

    private static DesignVariable VariableOf(string text)
    {
        (string name, string[] parts) = DesignInput.Split(text, Forms);
        bool isWhole = parts is [_, _, string kind] && kind.Equals("whole", StringComparison.OrdinalIgnoreCase);
        return parts.Length == 2 || isWhole
            ? new(name, DesignInput.Number(name, parts[0]), DesignInput.Number(name, parts[1])) { IsWhole = isWhole }
            : throw DesignInput.NotOf(Forms, text);
    }

    /// <summary>Its limits and, in case the model takes no other, a whole number between them.</summary>
    private static IReadOnlyList<double> SomeValues(DesignVariable variable) =>
        [variable.Min, Math.Min(variable.Max, Math.Floor(variable.Min) + 1), variable.Max];

    private static DesignConstraint ConstraintOf(string text)
    {
        // The name of a state may hold such signs itself.
        int at = Math.Max(text.LastIndexOf("<=", StringComparison.Ordinal), text.LastIndexOf(">=", StringComparison.Ordinal));
        if (at < 0 || ResultKeyText.Plain(text[..at].Trim()) is not { Length: > 0 } key)
            throw new UsageException($"--subject-to takes 'X<=V' or 'X>=V', quoted against the shell, not '{text}'.");
        double limit = Define.Real($"--subject-to {key}", text[(at + 2)..].Trim(), "a number as its limit", _ => true);
        return text[at] == '<' ? DesignConstraint.AtMost(key, limit) : DesignConstraint.AtLeast(key, limit);
    }

    private static void RefuseSynonyms(Model model, string?[] keys)
    {
        foreach (string key in keys.OfType<string>().Except(model.Values.Keys))
        {
            if (MeasureTraits.Named(key) is null && MeasureSynonyms.Suggestion(key) is string suggestion)
                throw new UsageException($"there is no result or parameter '{key}'.{suggestion}");
        }
    }
}
