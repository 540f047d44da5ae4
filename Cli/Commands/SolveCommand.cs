using System.CommandLine;
using MssPinn.Cli.Results;
using MssPinn.Cli.Shell;
using MssPinn.Reliability;

namespace MssPinn.Cli.Commands;

internal sealed class SolveCommand() : CliCommand(
    "solve",
    "State probabilities and reliability measures over time.",
    [
        Shared.Horizon, .. SolutionOutput.Questions, .. PropertyInput.Symbols, .. ModelInput.Symbols,
        Shared.Method, Shared.Tolerance, Shared.Iterations, Shared.Samples, Shared.RelativeError, Shared.Seed, Shared.Threads,
        Shared.Backend, Shared.Kernels, Shared.Precision, Shared.Format, Shared.Output, Shared.Report, Shared.Save,
        Shared.Checkpoint,
    ])
{
    public override ExitCode Run(Invocation invocation)
    {
        SolveOptions options = invocation.SolveOptions();
        invocation.CheckOptionsOf(options.Method);
        PropertySet? properties = invocation.Properties();
        Model model = invocation.LoadModel(invocation.LoadOptions() with { Properties = properties });
        invocation.CheckOptionsOf(options.Method, model);
        if (properties is not null && !AsksForMeasures(invocation, model))
        {
            invocation.Refuse(Shared.Check, "compares measures; check a property by asking it again with another --method");
            if (invocation.Has(Shared.Up) || invocation.Has(Shared.Down))
                invocation.Warn("--up and --down play no part in properties. With --horizon, the usual measures are given too.");
            return PropertyOutput.Emit(invocation, Answer(invocation, model, properties, options));
        }

        SolveOptions prepared = SolutionOutput.Prepare(invocation, model, options);
        PropertyResults? answers = properties is null ? null : Answer(invocation, model, properties, options);
        Solution solution = model.Solve(prepared, invocation.Progress, invocation.Cancellation);
        if (invocation.Get(Shared.Save) is string path)
            solution.Save(path);
        return SolutionOutput.Emit(invocation, solution, answers);
    }

    // Properties are questions of their own, so the usual ones are answered beside them only if an option is about those.
    private static bool AsksForMeasures(Invocation invocation, Model model)
    {
        Option[] ofMeasures =
            [Shared.Horizon, Shared.At, Shared.Points, Shared.Measures, SolutionOutput.Sil, SolutionOutput.Level, Shared.Save];
        return Array.Exists(ofMeasures, invocation.Has)
            || (model.Horizon is not null && Array.Exists<Option>([Shared.Up, Shared.Down, Shared.Check], invocation.Has));
    }

    private static PropertyResults Answer(Invocation invocation, Model model, PropertySet properties, SolveOptions options) =>
        model.Answer(properties, options, invocation.Progress, invocation.Cancellation).ResolveMentions(Flags.Resolve);
}
