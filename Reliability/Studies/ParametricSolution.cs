using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Storage;
using MssPinn.Reliability.Studies;
using MssPinn.Reliability.Studies.Queries;
using MssPinn.Reliability.Studies.Sampling;
using MssPinn.Reliability.Studies.Scope;
using static System.FormattableString;

namespace MssPinn.Reliability;

/// <summary>
/// A model solved for all values of its uncertain parameters at once, by <see cref="Model.SolveParametric"/>. It is immutable,
/// and safe to use from many threads.
/// </summary>
/// <remarks>A row of values has one for each of <see cref="Parameters"/>, in that order.</remarks>
public sealed class ParametricSolution
{
    internal ParametricSolution(TrainedNetworks networks, Validation validation)
    {
        (Networks, Validation) = (networks, validation);
        (Parameters, Measures) = (Array.AsReadOnly(Scope.Box), Array.AsReadOnly(networks.Plan.Measures));
        string? complaint = Validator.Complaint(validation, Scope.Options.Tolerance);
        Status = StudyRun.StatusOf(Scope.Options, complaint);
        Notes = Mention.Plain(complaint is null ? Scope.Notes : [complaint, .. Scope.Notes]);
    }

    /// <summary>The model that was solved.</summary>
    public Model Model => Scope.Model;

    /// <summary>The latest time that it answers for.</summary>
    public double Horizon => Scope.Horizon;

    /// <summary>The uncertain parameters, and the values of each that it answers for.</summary>
    public IReadOnlyList<ParameterRange> Parameters { get; }

    /// <summary>The measures that it gives. The notes say why any other is left out.</summary>
    public IReadOnlyList<Measure> Measures { get; }

    /// <summary>Its measured error.</summary>
    public Validation Validation { get; }

    /// <summary><see cref="SolveStatus.NotConverged"/> if that error is too large for the answers.</summary>
    public SolveStatus Status { get; }

    /// <summary>What the user should know: what was assumed, which measures were left out and why, and what to try.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The training steps, summed over its networks.</summary>
    public long Iterations { get; internal init; }

    /// <summary>The wall time of training and validation; zero once it has been saved and loaded.</summary>
    public double Seconds { get; internal init; }

    internal readonly TrainedNetworks Networks;

    internal StudyScope Scope => Networks.Plan.Scope;

    /// <summary>Reads what <see cref="Save"/> wrote. It gives the same numbers as the one that was saved.</summary>
    /// <exception cref="ModelException">
    /// The file cannot be read, is cut short or altered, is too new, or holds something else.
    /// </exception>
    public static ParametricSolution Load(string path) =>
        StudyFile.Read(SavedFile.Open(path ?? throw new ArgumentNullException(nameof(path))));

    /// <summary>
    /// Writes one self-contained file, with the model in it. The file is replaced all at once, or left as it was.
    /// </summary>
    public void Save(string path) => StudyFile.Write(path ?? throw new ArgumentNullException(nameof(path)), this);

    /// <summary>A measure at one time, for one row of values.</summary>
    /// <inheritdoc cref="Evaluate(Measure, double, ReadOnlySpan{double}, Span{double}, int?)" path="/exception"/>
    public double Evaluate(Measure measure, double time, params ReadOnlySpan<double> values)
    {
        double result = 0;
        Evaluate(measure, time, values, new Span<double>(ref result), threads: 1);
        return result;
    }

    /// <summary>
    /// A measure at one time, for many rows of values. Once its threads have their working memory, it allocates nothing.
    /// </summary>
    /// <param name="measure">One of <see cref="Measures"/>.</param>
    /// <param name="time">From 0 to the horizon. A measure of the whole mission takes any such time.</param>
    /// <param name="values">The rows, one after another.</param>
    /// <param name="results">Receives one number for each row.</param>
    /// <param name="threads">The most threads to use; all cores if null. The results do not depend on it.</param>
    /// <exception cref="ModelException">
    /// The time or a value is outside what was trained for. The message gives the range.
    /// </exception>
    /// <exception cref="InvalidOperationException">The measure is not among <see cref="Measures"/>.</exception>
    public void Evaluate(Measure measure, double time, ReadOnlySpan<double> values, Span<double> results, int? threads = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads ?? 1, nameof(threads));
        Check(measure, time, values, results, (long)results.Length * Scope.Box.Length);
        Networks.Evaluate(measure, time, values, results, threads ?? Environment.ProcessorCount);
    }

    /// <summary>
    /// A measure's derivative by each parameter, by dual numbers, on the calling thread and without allocating.
    /// </summary>
    /// <param name="measure">One of <see cref="Measures"/>, other than failure frequency.</param>
    /// <param name="time">From 0 to the horizon.</param>
    /// <param name="values">One or more rows, one after another.</param>
    /// <param name="derivatives">Receives a row of derivatives for each.</param>
    /// <inheritdoc cref="Evaluate(Measure, double, ReadOnlySpan{double}, Span{double}, int?)" path="/exception"/>
    public void Differentiate(Measure measure, double time, ReadOnlySpan<double> values, Span<double> derivatives)
    {
        Check(measure, time, values, derivatives, derivatives.Length);
        if (measure == Measure.FailureFrequency)
            throw new ArgumentException("Only a study gives the derivatives of failure frequency.", nameof(measure));
        Networks.Differentiate(measure, time, values, derivatives);
    }

    /// <summary>The ordinary solution at one row of values, with its states and an error bound from its residual.</summary>
    /// <exception cref="ModelException">A value is outside what was trained for.</exception>
    public Solution At(params ReadOnlySpan<double> values) => At(values, new SolveOptions(), CancellationToken.None);

    /// <summary>The same, for some measures and times only.</summary>
    /// <param name="values">One row.</param>
    /// <param name="options">Only the measures, times and threads count.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="ModelException">A value or a time is outside what was trained for.</exception>
    public Solution At(ReadOnlySpan<double> values, SolveOptions options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(options);
        CheckValues(values, Scope.Box.Length);
        foreach (double time in options.Times ?? [])
            CheckTime(time);
        var asked = new SolveOptions { Measures = options.Measures, Times = options.Times, Threads = options.Threads };
        return PointSolution.Of(this, values.ToArray(), asked, cancellationToken);
    }

    /// <summary>Studies the model on these networks, with no more training.</summary>
    /// <param name="options">Only the times, measures, sensitivity, samples, seed and threads count.</param>
    /// <param name="progress">Told of each stage as it goes.</param>
    /// <param name="cancellationToken">Stops the study.</param>
    /// <exception cref="ModelException">An option is out of range.</exception>
    public Study Study(
        StudyOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        StudyOptions trained = Scope.Options;
        var scope = new StudyScope(
            Model, (options ?? new()) with { Method = trained.Method, Horizon = Horizon, Tolerance = trained.Tolerance });
        scope.LeaveOut(measure => Measures.Contains(measure) ? null : "the networks were trained without it");
        return new StudyRun(scope, new Effort(scope.Options.ThreadCount, progress, cancellationToken)).OnNetworks(this);
    }

    internal void CheckTime(double time)
    {
        if (!(time >= 0) || TimeMesh.Precedes(Horizon, time))
            throw Outside(Invariant($"the time {time}"), 0, Horizon);
    }

    private void Check(Measure measure, double time, ReadOnlySpan<double> values, Span<double> results, long expected)
    {
        if (Array.IndexOf(Networks.Plan.Measures, measure) < 0)
        {
            string? reason = Scope.Selection.WhyNot(measure);
            throw new InvalidOperationException(Mention.Plain($"These networks give no {measure.Name()}: {reason}."));
        }
        if (values.Overlaps(results))
            throw new ArgumentException("The results must not overwrite the values.", nameof(values));
        CheckTime(time);
        CheckValues(values, expected);
    }

    private void CheckValues(ReadOnlySpan<double> values, long expected)
    {
        ParameterRange[] box = Scope.Box;
        if (values.Length != expected || values.Length % box.Length != 0)
            throw new ArgumentException(
                $"{values.Length} values do not make one row of {box.Length} for each result.", nameof(values));
        for (int row = 0; row < values.Length; row += box.Length)
        {
            for (int i = 0; i < box.Length; i++)
            {
                if (!box[i].Contains(values[row + i]))
                    throw Outside(Invariant($"{Names.Quote(box[i].Name)} = {values[row + i]:g15}"), box[i].Min, box[i].Max);
            }
        }
    }

    private static ModelException Outside(string subject, double min, double max) => new(Invariant(
        $"{subject} is outside the range that the networks were trained on, {min:g12} to {max:g12}."));
}
