using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Studies.Sampling;
using MssPinn.Reliability.Studies.Scope;

namespace MssPinn.Reliability.Studies;

/// <summary>Where solves stand in for networks, measures their relative error as that of networks is, on a few samples.</summary>
internal static class SpotCheck
{
    private const int Points = 16;
    private const double Tolerance = 1e-11;

    private static readonly Measure[] Judged = [Measure.Unavailability, Measure.Unreliability, Measure.MeanUnavailability];

    /// <param name="study">One by solves, of a model that the ODE solver takes.</param>
    /// <param name="measures">Those that networks would have given.</param>
    /// <param name="samples">The study's.</param>
    /// <param name="effort">How to run.</param>
    public static Validation Of(Study study, Measure[] measures, Matrix samples, Effort effort)
    {
        StudyScope scope = study.Scope;
        Question[] questions = Question.All(Judged.Intersect(measures).Intersect(study.Measures), scope.Times.Where(t => t > 0));
        Matrix first = samples.Slice(0, Math.Min(Points, samples.Rows));
        var ode = new SolveResponse(scope, new SolveOptions { Method = SolveMethod.Ode, Tolerance = Tolerance });
        Matrix truth = ode.Answer(questions, first, effort), answers = study.Response.Answer(questions, first, effort);

        double relative = 0;
        foreach ((int i, Question question) in questions.Index())
        {
            double floor = Math.Max(Validator.LeastProbability, study.Spreads[question].Percentile(5));
            for (int point = 0; point < first.Rows; point++)
            {
                double error = Math.Abs(answers[i, point] - truth[i, point]);
                relative = double.MaxNumber(relative, error / Math.Max(floor, truth[i, point]));
            }
        }
        return new Validation { Points = first.Rows, RelativeError = relative };
    }
}
