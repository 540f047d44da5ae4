using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Results.Writing;
using MssPinn.Reliability.Studies;
using MssPinn.Reliability.Studies.Polynomials;
using MssPinn.Reliability.Studies.Sampling;

namespace MssPinn.Reliability;

public sealed partial record Study
{
    // Enough for a smooth band between the 5th and 95th percentiles.
    private const int CurveSamples = 1024;

    /// <summary>
    /// The spread of each series at any times, for drawing. It comes from the study's first 1,024 samples, which are answered
    /// anew, and has no derivatives.
    /// </summary>
    /// <param name="times">From 0 to the horizon.</param>
    /// <param name="progress">Told how it goes.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>
    /// For each of <see cref="Measures"/> that varies with time, a spread for each time. Rewards give the first cumulative one.
    /// </returns>
    /// <exception cref="ArgumentOutOfRangeException">A time is outside the mission.</exception>
    public IReadOnlyDictionary<Measure, IReadOnlyList<Spread>> Curves(
        IReadOnlyList<double> times, IProgress<SolveProgress>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(times);
        if (times.Any(time => !(time >= 0) || TimeMesh.Precedes(Horizon, time)))
            throw new ArgumentOutOfRangeException(nameof(times), "A time must lie between 0 and the horizon.");
        StudiedResult[] series =
        [
            .. Results.Where(result => result is { VariesWithTime: true, Path: [_] or [_, _, "cumulative"] })
                .DistinctBy(result => result.Measure),
        ];
        Question[] questions = Question.All(series, times);
        Dictionary<Question, Spread> spreads = questions.Length == 0 ? []
            : SpreadsOf(questions, new Effort(Options.ThreadCount, progress, cancellationToken) { Stage = "Drawing" });
        return series.ToDictionary(
            result => result.Measure,
            IReadOnlyList<Spread> (result) => [.. times.Select(time => spreads[Question.Of(result, time)])]);
    }

    /// <summary>
    /// How far the networks may be off in a value of a measure, going by their <see cref="Validation"/>. It is a measurement
    /// and not a bound. Null if the model was solved for each sample.
    /// </summary>
    public double? NetworkError(Measure measure, double value)
    {
        if (Validation is not Validation found)
            return null;
        MeasureTraits traits = MeasureTraits.Of(measure);
        var performance = Networks!.Networks.Plan.Plant.Structure.Range;
        return measure == Measure.ExpectedPerformance ? found.MaxError * (performance.High - performance.Low)
            : !traits.IsProbability ? found.RelativeError * value
            : Math.Min(found.MaxError, found.RelativeError * (traits.HigherIsBetter ? 1 - value : value));
    }

    /// <summary>Writes one JSON object in UTF-8, with every digit, as <c>msspinn study --format json</c> does.</summary>
    /// <param name="stream">It is left open.</param>
    /// <param name="targets">Those whose probability of being missed is wanted.</param>
    /// <param name="reword">As <see cref="ResultOptions.Reword"/>.</param>
    /// <exception cref="ArgumentException">A target is for a measure that the study lacks.</exception>
    public void WriteJson(Stream stream, IEnumerable<StudyTarget>? targets = null, Func<string, string>? reword = null) =>
        WriteJsonWith(reword is null ? Notes : Notes.Select(reword), stream, targets);

    internal void WriteJsonWith(IEnumerable<string> notes, Stream stream, IEnumerable<StudyTarget>? targets)
    {
        ArgumentNullException.ThrowIfNull(stream);
        StudyTarget[] known = Known(targets);
        Json.WriteObject(stream, json => StudyData.Write(json, this, known, notes));
    }

    /// <summary>Writes a header and a row for each time, as <c>msspinn study --format csv</c> does. It has no notes.</summary>
    /// <param name="writer">It is left open.</param>
    /// <param name="targets">Those whose probability of being missed is wanted.</param>
    /// <exception cref="ArgumentException">A target is for a measure that the study lacks.</exception>
    public void WriteCsv(TextWriter writer, IEnumerable<StudyTarget>? targets = null) =>
        StudyData.Write(new CsvWriter(writer ?? throw new ArgumentNullException(nameof(writer))), this, Known(targets));

    private StudyTarget[] Known(IEnumerable<StudyTarget>? targets)
    {
        StudyTarget[] all = [.. targets ?? []];
        return Array.Find(all, target => Find(target.Key) is null) is StudyTarget lacking
            ? throw Lacks(lacking.Key, nameof(targets))
            : all;
    }

    private Dictionary<Question, Spread> SpreadsOf(Question[] questions, Effort effort)
    {
        var design = SampleDesign.Of(Scope, Math.Min(CurveSamples, SampleCount));

        // Polynomials have served the study, so others are likely to serve these times, and are worth more solves than usual.
        Response response = Response is PolynomialResponse fitted
            ? new PolynomialSearch(Scope, fitted.Exact, questions, effort).Run(4.0 * design.First.Rows) ?? Response
            : Response;
        Matrix nominal = response.Answer(questions, Response.StatedValues(), effort with { Progress = null });
        Matrix answers = response.Answer(questions, design.First, effort);
        return questions.Index().ToDictionary(
            entry => entry.Item, entry => new Spread(answers.Row(entry.Index)) { Nominal = nominal[entry.Index, 0] });
    }
}
