using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Studies.Sampling;
using MssPinn.Reliability.Studies.Scope;

namespace MssPinn.Reliability;

/// <summary>How uncertain a model's measures are, and which parameters are to blame. Immutable.</summary>
public sealed partial record Study
{
    internal Study(StudyScope scope, Response response) =>
        (Scope, Response, MethodName) = (scope, response, scope.Options.TrainingName);

    /// <summary>The model that was studied.</summary>
    public Model Model => Scope.Model;

    /// <summary>The options that it ran with, with the horizon and the times filled in.</summary>
    public StudyOptions Options => Scope.Options;

    /// <summary>The mission time.</summary>
    public double Horizon => Scope.Horizon;

    /// <summary>The method that ran, as results spell it, such as <c>levenberg-marquardt</c>.</summary>
    public string MethodName { get; internal init; }

    /// <summary>The number of sets of parameter values behind each spread.</summary>
    public int SampleCount => Options.SampleCount;

    /// <summary>The uncertain parameters, and the values of each that the study covers.</summary>
    public IReadOnlyList<ParameterRange> Parameters => Array.AsReadOnly(Scope.Box);

    /// <summary>The times at which it gives the measures.</summary>
    public IReadOnlyList<double> Times => Array.AsReadOnly(Scope.Times);

    /// <summary>The measures that it gives. The notes say why any other is left out.</summary>
    public IReadOnlyList<Measure> Measures { get; internal init; } = [];

    /// <summary>The same, with each result of the costs or rewards in place of <see cref="Measure.Rewards"/>.</summary>
    public IReadOnlyList<StudiedResult> Results { get; internal init; } = [];

    /// <summary>The result that <see cref="Sensitivities"/> explain, at the latest of the times.</summary>
    public StudiedResult SensitivityResult { get; internal init; } = new(Measure.Unavailability);

    /// <summary>Its measure.</summary>
    public Measure SensitivityMeasure => SensitivityResult.Measure;

    /// <summary>One for each parameter, or none if the measure does not vary.</summary>
    public IReadOnlyList<Sensitivity> Sensitivities { get; internal init; } = [];

    /// <summary>The networks that answered, to query or save; null if the model was solved for each sample.</summary>
    public ParametricSolution? Networks { get; internal init; }

    /// <summary>The networks' measured error at these times; null if the model was solved for each sample.</summary>
    public Validation? Validation { get; internal init; }

    /// <summary>
    /// Where the automatic method answered the samples by polynomials, their measured error; its relative one is of any result.
    /// </summary>
    public Validation? PolynomialValidation { get; internal init; }

    /// <summary>The largest error bound of any solve, if the model was solved for each sample by a method that has one.</summary>
    public double? ErrorBound { get; internal init; }

    /// <summary><see cref="SolveStatus.NotConverged"/> if the error is too large for the answer.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>What the user should know: what was assumed, which measures were left out and why, and what to try.</summary>
    public IReadOnlyList<string> Notes => Mention.Plain(MarkedNotes);

    internal IReadOnlyList<string> MarkedNotes { get; init; } = [];

    /// <summary>The wall time of the study, with that of any training that it took.</summary>
    public double Seconds { get; internal init; }

    internal StudyScope Scope { get; }

    internal Response Response { get; }

    /// <summary>Training steps, or the work of all the solves in their method's own units.</summary>
    internal long Iterations { get; init; }

    /// <summary>Where solves stood in for networks, their relative error on a few samples.</summary>
    internal Validation? SpotCheck { get; init; }

    /// <summary>The measures whose columns lead the CSV, as they would on networks. If null, all but the rewards.</summary>
    internal Measure[]? LeadingMeasures { get; init; }

    internal Dictionary<Question, Spread> Spreads { get; init; } = [];

    /// <summary>The distribution of a measure.</summary>
    /// <param name="measure">One of <see cref="Measures"/>. Costs give their present value, or else their total.</param>
    /// <param name="time">One of <see cref="Times"/>; the latest if null. A measure of the whole mission ignores it.</param>
    /// <exception cref="ArgumentException">The study has no such measure or time.</exception>
    public Spread Of(Measure measure, double? time = null) =>
        Of(Find(measure.Name()) ?? throw Lacks(measure.Name(), nameof(measure)), time);

    /// <summary>The distribution of one of the <see cref="Results"/>.</summary>
    /// <param name="key">Such as <c>rewards.cost.presentValue</c>.</param>
    /// <param name="time">One of <see cref="Times"/>; the latest if null. A result of the whole mission ignores it.</param>
    /// <exception cref="ArgumentException">The study has no such result or time.</exception>
    public Spread OfResult(string key, double? time = null) => Of(Find(key) ?? throw Lacks(key, nameof(key)), time);

    /// <summary>The result with a key, or null. <c>rewards.cost</c> gives its present value, or else its total.</summary>
    public StudiedResult? Find(string key)
    {
        ArgumentNullException.ThrowIfNull(key);
        return Results.FirstOrDefault(result => result.Key == key)
            ?? Results.FirstOrDefault(result => result.Key.Equals(key, StringComparison.OrdinalIgnoreCase))
            ?? Scope.Rewards.MainUnder(key);
    }

    internal Spread Of(StudiedResult result, double? time = null) =>
        Spreads.GetValueOrDefault(Question.Of(result, time ?? Scope.Times.Max()))
        ?? throw new ArgumentException("The study has no such time; name it in StudyOptions.Times.", nameof(time));

    private static ArgumentException Lacks(string key, string argument) =>
        new($"The study has no {key}; its notes say why.", argument);
}
