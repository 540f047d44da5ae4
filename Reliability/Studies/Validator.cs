using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Studies.Networks;
using MssPinn.Reliability.Studies.Queries;
using MssPinn.Reliability.Studies.Sampling;
using MssPinn.Reliability.Studies.Scope;
using MssPinn.Reliability.Systems;
using static System.FormattableString;

namespace MssPinn.Reliability.Studies;

/// <summary>
/// Compares trained networks with classical solves, and judges whether their error is small enough for the answer.
/// </summary>
internal sealed class Validator(TrainedNetworks networks, Effort effort)
{
    private const int Corners = 256, Crowded = 128, Typical = 128, ForIndices = 32;
    private const double MaxRelativeError = 0.01, MaxError = 0.01;

    // The exact solves themselves have no sure digits below this.
    public const double LeastProbability = 1e-18;

    private readonly StudyScope scope = networks.Plan.Scope;

    private readonly SolveResponse exact = new(
        networks.Plan.Scope, new SolveOptions { Method = SolveMethod.Ode, Tolerance = 1e-9 });

    /// <returns>Null if the error is small enough; otherwise what is wrong and what to do.</returns>
    public static string? Complaint(Validation validation, double? tolerance) =>
        !(validation.RelativeError <= MaxRelativeError)
            ? Invariant($"The networks' error reaches {100 * validation.RelativeError:0.#}% of the unavailability ")
                + Invariant($"or unreliability at a reported time, above the {100 * MaxRelativeError}% allowed. ")
                + $"{NetworkPlan.Remedy}."
            : !(validation.MaxError <= (tolerance ?? MaxError))
            ? Invariant($"The networks' error reaches {validation.MaxError:0.0e+0}, ")
                + Invariant($"above the tolerance of {tolerance ?? MaxError:0.0e+0}. {NetworkPlan.Remedy}.")
            : null;

    public Validation Run(double[] reported, int seed)
    {
        ParameterRange[] box = scope.Box;
        Matrix outer = box.ValuesAt(BoxPoints.Join(
            BoxPoints.Corners(Corners, box.Length, BoxPoints.Scramble(seed, Purpose.Validation, 1)),
            BoxPoints.Crowded(Crowded, box.Length, BoxPoints.Scramble(seed, Purpose.Validation, 2))));
        var typical = new SampleDesign(box, Typical, BoxPoints.Scramble(seed, Purpose.Validation), scope.Copula);
        Matrix values = BoxPoints.Join(typical.First, outer);

        // However many times are reported, a hundred of them show the error, the earliest among them.
        double[] judged = [.. reported.Where(time => time > 0).Distinct().Order()];
        judged = [.. judged.Where((_, i) => i % (1 + (judged.Length / 100)) == 0 || i == judged.Length - 1)];
        double[] times = [.. new SortedSet<double>([.. judged, .. MissionTimes()])];
        Measure[] measures = Probabilities();
        Question[] questions = Question.All(measures, times);

        var truth = new Matrix(questions.Length, values.Rows);
        double[] stateErrors = new double[values.Rows];
        measures = [.. measures, scope.Model.Structure is null ? Measure.States : Measure.Components];
        (effort with { Stage = "Validating" }).For(values.Rows, point =>
        {
            Solution solution = exact.Solve(values.Row(point), measures, times, effort.Cancellation);
            for (int i = 0; i < questions.Length; i++)
                truth[i, point] = questions[i].AnswerOf(solution);
            stateErrors[point] = StateError(values.Row(point), solution, times);
        });

        Matrix answers = networks.Answer(questions, values, effort with { Progress = null });
        double largest = stateErrors.Aggregate(Math.Max), relative = 0;
        foreach ((int i, Question question) in questions.Index())
        {
            bool isJudged = question.Measure == Measure.MeanUnavailability || judged.Contains(question.Time);
            double floor = Math.Max(LeastProbability, new Spread(truth.Row(i)[..Typical]).Percentile(5));
            for (int point = 0; point < values.Rows; point++)
            {
                double error = Math.Abs(answers[i, point] - truth[i, point]);
                largest = Math.Max(largest, error);
                relative = Math.Max(relative, isJudged ? error / Math.Max(floor, truth[i, point]) : 0);
            }
        }
        return new Validation { Points = values.Rows, MaxError = largest, RelativeError = relative, Times = reported };
    }

    /// <summary>
    /// Indices share out an answer's variation, so where that is slight they would share out the networks' error.
    /// </summary>
    public string? ComplaintAboutIndices(Question question, Matrix samples, double[] answers)
    {
        const double MaxShareOfSpread = 0.05;
        Matrix first = samples.Slice(0, Math.Min(ForIndices, samples.Rows));
        double[] truth = exact.Answer([question], first, effort with { Progress = null }).Values;
        double mean = answers.Average(), variance = answers.Average(answer => Math.Pow(answer - mean, 2));
        return truth.Zip(answers, (a, b) => Math.Pow(a - b, 2)).Average() <= Math.Pow(MaxShareOfSpread, 2) * variance ? null
            : $"The {question.Measure.Name()} varies so little beside the networks' error that its Sobol indices mean nothing. "
                + $"Ask for an earlier time or another measure; or {NetworkPlan.Remedy}.";
    }

    /// <summary>The others are their complements.</summary>
    private Measure[] Probabilities()
    {
        NetworkPlan plan = networks.Plan;
        List<Measure> measures = plan.Outage is null ? [] : [Measure.Unavailability];
        if (plan.HasSurvivalChain)
            measures.Add(Measure.Unreliability);
        if (plan.Measures.Intersect(MeasureNames.OfMeans).Any())
            measures.Add(Measure.MeanUnavailability);
        return [.. measures];
    }

    /// <summary>
    /// Times that are even on each phase's clock, and so follow its transients, and others that are even in the mission.
    /// </summary>
    private IEnumerable<double> MissionTimes()
    {
        const int Even = 16, OnClocks = 64;
        var clocks = networks.Chains.SelectMany(chain => chain.Phases, (_, phase) => phase.Frame.Clock).ToList();
        int each = Math.Clamp(OnClocks / clocks.Count, 3, 24);
        return clocks
            .SelectMany(clock => Enumerable.Range(1, each).Select(i => clock.PointAt(clock.Reach * ((2.0 * i / each) - 1))))
            .Select(point => point.Time.Time)
            .Concat(Enumerable.Range(1, Even).Select(i => scope.Horizon * i / Even));
    }

    private double StateError(ReadOnlySpan<double> values, Solution solution, double[] times)
    {
        TileQuery<double> query = networks.Tiles.Rent();
        query.Load(values);
        double largest = 0;
        foreach (double time in times)
        {
            Matrix slots = query.Slots(time);
            foreach (Unit unit in networks.Plan.Plant.Units)
            {
                double[] p = scope.Model.Structure is null
                    ? solution.StateProbabilities(time)
                    : solution.ComponentProbabilities(unit.Name, time);
                for (int state = 0; state < p.Length; state++)
                    largest = Math.Max(largest, Math.Abs(p[state] - slots[0, unit.FirstSlot + state]));
            }
        }
        networks.Tiles.Return(query);
        return largest;
    }
}
