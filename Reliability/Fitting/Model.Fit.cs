using System.Diagnostics;
using MssPinn.Reliability.Fitting;
using MssPinn.Reliability.Fitting.Searching;

namespace MssPinn.Reliability;

public sealed partial class Model
{
    /// <summary>Estimates parameters by maximum likelihood. Their values in the model need not be near the truth.</summary>
    /// <param name="records">Inspections, complete histories or lifetimes.</param>
    /// <param name="options">What to estimate, and which rows give exact times.</param>
    /// <param name="progress">Told of each stage as it goes.</param>
    /// <param name="cancellationToken">Stops the fit.</param>
    /// <exception cref="ModelException">
    /// A row cannot be read or is impossible in this model, or the model cannot be fitted to this kind of records.
    /// </exception>
    /// <exception cref="OperationCanceledException">The fit was cancelled.</exception>
    public ModelFit Fit(
        Records records, FitOptions options, IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(records);
        ArgumentNullException.ThrowIfNull(options);
        long start = Stopwatch.GetTimestamp();
        progress?.Report(new("Reading the records", 0));
        var problem = new FitProblem(this, records, options, cancellationToken);
        var search = new Search(problem.Likelihood, problem.Stated, options.Threads ?? Environment.ProcessorCount, progress,
            cancellationToken);
        var diagnosis = new Diagnosis(search, progress);
        FitPredictions? predictions = null;
        if (options.Times.Count > 0)
        {
            progress?.Report(new("Predicting", 0));
            predictions = new Predictor(problem, diagnosis, cancellationToken).At(options.Times);
        }
        return new(problem, diagnosis, predictions) { Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds };
    }
}
