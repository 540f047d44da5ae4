using System.Diagnostics;
using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Studies.Polynomials;
using MssPinn.Reliability.Studies.Sampling;
using MssPinn.Reliability.Studies.Scope;
using MssPinn.Reliability.Systems.Joint;
using static System.FormattableString;

namespace MssPinn.Reliability.Studies;

/// <summary>
/// Runs a study, on networks or by one solve for each sample. Both take the same samples and the same estimators.
/// </summary>
internal sealed class StudyRun(StudyScope scope, Effort effort)
{
    // Every answer of every sample is kept, for percentiles.
    private const long MaxAnswers = 50_000_000;

    // Thousands of solves of a joint chain larger than this would take many minutes.
    private const int JointStates = 200;
    private const int HistoriesPerSample = 2000;

    // A power of a lognormal rate has a long tail, and its variance takes far more samples than its percentiles.
    private const double WantedIndexError = 0.015, RoughIndexError = 0.05;
    private const int MostIndexSamples = 1 << 18, MostIndexQueries = 1 << 21;

    // Solves are dear, and so many mostly give the indices within the error that is wanted.
    private const int QuickIndexSamples = 1024;

    private readonly long start = Stopwatch.GetTimestamp();
    private readonly List<string> notes = [];
    private readonly Effort quietly = effort with { Progress = null };
    private SampleDesign? design;

    private SampleDesign Design => design ??= SampleDesign.Of(scope, scope.Options.SampleCount);

    /// <summary>The measure that the indices explain.</summary>
    /// <exception cref="ModelException">The study lacks the one asked for, or would not fit in memory.</exception>
    public static Measure Check(StudyScope scope, Measure[] measures)
    {
        int questions = Question.All(ResultsOf(scope, measures), scope.Times).Length;
        long answers = (long)scope.Options.SampleCount * (questions + (3 * scope.Box.Length));
        if (answers > MaxAnswers)
        {
            throw new ModelException(Invariant(
                $"the study would hold {answers:N0} numbers, above the limit of {MaxAnswers:N0}; give fewer samples or times."));
        }
        return scope.Options.Sensitivity switch
        {
            null => measures.Contains(Measure.Unavailability) ? Measure.Unavailability : measures[0],
            Measure asked when measures.Contains(asked) => asked,
            Measure asked => throw new ModelException($"the study has no {asked.Name()}: {scope.Selection.WhyNot(asked)}."),
        };
    }

    public Study OnNetworks(ParametricSolution solution)
    {
        var validator = new Validator(solution.Networks, effort);
        (Study study, double[] explained) = Run(solution.Networks);
        Validation validation = solution.Validation.Times.SequenceEqual(scope.Times)
            ? solution.Validation
            : validator.Run(scope.Times, scope.Options.Seed);
        string? complaint = Validator.Complaint(validation, scope.Options.Tolerance);
        if (study.Sensitivities.Count > 0)
            complaint ??= validator.ComplaintAboutIndices(
                Question.Of(study.SensitivityMeasure, scope.Times.Max()), Design.First, explained);
        return Finish(study with { Networks = solution, Validation = validation, Iterations = solution.Iterations }, complaint);
    }

    /// <param name="reason">Why there are no networks, if the caller left that open.</param>
    /// <param name="ofNetworks">The measures that networks would have given, if they could serve.</param>
    /// <param name="simulated">Set if the samples have no exact solution.</param>
    public Study BySolves(string? reason = null, Measure[]? ofNetworks = null, SimulatedStudy? simulated = null)
    {
        StudyOptions options = scope.Options;
        bool simulates = options.Traits!.Simulates && simulated is null;
        var solve = new SolveOptions
        {
            Method = options.Method!.Value,
            Tolerance = options.Tolerance,
            Iterations = options.Iterations,
            Samples = simulates ? HistoriesPerSample : null,
            Seed = options.Seed,
            MaySimulate = simulated is not null,
        };
        var response = simulated is null
            ? new SolveResponse(scope, solve)
            : new SolveResponse(scope, solve.WithHistories(simulated.Histories)) { SharesRandomNumbers = true };
        Solution nominal = SelectForSolves(response, ofNetworks ?? [], simulated);
        Measure[]? leading = options.FallsBackToSolves ? ofNetworks : null;
        bool mayFit = options is { Method: SolveMethod.Auto, Tolerance: null, Iterations: null } && simulated is null;
        if (mayFit && PolynomialSearch.Suits(scope, nominal) && ByPolynomials(new SolveResponse(scope, solve)) is Study fitted)
            return fitted with { LeadingMeasures = leading };

        if (reason is not null)
            scope.Notes.Insert(0, $"The model was solved once for each sample, because {reason}.");
        if (simulates)
        {
            notes.Add(Invariant($"Each sample is estimated from {HistoriesPerSample:N0} histories. ")
                + "Their noise widens the bands, raises the total indices and swamps the derivatives.");
        }

        Study study = Run(response).Study;
        string? complaint = response.Unconverged == 0 ? simulated?.Complaint(nominal)
            : Invariant($"{response.Unconverged:N0} of {response.Solves:N0} solves missed the tolerance; give a larger one.");
        study = study with
        {
            MethodName = response.MethodName,
            SpotCheck = ofNetworks is null ? null : SpotCheck.Of(study, ofNetworks, Design.First, quietly),
            LeadingMeasures = leading,
        };
        return Finish(study with { ErrorBound = response.LargestBound, Iterations = response.Iterations }, complaint);
    }

    /// <returns>Null if no polynomials are accurate enough.</returns>
    private Study? ByPolynomials(SolveResponse exact)
    {
        _ = Check(scope, scope.Measures);
        _ = exact.SolveNominal(effort.Cancellation);
        int crossings = scope.Box.Length + 1 + (scope.Copula?.Members.Length ?? 0);
        double solves = scope.Options.SampleCount + ((double)crossings * (scope.Options.Samples ?? QuickIndexSamples));
        var search = new PolynomialSearch(scope, exact, Question.All(ResultsOf(scope, scope.Measures), scope.Times), effort);
        if (search.Run(solves) is not PolynomialResponse response)
            return null;
        Study study = Run(response).Study;
        scope.Notes.Insert(
            0,
            Invariant($"The samples were answered by polynomials, fitted and checked by {exact.Solves:N0} solves. ")
            + $"{Mention.GaussNewton} solves each sample.");
        study = study with { MethodName = PolynomialResponse.MethodName, PolynomialValidation = search.Found };
        return Finish(study with { Iterations = exact.Iterations }, complaint: null);
    }

    private static StudiedResult[] ResultsOf(StudyScope scope, Measure[] measures) =>
        [.. measures.SelectMany(measure => measure == Measure.Rewards ? scope.Rewards.Results : [new(measure)])];

    /// <summary>One solve at the stated values tells which measures apply.</summary>
    private Solution SelectForSolves(SolveResponse response, Measure[] ofNetworks, SimulatedStudy? simulated)
    {
        MeasureSelection selection = scope.Selection;
        Measure[] ofJointChain = [Measure.Reliability, Measure.Unreliability, Measure.Mttf];
        if (scope.Options.Measures is null && simulated is not null)
        {
            selection.LeaveOut(
                $"a simulated study gives it only on request ({Mention.StudyMeasures})",
                Array.FindAll([Measure.Mttf, Measure.FailureFrequency], measure => measure != scope.Options.Sensitivity));
        }
        else if (scope.Options.Measures is null && scope.Model.Structure is not null
            && JointChain.CountStates(scope.Model) > JointStates)
        {
            selection.LeaveOut(
                "the components' joint chain would be solved for every sample, "
                    + $"so it is done only on request ({Mention.StudyMeasures})",
                [.. ofJointChain.Where(measure => measure != scope.Options.Sensitivity).Except(ofNetworks)]);
        }
        bool isMttfDear = scope.Options.Measures is null && scope.Options.Sensitivity != Measure.Mttf
            && selection.Wants(Measure.Mttf)
            && scope.Model.Chains.Any(chain => chain.HasTimeDependentRates || chain.Events.Count > 0);
        if (isMttfDear)
        {
            selection.LeaveOut(
                $"the model has events or rates that vary with time, so it is done only on request ({Mention.StudyMeasures})",
                Measure.Mttf);
        }
        Solution nominal = response.SolveNominal(effort.Cancellation);
        scope.LeaveOut(nominal.MarkedWhyNot);
        if (simulated is not null)
            notes.Add(simulated.Note(nominal));
        if (selection.Wants(Measure.Mttf) && !double.IsFinite(nominal.Mttf))
            selection.LeaveOut("it is infinite", Measure.Mttf);
        if (selection.Wants(Measure.RiskReduction) && !double.IsFinite(nominal.RiskReduction))
            selection.LeaveOut("it is infinite", Measure.RiskReduction);
        if (selection.Wants(Measure.Rewards))
            scope.Rewards.Settle(nominal, scope.Notes);
        if (scope.Rewards.Results is [])
            selection.LeaveOut("none of its results is left", Measure.Rewards);
        return nominal;
    }

    private (Study Study, double[] Explained) Run(Response response)
    {
        Measure[] measures = scope.Measures;
        Measure focused = Check(scope, measures);
        StudiedResult[] results = ResultsOf(scope, measures);
        Question[] questions = Question.All(results, scope.Times);
        Matrix stated = response.StatedValues();

        Matrix nominal = response.Answer(questions, stated, quietly);
        Matrix derivatives = response.Derivatives(questions, stated.Values, quietly);
        Matrix answers = response.Answer(questions, Design.First, effort);
        var spreads = new Spread[questions.Length];
        quietly.For(questions.Length, i =>
            spreads[i] = new Spread(answers.Row(i)) { Nominal = nominal[i, 0], Derivatives = [.. derivatives.Row(i)] });

        double[] AnswersOf(StudiedResult result) =>
            [.. answers.Row(Array.IndexOf(questions, Question.Of(result, scope.Times.Max())))];

        // A system that is never down, such as a part that is replaced at once, is studied for its cost.
        StudiedResult focus = focused == Measure.Rewards ? scope.Rewards.Main : results.First(r => r.Measure == focused);
        if (scope.Options.Sensitivity is null && measures.Contains(Measure.Rewards) && !SobolIndices.Vary(AnswersOf(focus)))
            focus = scope.Rewards.Main;
        foreach (StudiedResult cost in scope.Rewards.Results.Where(cost => AnswersOf(cost).Any(double.IsNaN)))
            notes.Add($"{cost.Key} could not be found in every sample, so it has no spread.");

        double[] explained = AnswersOf(focus);
        var study = new Study(scope, response)
        {
            Measures = [.. measures],
            Results = results.AsReadOnly(),
            SensitivityResult = focus,
            Sensitivities = [.. Indices(response, Question.Of(focus, scope.Times.Max()), explained)],
            Spreads = questions.Zip(spreads).ToDictionary(),
        };
        return (study, explained);
    }

    private Sensitivity[] Indices(Response response, Question focus, double[] answers)
    {
        bool startsSmall = response is SolveResponse && scope.Options is { Method: SolveMethod.Auto, Samples: null };
        Sensitivity[] indices = startsSmall
            ? SobolIndices.Of(response, focus, SampleDesign.Of(scope, QuickIndexSamples), answers[..QuickIndexSamples], effort)
            : [];
        if (indices.Length == 0 || LargestError() > WantedIndexError)
            indices = SobolIndices.Of(response, focus, Design, answers, effort);
        int more = Math.Min(MostIndexSamples, MostIndexQueries / (scope.Box.Length + 2));
        if (scope.Options is { TrainsNetworks: true, Samples: null } && more > answers.Length
            && LargestError() > WantedIndexError)
        {
            more = 1 << int.Log2(more);
            var larger = SampleDesign.Of(scope, more);
            indices = SobolIndices.Of(response, focus, larger, response.Answer([focus], larger.First, effort).Values, effort);
            notes.Add(Invariant($"The Sobol indices took {more:N0} samples, to narrow their error."));
        }

        if (indices.Length == 0)
            notes.Add($"No Sobol indices: the {focus.Key} is the same in every sample, or is not finite.");
        else if (!(LargestError() <= RoughIndexError))
            notes.Add($"The Sobol indices are rough, and so are their errors. More {Mention.StudySamples} would narrow them.");
        return indices;

        double LargestError() =>
            indices.Aggregate(0.0, (most, index) => Math.Max(most, Math.Max(index.FirstError, index.TotalError)));
    }

    private Study Finish(Study study, string? complaint) => study with
    {
        Status = study.MethodName == MethodTraits.Of(SolveMethod.MonteCarlo).Name && complaint is null
            ? SolveStatus.Completed
            : StatusOf(scope.Options, complaint),
        MarkedNotes = [.. complaint is null ? [] : (string[])[complaint], .. scope.Notes, .. notes],
        Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds,
    };

    public static SolveStatus StatusOf(StudyOptions options, string? complaint) =>
        complaint is not null ? SolveStatus.NotConverged
        : options is { Traits.Simulates: true } or { Traits.Trains: true, Tolerance: null } ? SolveStatus.Completed
        : SolveStatus.Converged;
}
