using System.Diagnostics;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Formats;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Cuts;
using MssPinn.Reliability.Measures.MonteCarlo.Rare;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Solving.Running;
using MssPinn.Reliability.Solving.Settings;

namespace MssPinn.Reliability.Solving;

/// <summary>One solve of one model: checks the options, sets up what the measures work with, and makes the solution.</summary>
internal sealed class SolveJob
{
    private readonly bool isSample;
    private long start = Stopwatch.GetTimestamp();

    /// <param name="model">What to solve.</param>
    /// <param name="options">As the caller gave them.</param>
    /// <param name="standIn">Answers for each chain in place of the options' method, as saved networks do.</param>
    /// <param name="progress">Told of each stage.</param>
    /// <param name="cancellation">Stops the solve.</param>
    /// <param name="isSample">Whether it is one of a study's many solves, whose doubts about the model nobody reads.</param>
    /// <exception cref="ModelException">An option is out of range.</exception>
    public SolveJob(
        Model model, SolveOptions options, Func<ChainProblem, Trajectory>? standIn, IProgress<SolveProgress>? progress,
        CancellationToken cancellation, bool isSample = false)
    {
        cancellation.ThrowIfCancellationRequested();
        this.isSample = isSample;
        Options = OptionCheck.Complete(options, model);
        var log = new SolveLog(isSample ? [] : ModelDoubts.Notes(model, Options.Horizon!.Value));
        Runner = new ChainRunner(Options, standIn ?? Options.Traits.Solve, log, progress, cancellation)
        {
            SkipsStillChains = model.TopEvent is not null,
        };
        var measures = new MeasureSelection(Options.Measures, log.Notes, Options.ResultKeys)
        {
            // A plant with no dependence is simulated only on request, so that by default it is as quick as it is exact.
            IsSimulatedIfLacking = Options.Traits.IsGuided
                || (MaySimulate && (Options.Measures is not null || Options.RelativeError is not null || model.HasDependence)),
        };
        if (Options.Only is not null)
            measures.SetAside(MeasureSelection.NotAskedFor, [.. MeasureNames.All.Except(Options.Only)]);
        if (Options.PassedOver is var (reason, unwanted))
            measures.PassOver(reason, unwanted);
        foreach (MeasurePart part in Options.UnreadParts)
            measures.PassOver(MeasureSelection.NotAskedFor, part);
        TreeDefaults.Select(model, Options, measures);
        Context = new SolveContext
        {
            Model = model,
            Horizon = Options.Horizon!.Value,
            Method = Options.Traits,
            Sampling = Options.ForSampling(model),
            Measures = measures,
            Policy = new Policy(measures, Options.Traits, cancellation),
            Solver = Runner,
            Log = log,
            ReplaysJointChain = Options.StudyMethod is not null,
            Progress = progress,
            Cancellation = cancellation,
        };
    }

    public readonly SolveOptions Options;

    public readonly SolveContext Context;

    public readonly ChainRunner Runner;

    public double Seconds => Stopwatch.GetElapsedTime(start).TotalSeconds;

    private bool MaySimulate => Options is { Method: SolveMethod.Auto, MaySimulate: true };

    public Solution Run()
    {
        if (MaySimulate && Context.Model.Components[0].Unexplored is { } unexplored)
            return Simulate(unexplored.Reason, null);
        Plan plan = SimulationPlanner.Applies(Context) ? SimulationPlanner.Make(Context) : Planner.Make(this);
        if (plan.Obstacle is string obstacle)
            return MaySimulate ? Simulate(obstacle, null) : throw Context.Model.Location.Error($"{obstacle}.");
        if (SimulationPlanner.Applies(Context))
            CutSetAnalysis.AddStep(plan, Context, plant: null);
        Findings findings = plan.Run();
        if (MaySimulate && Context.Measures.Simulable.FindAll(RareAnalysis.Gives) is [Measure first, ..])
        {
            Context.Log.Note(
                $"For {first.Name()}, use {Mention.Measure(first)}: it is simulated if need be, however rare failures are.");
        }
        return new(this, findings, Context.Measures.ToSimulate is var (reason, measures) ? Simulate(reason, measures) : null);
    }

    /// <summary>Simulates some of the measures, or all, for want of an exact route.</summary>
    private Solution Simulate(string obstacle, Measure[]? measures)
    {
        SolveOptions options = Options.AsLastResort(measures);
        SolveJob job = Inner(options);
        if (!Options.Traits.IsGuided && SimulationPlanner.NeedsGuide(job.Context))
            job = Inner(options with { Method = SolveMethod.ImportanceSampling });
        string which = measures is null ? "" : $" for {string.Join(", ", measures.Select(measure => measure.Name()))}";
        string kind = Options.Traits.IsGuided ? "from plain simulation" : "simulated estimates with 95% intervals";
        job.Context.Log.Note($"The results{which} are {kind}, since {obstacle.Split(';')[0]}.");
        if (job.Options.Traits.IsGuided)
            job.Context.Log.Note("Failures are too rare for plain simulation, so importance sampling estimates them.");
        return job.Run();
    }

    private SolveJob Inner(SolveOptions options) =>
        new(Context.Model, options, null, Context.Progress, Context.Cancellation, isSample) { start = start };
}
