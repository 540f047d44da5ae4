using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Studies.Sampling;

namespace MssPinn.Reliability.Studies.Polynomials;

/// <summary>Answers a study's samples from a polynomial for each question, fitted to some solves by least squares.</summary>
internal sealed class PolynomialResponse : Response
{
    public const string MethodName = "polynomial";

    private const int RowsAtOnce = 256;

    // It jumps from nothing to infinity where a Weibull shape passes 1, so it is never fitted.
    private static readonly Question FirstFrequency = new(Measure.FailureFrequency, 0);

    private readonly SolveResponse exact;
    private readonly ChebyshevBasis basis;
    private readonly Dictionary<Question, Func<ReadOnlySpan<double>, double>> fits = [];

    private PolynomialResponse(SolveResponse exact, ChebyshevBasis basis)
        : base(exact.Box)
    {
        this.exact = exact;
        this.basis = basis;
    }

    public SolveResponse Exact => exact;

    /// <param name="exact">Answers all else: other questions, and the few rows of a derivative or a tornado.</param>
    /// <param name="basis">The terms.</param>
    /// <param name="points">Rows of the parameters' values.</param>
    /// <param name="answers">Each question's at those points, and the most that it can be.</param>
    /// <returns>Null if the points do not settle the terms.</returns>
    public static PolynomialResponse? Fit(
        SolveResponse exact, ChebyshevBasis basis, Matrix points,
        IEnumerable<(Question Question, double[] Values, double Ceiling)> answers)
    {
        // At points that crowd as Chebyshev's do, the terms are nearly orthogonal, so the normal equations lose few digits.
        Matrix rows = basis.At(points), normal = rows.Transposed() * rows;
        if (!Cholesky.TryFactor(normal))
            return null;
        var response = new PolynomialResponse(exact, basis);
        foreach ((Question question, double[] values, double ceiling) in answers)
        {
            if (question == FirstFrequency || Array.TrueForAll(values, values[0].Equals))
            {
                response.fits[question] = _ => values[0];
                continue;
            }
            var link = Link.For(values, ceiling);
            var weights = new double[basis.Count];
            rows.MultiplyRows(Array.ConvertAll(values, link.Of), weights);
            Cholesky.SolveLower(normal, weights);
            Cholesky.SolveUpper(normal, weights);
            double floor = values.Min() < 0 ? double.NegativeInfinity : 0;
            response.fits[question] =
                terms => Math.Clamp(link.Inverse(Vectors.Dot(weights, terms)), floor, Math.Max(floor, ceiling));
        }
        return response;
    }

    public override Matrix Answer(Question[] questions, Matrix values, Effort effort) =>
        values.Rows > 2 * Box.Length && Array.TrueForAll(questions, fits.ContainsKey)
            ? Fitted(questions, values, effort)
            : exact.Answer(questions, values, effort);

    public Matrix Fitted(Question[] questions, Matrix values, Effort effort)
    {
        var answers = new Matrix(questions.Length, values.Rows);
        effort.For((values.Rows + RowsAtOnce - 1) / RowsAtOnce, part =>
        {
            int first = part * RowsAtOnce;
            Matrix terms = basis.At(values.Slice(first, Math.Min(RowsAtOnce, values.Rows - first)));
            foreach ((int i, Question question) in questions.Index())
            {
                Func<ReadOnlySpan<double>, double> fit = fits[question];
                for (int row = 0; row < terms.Rows; row++)
                {
                    answers[i, first + row] = question == FirstFrequency
                        ? exact.FirstFrequency(values.Row(first + row), effort.Cancellation)
                        : fit(terms.Row(row));
                }
            }
        });
        return answers;
    }
}
