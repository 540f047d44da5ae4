using System.Diagnostics;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Formats;
using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Measures.Selection;

namespace MssPinn.Reliability.Solving;

/// <summary>One solve of one model: checks the options, sets up what the measures work with, and makes the solution.</summary>
internal sealed class SolveJob
{
    private readonly long start = Stopwatch.GetTimestamp();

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
        Options = OptionCheck.Complete(options, model);
        var log = new SolveLog(isSample ? [] : ModelDoubts.Notes(model, Options.Horizon!.Value));
        Runner = new ChainRunner(Options, standIn ?? Options.Traits.Solve, log, progress, cancellation);
        var measures = new MeasureSelection(Options.Measures, log.Notes, Options.ResultKeys);
        foreach (MeasurePart part in Options.UnreadParts)
            measures.PassOver(MeasureSelection.NotAskedFor, part);
        Context = new SolveContext
        {
            Model = model,
            Horizon = Options.Horizon!.Value,
            Method = Options.Traits,
            Sampling = Options.ForSampling(),
            Measures = measures,
            Policy = new Policy(measures, Options.Traits, cancellation),
            Solver = Runner,
            Log = log,
            ReplaysJointChain = Options.StudyMethod is not null,
            Progress = progress,
            Cancellation = cancellation,
        };
    }

    public SolveOptions Options { get; }

    public SolveContext Context { get; }

    public ChainRunner Runner { get; }

    public double Seconds => Stopwatch.GetElapsedTime(start).TotalSeconds;

    public Solution Run() => new(this, Planner.Make(this).Run());
}
