namespace MssPinn.Reliability.Design.Search;

/// <summary>
/// Finds the best point of a box where each value is simulated, and so is dear and has no derivatives: a coarse scan, and then
/// steps along the axes that halve when none of them helps (Kolda, Lewis and Torczon, 2003).
/// </summary>
/// <param name="landscape">What to search.</param>
/// <param name="scanPoints">The size of the first scan, if not the default.</param>
/// <param name="seed">Of the scan's scrambling.</param>
internal sealed class PatternSearch(Landscape landscape, int? scanPoints, int seed)
{
    public const int PointsPerAxis = 16;

    private const int ExhaustiveFactor = 2;

    // As shares of a range. Near a minimum, a smaller step changes a value by far less than its noise.
    private const double FirstStep = 1.0 / 8, LastStep = 1.0 / 64;

    /// <inheritdoc cref="GlobalSearch.Methods"/>
    public readonly List<string> Methods = [];

    private Axis[] Axes => landscape.Axes;

    /// <inheritdoc cref="GlobalSearch.Run"/>
    public Trial Run()
    {
        int points = scanPoints ?? (PointsPerAxis * Math.Max(1, Axes.Count(axis => axis.Count > 1)));
        if (Axes.Aggregate(1.0, (count, axis) => count * axis.Count) <= (double)ExhaustiveFactor * points)
        {
            Methods.Add("exhaustive search");
            return Trial.BestOf(landscape.At(Landscape.Product(Axes.Select(axis => axis.Spread(int.MaxValue)))));
        }
        Methods.AddRange("Sobol scan", "pattern search");
        Trial best = Scan.Run(landscape, points, seed)[0];
        for (double step = FirstStep; step >= LastStep && best.IsSolved;)
        {
            Trial next = Trial.BestOf([best, .. landscape.At(Neighbours(best, step))]);
            step = next == best ? step / 2 : step;
            best = next;
        }
        return best;
    }

    private IEnumerable<double[]> Neighbours(Trial centre, double step)
    {
        foreach ((int i, Axis axis) in Axes.Index())
        {
            foreach (int side in (int[])[-1, 1])
            {
                double value = centre.Point[i];
                yield return centre.With(i, axis.At(axis.PositionOf(value) + (side * step)));
                if (axis.IsWhole)
                    yield return centre.With(i, Math.Clamp(value + side, axis.Min, axis.Max));
            }
        }
    }
}
