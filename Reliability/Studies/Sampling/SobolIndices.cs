using MssPinn.Engine.LinearAlgebra;

namespace MssPinn.Reliability.Studies.Sampling;

/// <summary>
/// Shares out one answer's variance among the parameters: first order after Saltelli (2010), total after Jansen (1999).
/// With correlations both keep their definitions, and the crossed samples come from conditional distributions.
/// </summary>
internal static class SobolIndices
{
    // Below this share of the mean, the spread is rounding.
    private const double LeastSpread = 1e-12;

    public static bool Vary(double[] answers) => answers.Max() - answers.Min() > LeastSpread * Math.Abs(answers.Average());

    /// <param name="response">The model.</param>
    /// <param name="question">The answer to explain.</param>
    /// <param name="design">The samples.</param>
    /// <param name="a">The answers at the design's first sample.</param>
    /// <param name="effort">How to run.</param>
    /// <returns>One for each parameter, or none if the answer does not vary.</returns>
    public static Sensitivity[] Of(Response response, Question question, SampleDesign design, double[] a, Effort effort)
    {
        if (!Vary(a))
            return [];

        double mean = a.Average();
        ParameterRange[] box = response.Box;
        double[] b = Answers(design.Second, 0);
        double[] swings = Answers(
            Response.OneAtATime(
                Array.ConvertAll(box, range => range.Value), (i, side) => box[i].Quantile(side < 0 ? 0.05 : 0.95)), 1);
        return [.. box.Select((range, i) =>
        {
            (Matrix sharing, Matrix redrawn) = design.Crossed(i);
            double[] shared = Answers(sharing, i + 1), anew = redrawn == sharing ? shared : Answers(redrawn, i + 1);
            (double first, double firstError) = Share(b, shared, k => (b[k] - mean) * (shared[k] - a[k]));
            (double total, double totalError) = Share(a, anew, k => Square(anew[k] - a[k]) / 2);
            return new Sensitivity
            {
                Name = range.Name,
                First = first,
                FirstError = firstError,
                Total = total,
                TotalError = totalError,
                Low = swings[2 * i],
                High = swings[(2 * i) + 1],
            };
        })];

        double[] Answers(Matrix values, int part) => response.Answer([question], values, effort with
        {
            Stage = "Sobol indices",
            Part = (part, box.Length + 1),
            Progress = values.Rows == a.Length ? effort.Progress : null,
        }).Values;

        // The whole variance is taken from the same answers as its part, so that one extreme answer swells both alike.
        (double, double) Share(double[] x, double[] y, Func<int, double> part) =>
            SampleDesign.Ratio(a.Length, k => (part(k), (Square(x[k] - mean) + Square(y[k] - mean)) / 2));
    }

    private static double Square(double x) => x * x;
}
