using MssPinn.Reliability.Design.Points;
using MssPinn.Reliability.Design.Search;
using MssPinn.Reliability.Measures.Planning;
using MssPinn.Reliability.Results.Writing;

namespace MssPinn.Reliability.Design.Optimizing;

/// <summary>
/// Tells whether a simulation can tell the best design from the next ones. All are simulated again in several batches, with
/// the same random numbers within a batch, so that the noise is that of their differences, and luck in the search plays no part.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="names">The varied parameters.</param>
/// <param name="ofSearch">How the search solved each design, with a set number of histories.</param>
/// <param name="goals">The objective and the constraints.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class NoiseCheck(Model model, string[] names, DesignOptions ofSearch, Goals goals, CancellationToken cancellation)
{
    private const int Batches = 8, Rivals = 3;

    // The 97.5th percentile of Student's t for so many batches.
    private const double Student = 2.365;

    /// <param name="best">The answer.</param>
    /// <param name="trials">All that were tried.</param>
    /// <param name="describe">Names a design.</param>
    public IEnumerable<string> Notes(Trial best, IEnumerable<Trial> trials, Func<double[], string> describe)
    {
        Trial[] designs =
            [best, .. trials.Where(trial => trial != best && trial.IsFeasible).Order(Trial.BestFirst).Take(Rivals)];
        if (!best.IsFeasible || designs.Length == 1 || Goals.IsParameter(goals.Objective))
            yield break;
        double[][] batches = [.. Enumerable.Range(1, Batches).Select(batch => Objectives(designs, batch))];
        bool isClear = true;
        for (int rival = 1; rival < designs.Length; rival++)
        {
            double[] differences = Array.ConvertAll(batches, objectives => objectives[rival] - objectives[0]);
            double mean = differences.Average();
            double noise = Student * Math.Sqrt(differences.Sum(d => (d - mean) * (d - mean)) / (Batches - 1) / Batches);
            if (mean > noise)
                continue;
            isClear = false;
            string figures = $"{Digits.General(Math.Abs(mean), 2)} ± {Digits.General(noise, 2)}";
            yield return -mean > noise
                ? $"In fresh histories, {describe(designs[rival].Point)} does better than the answer, by {figures}: the search "
                    + $"was misled by noise. A smaller {Mention.RelativeError} would settle it."
                : $"The answer and {describe(designs[rival].Point)} differ by less than their noise: by {figures} in "
                    + $"{goals.Objective}. A smaller {Mention.RelativeError} may tell them apart.";
        }
        if (isClear)
            yield return $"The answer beats the next best, {describe(designs[1].Point)}, by more than their noise.";
    }

    /// <summary>Notes on the constraints that a point meets or misses by less than their errors.</summary>
    public IEnumerable<string> Notes(DesignPoint point) => goals.Constraints
        .Where(limit => point.Find(limit.Key) is { } result && Math.Abs(result.Value() - limit.Limit) < result.Error())
        .Select(limit => $"Whether the answer meets {limit} is not certain, since it lies within its noise of that limit.");

    private double[] Objectives(Trial[] designs, int batch)
    {
        SolveOptions whole = ofSearch.Solve;
        SolveOptions part = whole.WithHistories(Math.Max(2, whole.Samples!.Value / Batches)) with
        {
            Seed = unchecked(whole.Seed + batch),
            RelativeError = Math.Min(0.5, Math.Sqrt(Batches) * (whole.RelativeError ?? SamplingOptions.DefaultRelativeError)),
        };
        DesignPoint[] points = new PointSolver(model, names, ofSearch with { Solve = part }, cancellation)
            .Solve(designs.Length, i => designs[i].Point, _ => { });
        return Array.ConvertAll(points, point => goals.Quantities(point)?[0] ?? double.NaN);
    }
}
