using MssPinn.Engine.LinearAlgebra;
using MssPinn.Engine.Minimization;
using MssPinn.Reliability.Fitting.Likelihoods;

namespace MssPinn.Reliability.Fitting.Searching;

/// <summary>
/// Finds the highest maximum of a likelihood: from several starts on a sample of the records, and then on them all.
/// </summary>
internal sealed class Search
{
    // Gains in log-likelihood that are not worth a step. Stopping at a gain g leaves an estimate √(2g) standard errors off.
    private const double RoughTolerance = 1e-6, FineTolerance = 1e-13, LastTolerance = 1e-15;

    // Maxima whose heights differ by less are equally high.
    public const double SameHeight = 1e-4;

    // The search ends when enough starts agree on the best. With many patterns of covariates each start is dear.
    private const int MostStarts = 10, Agreeing = 4, AgreeingIfDear = 2, DearPatterns = 100;
    private const int SampleTerms = 4000, MostPolishes = 4;

    // The model's own values are one of the starts, unless they put a rate more than e to this power from its crude estimate.
    private const double FarthestStated = 5;

    // A sample may lack a rare transition, and so run its rate far out onto a plateau. It is brought back to within this.
    private const double PlateauCurvature = 1e-3, PlateauEdge = 4;

    private readonly double[] stated;
    private readonly Guess guess;
    private readonly IProgress<SolveProgress>? progress;

    /// <exception cref="ModelException">A row is impossible at all the values that were tried.</exception>
    public Search(
        Likelihood likelihood, double[] stated, int threads, IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        (this.stated, this.progress) = (stated, progress);
        ChainFamily family = likelihood.Family;
        guess = new(likelihood, ParameterScales.Of(family.Frames[0], family.Estimated, stated), stated);
        Surface = new(likelihood, guess.Scales, threads, cancellation);

        double[] first = PossibleValues();
        Surface = Surface with { Scales = Walls.Narrow(Surface, first) };
        Origin = Surface.PointOf(first);
    }

    public readonly Surface Surface;

    /// <summary>The coordinates of the first guess.</summary>
    public readonly double[] Origin;

    /// <summary>Where other starts ended as high as the best, less where the best did.</summary>
    public List<double[]> Ties { get; private set; } = [];

    /// <returns>The maximum, with the Hessian there as its curvature.</returns>
    public Minimum Run()
    {
        int oneIn = Surface.Likelihood.TermCount / SampleTerms;
        if (oneIn > 1 && Explore(Surface with { Likelihood = Surface.Likelihood.Sample(oneIn) }) is { IsConverged: true } rough)
        {
            double[] point =
                [.. rough.At.Point.Select((z, i) => rough.Curvature[i, i] < PlateauCurvature ? OffPlateau(z, i) : z)];
            Vectors.Scale(oneIn, rough.Curvature.Values);
            if (Surface.Evaluate(point) is { IsFinite: true } start)
                return Polish(start, point.SequenceEqual(rough.At.Point) ? rough.Curvature : null);
        }
        Minimum best = Explore(Surface) ?? throw Impossible(Surface.TallyAt(Surface.ValuesAt(Origin)));
        return Polish(best.At, best.Curvature);
    }

    /// <summary>Climbs from a point to the last digits, and measures the Hessian there.</summary>
    public Minimum Polish(ObjectiveValue start, Matrix? curvature)
    {
        progress?.Report(new("Refining the fit", 0));
        Minimum minimum = TrustRegion.Minimize(Surface.Evaluate, start, FineTolerance, curvature);
        for (int round = 1; ; round++)
        {
            Matrix hessian = Hessian.Central(Surface.Evaluate, minimum);
            Minimum next = TrustRegion.Minimize(Surface.Evaluate, minimum.At, LastTolerance, hessian);
            bool isSettled = minimum.At.Value - next.At.Value <= RoughTolerance;
            if (isSettled || round == MostPolishes)
                return new(next.At, hessian, next.IsConverged && isSettled);
            minimum = next;
        }
    }

    /// <summary>A coordinate, brought back to where the likelihood still responds to it.</summary>
    public double OffPlateau(double z, int i) => Math.Clamp(z, Origin[i] - PlateauEdge, Origin[i] + PlateauEdge);

    private IEnumerable<double[]> Starts(double[] first)
    {
        yield return first;
        if (guess.WorstMiss(stated) <= FarthestStated)
            yield return stated;

        // With a location among the parameters, a far start could only find the spike that the likelihood has at the shortest
        // life.
        for (int variant = 1; variant < MostStarts && Surface.Scales.SequenceEqual(guess.Scales); variant++)
            yield return guess.Values(variant);
    }

    private double[] PossibleValues()
    {
        LogSum? nearest = null;
        foreach (double[] values in Starts(guess.Values(0)).Append(stated).Where(v => Surface.PointOf(v).All(double.IsFinite)))
        {
            LogSum tally = Surface.TallyAt(values);
            if (tally.Impossible == 0)
                return values;
            nearest = nearest?.Impossible <= tally.Impossible ? nearest : tally;
        }
        throw Impossible(nearest ?? new());
    }

    private ModelException Impossible(LogSum tally) => tally.Impossible == 0
        ? new("the likelihood has no finite gradient at any of the values tried. Look for a root or a power of zero in a "
        + "formula.")
        : Surface.Likelihood.Family.Sheet.Error(
            tally.Line,
            $"the model gives this row no probability, at any of the values tried. {Surface.Likelihood.ImpossibleHint}");

    private Minimum? Explore(Surface surface)
    {
        int needed = surface.Likelihood.Family.Patterns.Count > DearPatterns ? AgreeingIfDear : Agreeing;
        List<Minimum> found = [], best = [];
        foreach (double[] values in Starts(Surface.ValuesAt(Origin)))
        {
            progress?.Report(new("Fitting", (double)best.Count / needed));
            double[] point = surface.PointOf(values);
            if (point.All(double.IsFinite) && surface.Evaluate(point) is { IsFinite: true } start)
                found.Add(
                    TrustRegion.Minimize(surface.Evaluate, start, RoughTolerance, Hessian.OneSided(surface.Evaluate, start)));
            best = found.FindAll(minimum => minimum.At.Value <= found.Min(other => other.At.Value) + SameHeight);
            if (best.Count >= needed)
                break;
        }
        if (best.Count == 0)
            return null;

        // Where two stages could be swapped, the model's own values say which is which.
        double[] hint = [.. surface.PointOf(stated).Select((z, i) => double.IsFinite(z) ? z : Origin[i])];
        Minimum chosen = best.OrderBy(minimum => !minimum.IsConverged)
            .ThenBy(minimum => Vectors.Norm(Less(minimum.At.Point, hint))).First();
        Ties = best.ConvertAll(minimum => Less(minimum.At.Point, chosen.At.Point));
        return chosen;

        static double[] Less(double[] a, double[] b) => [.. a.Zip(b, (x, y) => x - y)];
    }
}
