using System.CommandLine;
using MssPinn.Cli.Shell;
using MssPinn.Cli.Studies;
using MssPinn.Reliability;

namespace MssPinn.Cli.Commands;

internal sealed class StudyCommand() : CliCommand(
    "study",
    "Uncertainty and sensitivity over the uncertain parameters of a model, or of a saved study.",
    [
        Shared.Horizon, Shared.At, Shared.Points,
        Shared.Measures.Described("Only these, of availability, unavailability, reliability, unreliability, expectedPerformance, "
            + "expectedDeficiency, failureFrequency, meanAvailability, meanUnavailability, expectedFailures, mttf and "
            + "rewards. A key such as rewards.cost.presentValue names one result."),
        StudyInput.Target, StudyInput.Sensitivity, StudyInput.Range, .. ModelInput.Symbols, StudyInput.Method,
        Shared.Samples.Described("The number of sets of parameter values; 4096 by default."),
        Shared.Tolerance.Described("The largest error of a probability to accept, from the networks or from each solve."),
        Shared.Iterations, Shared.Seed, Shared.Threads, Shared.Backend, Shared.Kernels, Shared.Precision, Shared.Checkpoint,
        Shared.Format, Shared.Output, Shared.Report, Shared.Save,
    ])
{
    public override ExitCode Run(Invocation invocation)
    {
        StudyTarget[] targets = [.. (invocation.Get(StudyInput.Target) ?? []).Distinct()];
        Study study = SavedNetworks.IsSavedFile(invocation.Get(Shared.Model))
            ? OfSaved(invocation, targets)
            : OfModel(invocation, targets);
        foreach (StudyTarget lacking in targets.Where(target => study.Find(target.Key) is null))
            invocation.Warn($"the target for {lacking.Key} is left out, as is that measure. The notes say why.");

        // The networks are the dearest part, so they are saved before anything else can fail.
        if (invocation.Get(Shared.Save) is string path)
            study.Networks!.Save(path);
        var result = new StudyResult(study, [.. targets.Where(target => study.Find(target.Key) is not null)]);
        invocation.EmitDocument(
            table => StudyTable.Write(table, result),
            csv => study.WriteCsv(csv, result.Targets),
            json => study.WriteJsonWith(result.Notes, json, result.Targets));
        if (invocation.Get(Shared.Report) is string page)
            StudyReport.Save(page, result, invocation);

        foreach (string note in invocation.Format == "csv" ? result.Notes : [])
            invocation.Tell($"note: {note}");
        if (study.Status != SolveStatus.NotConverged)
            return ExitCode.Done;
        invocation.Warn($"do not rely on this study. {result.Notes[0]}");
        return ExitCode.NotConverged;
    }

    private static Study OfModel(Invocation invocation, StudyTarget[] targets)
    {
        MethodTraits? method = invocation.Get(StudyInput.Method) is string name ? MethodTraits.Named(name) : null;

        // Only networks can be saved, so --save settles what would be chosen.
        bool saves = invocation.Has(Shared.Save);
        method = saves && method?.Method == SolveMethod.Auto ? null : method;
        CheckOptionsOf(invocation, method);

        // A budget of iterations is one of training, unless a method says otherwise.
        bool isOpen = !saves && !invocation.Has(StudyInput.Method);
        Model model = invocation.LoadModel(invocation.LoadOptions() with { Ranges = invocation.Get(StudyInput.Range) ?? [] });
        StudyOptions options = Questions(invocation, invocation.Horizon(model), targets, model.IsTimeless) with
        {
            Horizon = invocation.Get(Shared.Horizon),
            Method = isOpen && !invocation.Has(Shared.Iterations) ? SolveMethod.Auto : method?.Method,
            FallsBackToSolves = isOpen,
            Tolerance = invocation.Get(Shared.Tolerance),
            Iterations = invocation.Get(Shared.Iterations),
            Precision = invocation.Precision(),
            Backend = invocation.Backend(),
            Checkpoint = invocation.Get(Shared.Checkpoint),
        };
        return model.Study(options, invocation.Progress, invocation.Cancellation);
    }

    private static Study OfSaved(Invocation invocation, StudyTarget[] targets)
    {
        Option[] ofTraining =
        [
            Shared.Horizon, StudyInput.Range, .. ModelInput.Symbols.OfType<Option>(), StudyInput.Method, Shared.Tolerance,
            Shared.Iterations, Shared.Backend, Shared.Kernels, Shared.Precision, Shared.Checkpoint, Shared.Save,
        ];
        foreach (Option option in ofTraining)
            invocation.Refuse(option, "does not apply to a saved study, whose model and networks are settled");
        var saved = ParametricSolution.Load(invocation.Get(Shared.Model));
        return saved.Study(Questions(invocation, saved.Horizon, targets), invocation.Progress, invocation.Cancellation);
    }

    private static StudyOptions Questions(
        Invocation invocation, double horizon, StudyTarget[] targets, bool isTimeless = false) => new()
        {
            Times = invocation.Times(horizon, isTimeless),
            Measures = invocation.Measures()?.Union(targets.Select(target => target.Measure)).ToArray(),
            ResultKeys = invocation.Get(Shared.Measures)?.Union(targets.Select(target => target.Key)).ToArray(),
            SensitivityKey = invocation.Get(StudyInput.Sensitivity) ?? targets.FirstOrDefault()?.Key,
            Samples = invocation.Get(Shared.Samples),
            Seed = invocation.Get(Shared.Seed) ?? 1,
            Threads = invocation.Get(Shared.Threads),
        };

    private static void CheckOptionsOf(Invocation invocation, MethodTraits? method)
    {
        string name = method?.Name ?? StudyInput.NetworkMethod;
        if (method is { Trains: true })
            return;
        invocation.RefuseTrainerOptions(name);
        if (method is not null)
            invocation.Refuse(Shared.Save, $"is for the methods that train networks; {name} solves each sample afresh");
        if (method is { HasNetwork: false })
            invocation.Refuse(Shared.Iterations, $"is for the neural methods; {name} has no budget of iterations");
        if (method is { Simulates: true })
            invocation.Refuse(Shared.Tolerance, "does not apply to monte-carlo");
    }
}
