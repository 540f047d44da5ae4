namespace MssPinn.Reliability.Design.Search;

/// <summary>Finds the best point of a box. It scans, and then takes as much trouble as the function turns out to need.</summary>
/// <param name="landscape">What to search.</param>
/// <param name="scanPoints">The size of the first scan, if not the default.</param>
/// <param name="seed">Of the scan's scrambling and of the evolution.</param>
internal sealed class GlobalSearch(Landscape landscape, int? scanPoints = null, int seed = 1)
{
    // A search would try about this many times the points of its scan, so no more than that are all tried.
    private const int ExhaustiveFactor = 4;

    // Refinements that end this near each other have found the same minimum.
    private const double SamePlace = 1e-5;

    // The evolution pauses for a refinement when its merits lie within these shares of the scale of merit.
    private static readonly double[] Spreads = [1e-2, 1e-4, 1e-6, 1e-8, 1e-10];

    private const double SameMerit = 1e-10;
    private const int GenerationsPerAxis = 60, MostSweeps = 4, PointsAlongAxis = 33;

    private Trial[] scan = [];

    /// <summary>The methods that it has used, by their usual names.</summary>
    public readonly List<string> Methods = [];

    /// <summary>Whether the last stage ended at its limit of work, so that the point may be less precise than usual.</summary>
    public bool RanOut { get; private set; }

    private Axis[] Axes => landscape.Axes;

    /// <returns>A feasible point if it found any, else the least infeasible, else one that failed.</returns>
    public Trial Run()
    {
        int[] open = [.. Enumerable.Range(0, Axes.Length).Where(i => Axes[i].Count > 1)];
        int points = scanPoints ?? Scan.DefaultPoints(open.Length);
        if (Axes.Aggregate(1.0, (count, axis) => count * axis.Count) <= (double)ExhaustiveFactor * points)
        {
            Methods.Add("exhaustive search");
            return Trial.BestOf(landscape.At(Landscape.Product(Axes.Select(axis => axis.Spread(int.MaxValue)))));
        }

        Trial best = open is [int only] ? AlongOneAxis(only, points) : InBox(points);
        return best.IsSolved ? Tidying.Run(landscape, best) : best;
    }

    private Trial AlongOneAxis(int axis, int points)
    {
        Methods.AddRange("grid scan", "branch and bound");
        NoteRefinements();
        return Sqp.Run(landscape, AxisSearch.Run(landscape, landscape.At([.. Axes.Select(a => a.Min)]), axis, points));
    }

    private Trial InBox(int points)
    {
        Methods.Add("Sobol scan");
        NoteRefinements();
        scan = Scan.Run(landscape, points, seed);
        if (!scan[0].IsSolved)
            return scan[0];

        Trial[] minima = Array.ConvertAll(Scan.Starts(landscape, scan), start => Sqp.Run(landscape, start));
        Trial best = WholeDescent.Run(landscape, Trial.BestOf(minima));
        bool hasOneMinimum = !Array.Exists(Axes, axis => axis.IsWhole) && minima.Length > 1
            && Array.TrueForAll(minima, minimum => landscape.Distance(minimum, best) < SamePlace);
        return hasOneMinimum ? best : AlongEachAxis(Trial.BestOf(best, Evolve()));
    }

    /// <summary>Evolves the scan's best points until two refinements in a row agree, or the population itself does.</summary>
    private Trial Evolve()
    {
        Methods.Add("differential evolution");
        var evolution = new DifferentialEvolution(landscape, scan, seed);
        (Trial best, Trial? start) = (scan[0], null);
        foreach (double spread in Spreads)
        {
            while (!Agree(evolution.Best, evolution.Median, spread) && evolution.Generations < GenerationsPerAxis * Axes.Length)
                evolution.Step();
            if (evolution.Best == start)
                continue;

            Trial refined = WholeDescent.Run(landscape, evolution.Best);
            bool isConfirmed = start is not null && Agree(best, refined, SameMerit);
            (best, start) = (Trial.BestOf(best, refined), evolution.Best);
            if (isConfirmed)
                return best;
        }
        RanOut = !Agree(evolution.Best, evolution.Median, Spreads[^3]);
        return best;
    }

    /// <summary>
    /// The kinks and jumps that events cause lie across single axes, where a search along the axis places them.
    /// </summary>
    private Trial AlongEachAxis(Trial best)
    {
        Methods.Add("branch and bound along each axis");
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            Trial before = best;
            for (int axis = 0; axis < Axes.Length; axis++)
                best = AxisSearch.Run(landscape, best, axis, PointsAlongAxis);
            if (Agree(before, best, SameMerit))
                return Sqp.Run(landscape, best);
            best = WholeDescent.Run(landscape, best);
        }
        return best;
    }

    /// <summary>Whether two merits differ by less than a share of what sets the better one apart from most of the scan.</summary>
    private bool Agree(Trial a, Trial b, double share)
    {
        const double Rounding = 1e-14;

        Trial better = Trial.BestOf(a, b);
        double[] peers = [.. scan.Where(t => t.IsFeasible && double.IsFinite(t.Merit)).Select(t => t.Merit - better.Merit)];
        double scale = better.IsFeasible && peers.Length > 0 ? Math.Abs(peers[peers.Length / 10]) : Math.Abs(better.Merit);
        double margin = double.IsFinite(better.Merit) ? (share * scale) + (Rounding * Math.Abs(better.Merit)) : 0;
        return a.IsAsGoodAs(b, margin) && b.IsAsGoodAs(a, margin);
    }

    private void NoteRefinements()
    {
        if (Array.Exists(Axes, axis => axis.IsContinuous))
            Methods.Add("SQP");
    }
}
