using MssPinn.Cli.Devices;
using MssPinn.Cli.Shell;
using MssPinn.Engine;
using MssPinn.Reliability;
using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Methods.Training;
using MssPinn.Reliability.Systems;
using MssPinn.Reliability.Systems.Dependence;

namespace MssPinn.Cli.Commands;

internal sealed class CheckGradientsCommand() : CliCommand(
    "check-gradients",
    "Check a backend's gradients for a model's tasks against independent ones.",
    [
        .. ModelInput.Symbols,
        Shared.Horizon,
        Shared.Backend.Described("The backend to check: auto (the default), simd, cuda, opencl or ilgpu-cpu."),
        Shared.Kernels.Described("Variants of a device's kernels to check: tiled-product, group-gram or both."),
        Shared.Precision.Described("Check only this precision. By default both."),
        Shared.Tolerance.Described("The largest relative error that passes; 1e-4 in single and 1e-7 in double by default."),
        Shared.Seed.Described("Chooses the weights to check at; 1 by default."),
        Shared.Format,
        Shared.Output,
    ])
{
    /// <summary>A model with a periodic event has the same tasks over and over.</summary>
    private const int MostGroupStates = 10_000;
    private const int MostPhases = 4;

    public override ExitCode Run(Invocation invocation)
    {
        Model model = invocation.LoadModel();
        var notes = new List<string>();
        List<(string Component, int Phase, Tape Tape)> tapes = Tapes(model, invocation.Horizon(model), notes);
        Precision[] precisions =
            invocation.Has(Shared.Precision) ? [invocation.Precision()] : [Precision.Single, Precision.Double];
        var options = new GradientCheckOptions
        {
            Backend = invocation.Backend(),
            Seed = invocation.Get(Shared.Seed) ?? 1,
            Tolerance = invocation.Get(Shared.Tolerance),
        };

        var checks = new List<CheckedTape>();
        foreach (Precision precision in precisions)
        {
            foreach ((string component, int phase, Tape tape) in tapes)
            {
                double done = (double)checks.Count / (precisions.Length * tapes.Count);
                invocation.Progress?.Report(new SolveProgress("Checking", done));
                GradientReport report = GradientCheck.Of(tape, options with { Precision = precision }, invocation.Cancellation);
                checks.Add(new CheckedTape(component, phase, precision, report));
            }
        }

        var output = new GradientOutput(options.Backend.Name, checks, notes);
        invocation.Emit(output.WriteTable, output.WriteCsv, output.WriteJson);
        if (output.Passed)
            return ExitCode.Done;
        invocation.Tell($"error: the gradients of {options.Backend.Name} do not match.");
        return ExitCode.Failed;
    }

    /// <summary>The tapes that pcgrad and adam train for the components' probabilities.</summary>
    private static List<(string Component, int Phase, Tape Tape)> Tapes(Model model, double horizon, List<string> notes)
    {
        var tapes = new List<(string, int, Tape)>();
        string? obstacle = null;
        List<ComponentGroup> groups =
            (model.HasDependence ? GroupChains.TryBuild(new(model), horizon, MostGroupStates, out obstacle, default) : [])
            ?? throw model.Location.Error($"there are no tasks to check, since {obstacle}.");
        var plant = new Plant(model, mergesComponents: false, groups);
        foreach (Unit component in plant.Units)
        {
            Chain chain = plant.Chains[component.Chain];
            if (chain.StateCount > NetworkSolver.MaxStates)
            {
                throw model.Location.Error(
                    $"pcgrad and adam train chains of up to {NetworkSolver.MaxStates} states, "
                    + $"so one of {chain.StateCount} has no tasks to check.");
            }

            IReadOnlyList<Phase> phases = chain.TrainingPhases(horizon);
            foreach ((int index, Phase phase) in phases.Take(MostPhases).Index())
                tapes.Add((component.Name, index + 1, PhaseTape.FirstOf(phase, chain.Initial)));
            if (phases.Count > MostPhases)
                notes.Add($"Of the {phases.Count} phases of '{component.Name}', the first {MostPhases} are checked.");
        }
        return tapes;
    }
}
