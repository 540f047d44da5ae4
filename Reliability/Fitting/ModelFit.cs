using MssPinn.Engine.Autodiff;
using MssPinn.Reliability.Fitting;
using MssPinn.Reliability.Fitting.Likelihoods;
using MssPinn.Reliability.Fitting.Reading;
using MssPinn.Reliability.Fitting.Searching;

namespace MssPinn.Reliability;

/// <summary>What the rows of some records were taken to be.</summary>
public enum RecordKind
{
    /// <summary>A unit's state at some times, with any number of changes unseen between them.</summary>
    Inspections,

    /// <summary>Every transition, at its time.</summary>
    Histories,

    /// <summary>The time of each unit's first failure, or a time at which it was still working.</summary>
    Lifetimes,
}

/// <summary>How often a unit's row of one state was followed by a row of another, or of the same.</summary>
/// <param name="From">The earlier state, or several between bars. A lifetime goes from "up" to "up" or "down".</param>
/// <param name="To">The later one.</param>
/// <param name="Count">The number of such pairs of rows.</param>
public readonly record struct ObservedTransition(string From, string To, int Count);

/// <summary>The parameters that make some records most likely, and how well the records determine them.</summary>
public sealed partial class ModelFit
{
    private readonly FitProblem problem;
    private readonly Diagnosis diagnosis;

    internal ModelFit(FitProblem problem, Diagnosis diagnosis, FitPredictions? predictions)
    {
        (this.problem, this.diagnosis) = (problem, diagnosis);
        Estimates = diagnosis.Estimates.AsReadOnly();
        if (problem.Likelihood is VisitLikelihood { Visits: Visits visits })
        {
            Kind = problem.Likelihood is HistoryLikelihood ? RecordKind.Histories : RecordKind.Inspections;
            Transitions =
            [
                .. Enumerable.Range(0, visits.Rows.Length).Where(row => !visits.IsFirst(row))
                    .AggregateBy(
                        row => (From: visits.Rows[row - 1].Set, To: visits.Rows[row].Set),
                        seed: 0,
                        (sum, row) => sum + visits.CountOf(row))
                    .OrderBy(pair => pair.Key)
                    .Select(pair =>
                        new ObservedTransition(visits.Sets[pair.Key.From].Name, visits.Sets[pair.Key.To].Name, pair.Value)),
            ];
        }
        else
        {
            LifetimeRecord[] lifetimes = ((LifetimeLikelihood)problem.Likelihood).Lifetimes;
            int Counted(bool failed) => lifetimes.Where(life => life.Failed == failed).Sum(life => life.Count);
            Kind = RecordKind.Lifetimes;
            Transitions = [new("up", "up", Counted(failed: false)), new("up", "down", Counted(failed: true))];
        }
        Warnings = [.. FitNotes.Faults(diagnosis)];
        Predictions = predictions;
        MarkedNotes =
        [
            .. Warnings, .. MarkedRecordWarnings, .. FitNotes.Cautions(diagnosis), .. problem.Sheet.Notes.All,
            .. predictions?.MarkedNotes ?? [],
        ];
    }

    /// <summary>In the order in which they were asked for.</summary>
    public IReadOnlyList<ParameterEstimate> Estimates { get; }

    /// <summary>Converged only if the records determine every parameter.</summary>
    public SolveStatus Status => Warnings.Count == 0 ? SolveStatus.Converged : SolveStatus.NotConverged;

    /// <summary>The natural logarithm of the likelihood. A density in it is for each of the model's units of time.</summary>
    public double LogLikelihood => -diagnosis.Top.At.Value;

    /// <summary>
    /// Akaike's criterion: twice the number of estimates, less twice the log-likelihood. The lower model is the better.
    /// </summary>
    public double Aic => 2 * (Estimates.Count - LogLikelihood);

    /// <summary>What the rows were taken to be.</summary>
    public RecordKind Kind { get; }

    /// <summary>The rows of the records, with any that the notes count as left out.</summary>
    public int RowCount => problem.Sheet.RowCount;

    /// <summary>The units that told something.</summary>
    public int UnitCount => problem.UnitCount;

    /// <summary>What was made of each column, in the sheet's order.</summary>
    public IReadOnlyList<RecordColumn> Columns => problem.Sheet.Columns;

    /// <summary>The parameters that the records' columns set.</summary>
    public IReadOnlyList<string> Covariates => problem.Sheet.Covariates.Names.AsReadOnly();

    /// <summary>In the order of the states.</summary>
    public IReadOnlyList<ObservedTransition> Transitions { get; }

    /// <summary>Why the fit has not converged: a note for each parameter that is not identified or goes to a limit.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// Signs that the records may not have been read as they were meant, such as an ignored column that looks like a count. They
    /// do not change the <see cref="Status"/>.
    /// </summary>
    public IReadOnlyList<string> RecordWarnings => Mention.Plain(MarkedRecordWarnings);

    internal IReadOnlyList<string> MarkedRecordWarnings => problem.Sheet.Notes.Warnings;

    /// <summary>Those at <see cref="FitOptions.Times"/>. Null if it has none.</summary>
    public FitPredictions? Predictions { get; }

    /// <summary>The warnings of both kinds, and then what was assumed and what was left out.</summary>
    public IReadOnlyList<string> Notes => Mention.Plain(MarkedNotes);

    internal readonly IReadOnlyList<string> MarkedNotes;

    /// <summary>The time that the fit took, the reading of the rows included.</summary>
    public double Seconds { get; internal init; }

    /// <summary>The estimate of a parameter.</summary>
    /// <exception cref="ArgumentException">It was not estimated.</exception>
    public ParameterEstimate this[string name] => Estimates[IndexOf(name)];

    /// <summary>The correlation of two estimates. Null unless both have a standard error.</summary>
    /// <exception cref="ArgumentException">One was not estimated.</exception>
    public double? Correlation(string first, string second)
    {
        (int i, int j, var covariance) = (IndexOf(first), IndexOf(second), diagnosis.Covariance);
        return Estimates[i].StandardError is null || Estimates[j].StandardError is null ? null
            : i == j ? 1
            : Math.Clamp(covariance[Math.Min(i, j), Math.Max(i, j)] / Math.Sqrt(covariance[i, i] * covariance[j, j]), -1, 1);
    }

    /// <summary>
    /// What the records show beside what the fitted model expects, for drawing. Of many rows, it takes a sample.
    /// </summary>
    public IReadOnlyList<FitCurve> Curves() =>
        [.. problem.Likelihood.Curves(new(problem.Likelihood.Family, [.. diagnosis.Values.Select(value => (WideDual)value)]))];

    /// <summary>A new unit's reliability at some times, its B10 life and its MTTF, each with a 95% interval.</summary>
    /// <param name="times">In any order, which is kept.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ArgumentOutOfRangeException">A time is negative or not finite.</exception>
    public FitPredictions Predict(IEnumerable<double> times, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(times);
        double[] all = [.. times];
        return Array.TrueForAll(all, time => double.IsFinite(time) && time >= 0)
            ? new Predictor(problem, diagnosis, cancellationToken).At(all)
            : throw new ArgumentOutOfRangeException(nameof(times), "A time must be finite, and 0 or more.");
    }

    private int IndexOf(string name) => Array.IndexOf(problem.Estimated, name) is >= 0 and int index
        ? index
        : throw new ArgumentException($"'{name}' was not estimated.", nameof(name));
}
