using System.Diagnostics;
using MssPinn.Reliability.Studies;
using MssPinn.Reliability.Studies.Networks;
using MssPinn.Reliability.Studies.Queries;
using MssPinn.Reliability.Studies.Sampling;
using MssPinn.Reliability.Studies.Scope;

namespace MssPinn.Reliability;

public sealed partial class Model
{
    /// <summary>
    /// Trains networks that answer for any time and any values of the uncertain parameters, and validates them.
    /// </summary>
    /// <param name="options">How to train; the defaults if null.</param>
    /// <param name="progress">Told of each stage as it goes.</param>
    /// <param name="cancellationToken">Stops the training.</param>
    /// <exception cref="ModelException">
    /// An option is out of range, no parameter is uncertain, a rate is not valid within the ranges, or networks cannot
    /// serve the model.
    /// </exception>
    /// <exception cref="OperationCanceledException">Training was cancelled.</exception>
    public ParametricSolution SolveParametric(
        StudyOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        long start = Stopwatch.GetTimestamp();
        options ??= new();
        var scope = new StudyScope(this, options.Method == SolveMethod.Auto ? options with { Method = null } : options);
        if (!scope.Options.TrainsNetworks)
            throw new ModelException($"the method {scope.Options.Method} trains no network over the parameters.");
        var effort = new Effort(options.ThreadCount, progress, cancellationToken);
        return Train(NetworkPlan.For(scope, cancellationToken), effort, start);
    }

    /// <summary>Finds how uncertain the measures are, and which parameters make them so.</summary>
    /// <param name="options">The method, the times and the rest; the defaults if null.</param>
    /// <param name="progress">Told of each stage as it goes.</param>
    /// <param name="cancellationToken">Stops the study.</param>
    /// <exception cref="ModelException">As for <see cref="SolveParametric"/>.</exception>
    /// <exception cref="OperationCanceledException">The study was cancelled.</exception>
    public Study Study(
        StudyOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        options ??= new();
        if (options.Method == SolveMethod.ImportanceSampling)
        {
            throw new ModelException($"a study does not take {Mention.ImportanceSampling}, which would train a guide for each of "
                + "its many samples; sweep the parameter instead.");
        }
        var effort = new Effort(options.ThreadCount, progress, cancellationToken);
        if (SimulatedStudy.Of(this, options, cancellationToken) is SimulatedStudy simulated)
        {
            options = options with { Method = options.Method ?? SolveMethod.Auto, Samples = simulated.Samples };
            return new StudyRun(new StudyScope(this, options), effort).BySolves(simulated: simulated);
        }
        bool mayChoose = options is { Method: SolveMethod.Auto, Iterations: null } or { Method: null, FallsBackToSolves: true };
        if (mayChoose)
            return StudyByChoice(options, effort);
        return options.TrainsNetworks
            ? StudyOn(SolveParametric(options, progress, cancellationToken), effort)
            : new StudyRun(new StudyScope(this, options), effort).BySolves();
    }

    private Study StudyByChoice(StudyOptions options, Effort effort)
    {
        long start = Stopwatch.GetTimestamp();
        (NetworkPlan? plan, string? reason) = StudyChoice.For(this, options, effort.Cancellation);
        if (reason is null)
        {
            Study trained = StudyOn(Train(plan!, effort, start), effort);
            if (options.Method is null || trained.Status != SolveStatus.NotConverged)
                return trained;
            reason = "the networks that were trained for it were not accurate enough";
        }
        var scope = new StudyScope(this, options with { Method = SolveMethod.Auto });
        Study solved = new StudyRun(scope, effort).BySolves(reason, plan?.Measures);
        return solved with { Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds };
    }

    private static ParametricSolution Train(NetworkPlan plan, Effort effort, long start)
    {
        StudyScope scope = plan.Scope;
        StudyRun.Check(scope, plan.Measures);
        var training = new NetworkTraining(plan, effort.Progress, effort.Cancellation);
        var networks = new TrainedNetworks(plan, training.Run());
        return new ParametricSolution(networks, new Validator(networks, effort).Run(scope.Times, scope.Options.Seed))
        {
            Iterations = training.Iterations,
            Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds,
        };
    }

    private static Study StudyOn(ParametricSolution solution, Effort effort)
    {
        Study study = new StudyRun(solution.Scope, effort).OnNetworks(solution);
        return study with { Seconds = solution.Seconds + study.Seconds };
    }
}
