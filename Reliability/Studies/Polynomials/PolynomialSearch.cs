using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Methods.Classical;
using MssPinn.Reliability.Models.Uncertainty;
using MssPinn.Reliability.Studies.Sampling;
using MssPinn.Reliability.Studies.Scope;

namespace MssPinn.Reliability.Studies.Polynomials;

/// <summary>
/// Raises the degree of a study's polynomials until they agree with fresh solves, or a small share of the solves that they would
/// save is spent.
/// </summary>
internal sealed class PolynomialSearch(StudyScope scope, SolveResponse exact, Question[] questions, Effort effort)
{
    private const int CheckedSamples = 48, MostTerms = 500, PointsPerTerm = 2;
    private const double ShareOfSolves = 1.0 / 8;

    // A fresh sample may be off by this share of its question's spread, and of itself. The box's far corners are so unlikely
    // that a fitted point may be off by some times more.
    private const double Accuracy = 1e-3, SlackInBox = 20;

    // What the solves themselves leave open: so much of a probability, and such a share of anything else.
    private const double NoiseOfProbability = 1e-14, RelativeNoise = 1e-9;

    private static readonly int[] Degrees = [3, 4, 6, 8, 10, 12, 16, 20];

    private readonly Effort fitting = effort with { Stage = "Fitting polynomials" }, quietly = effort with { Progress = null };

    /// <summary>The errors at the fresh samples, once polynomials have been found.</summary>
    public Validation? Found { get; private set; }

    /// <summary>Whether a model's solves are dear, and no uncertain parameter plainly makes its results jump.</summary>
    public static bool Suits(StudyScope scope, Solution nominal) => !nominal.HasEstimates
        && nominal.Runs.Any(run => run.Trajectory is not SingleLife
            && (run.Problem.Chain.IsSemiMarkov || run.Problem.Chain.Terms.Any(term => !term.Rate.IsConstant)))
        && !scope.HorizonVaries && scope.UncertainUse(use => use.Role is ParameterRole.Frame or ParameterRole.Count) is null;

    /// <param name="solves">How many the study would take without them.</param>
    /// <returns>Null if none is accurate enough.</returns>
    public PolynomialResponse? Run(double solves)
    {
        int[] degrees = Array.FindAll(Degrees, degree => ChebyshevBasis.CountOf(scope.Box.Length, degree) is var terms
            && terms <= MostTerms && (PointsPerTerm * terms) + CheckedSamples <= ShareOfSolves * solves);
        try
        {
            return degrees.Length > 0 ? Search(degrees) : null;
        }
        catch (ModelException)
        {
            // The samples may never come as near to a corner of the box.
            return null;
        }
    }

    private PolynomialResponse? Search(int[] degrees)
    {
        ParameterRange[] box = scope.Box;
        int seed = scope.Options.Seed;
        Matrix fresh = new SampleDesign(box, CheckedSamples, BoxPoints.Scramble(seed, Purpose.Validation), scope.Copula).First;
        Matrix truth = exact.Answer(questions, fresh, fitting), known = new(0, questions.Length);
        foreach (int degree in degrees)
        {
            // A longer run of these points starts with the shorter one.
            var basis = new ChebyshevBasis(box, degree);
            Matrix points = box.ValuesAt(
                BoxPoints.Crowded(PointsPerTerm * basis.Count, box.Length, BoxPoints.Scramble(seed, Purpose.Training)));
            Matrix added = exact.Answer(questions, points.Slice(known.Rows, points.Rows - known.Rows), fitting);
            known = BoxPoints.Join(known, added.Transposed());
            Matrix answers = known.Transposed();
            var all = questions.Select((question, i) => (question, answers.Row(i).ToArray(), CeilingOf(question.Measure)));
            if (exact.Unconverged > 0 || PolynomialResponse.Fit(exact, basis, points, all) is not PolynomialResponse response)
                return null;

            Matrix fitted = response.Fitted(questions, fresh, quietly);
            double excess = Math.Max(
                Excess(fitted, truth, truth), Excess(response.Fitted(questions, points, quietly), answers, truth) / SlackInBox);
            if (excess <= 1)
            {
                Found = Errors(fitted, truth);
                return response;
            }
            if (!double.IsFinite(excess))
                return null;
        }
        return null;
    }

    private double CeilingOf(Measure measure) => MeasureTraits.Of(measure).IsProbability ? 1
        : measure != Measure.ExpectedPerformance ? double.PositiveInfinity
        : scope.Model.Structure?.Root.Range.High ?? scope.Model.Components[0].Performance!.Max();

    /// <summary>The largest error, as a multiple of what is allowed. NaN if only one of two answers is a number.</summary>
    private double Excess(Matrix fitted, Matrix truth, Matrix typical)
    {
        double worst = 0;
        foreach ((int i, Question question) in questions.Index())
        {
            double[] usual = [.. typical.Row(i)];
            double ceiling = CeilingOf(question.Measure), least = usual.Min(), most = usual.Max();
            double noise =
                MeasureTraits.Of(question.Measure).IsProbability ? NoiseOfProbability : RelativeNoise * usual.Max(Math.Abs);
            for (int point = 0; point < truth.Columns; point++)
            {
                double value = truth[i, point], spread = Math.Max(most, value) - Math.Min(least, value);
                double size =
                    least > 0 && most < ceiling ? Math.Min(Math.Max(least, value), ceiling - Math.Min(most, value)) : spread;
                if (!fitted[i, point].Equals(value))
                    worst = Math.Max(worst, Math.Abs(fitted[i, point] - value) / ((Accuracy * Math.Min(spread, size)) + noise));
            }
        }
        return worst;
    }

    private Validation Errors(Matrix fitted, Matrix truth)
    {
        double largest = 0, relative = 0;
        foreach ((int i, Question question) in questions.Index())
        {
            bool isProbability = MeasureTraits.Of(question.Measure).IsProbability;
            double floor = Math.Max(NoiseOfProbability, Math.Abs(new Spread(truth.Row(i)).Percentile(5)));
            for (int point = 0; point < truth.Columns; point++)
            {
                double error = fitted[i, point].Equals(truth[i, point]) ? 0 : Math.Abs(fitted[i, point] - truth[i, point]);
                largest = Math.Max(largest, isProbability ? error : 0);
                relative = double.MaxNumber(relative, error / Math.Max(floor, Math.Abs(truth[i, point])));
            }
        }
        return new Validation { Points = truth.Columns, MaxError = largest, RelativeError = relative };
    }
}
