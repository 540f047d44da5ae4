namespace MssPinn.Engine.Verification;

/// <summary>
/// The derivatives of some functions of one variable. Central differences at four steps are extrapolated to order eight, and the
/// steps shrink until the result settles, so no scale need be known and a pole or the edge of a domain may be near.
/// </summary>
/// <param name="function">All the functions' values. It is called once at each step, however many are asked for.</param>
/// <param name="point">Where to differentiate.</param>
internal sealed class FiniteDifference(Func<double, double[]> function, double point)
{
    /// <summary>Not a whole number, so that no period can divide one step after another.</summary>
    private const double Ratio = 2.1;

    private const int Window = 4;
    private const double Settled = 1e-10;

    /// <summary>Allows for some tens of roundings in a function's value.</summary>
    private const double UsualNoise = 4e-15;

    /// <summary>
    /// At a stationary point the derivative has no size of its own, so it borrows this share of the slopes beside it.
    /// </summary>
    private const double NearbySlopeShare = 1e-3;

    private readonly double[] centre = function(point);
    private readonly List<(double Step, double[] Above, double[] Below)> rungs = [];

    /// <summary>
    /// Compares a derivative with that of one of the functions. What rounding may hide does not count against it.
    /// </summary>
    public Comparison Compare(int index, double actual, int component, double tolerance)
    {
        Comparison With(double noise)
        {
            Estimate best = Best(component, noise);
            double scale = Math.Max(NearbySlopeShare * best.Rise, best.Rounding / tolerance) / best.Step;
            return new Comparison(index, actual, best.Value, scale);
        }

        // Measuring the noise takes every step, so it waits until there is a mismatch that it might explain.
        Comparison first = With(0);
        return first.Error <= tolerance ? first : With(MeasureNoise(component));
    }

    private Estimate Best(int component, double noise)
    {
        var best = new Estimate(double.NaN, 1, double.PositiveInfinity, 0, 0);
        foreach (Estimate estimate in Estimates(component))
        {
            Estimate next = estimate with { Rounding = Math.Max(estimate.Rounding, noise) };
            if (next.Uncertainty < best.Uncertainty)
                best = next;
            double size = Math.Max(Math.Abs(best.Value) * best.Step, NearbySlopeShare * best.Rise);
            if (best.Misfit <= best.Rounding || best.Misfit <= Settled * size)
                break;
        }

        return best;
    }

    /// <summary>
    /// Cancellation inside a function, as in 1 − e⁻ˣ, leaves more noise than its value suggests. At the narrowest steps that
    /// still move it, the misfit is that noise. A misfit as large as the function's whole variation is a jump instead.
    /// </summary>
    private double MeasureNoise(int component)
    {
        Estimate[] all = [.. Estimates(component)], moving = Array.FindAll(all, estimate => estimate.Rise > 0);
        double misfit = Comparison.Largest(moving.TakeLast(2 * Window).Select(estimate => estimate.Misfit));

        // A function that stops moving has shown the size of its last digit.
        double lastDigit = moving.Length > 0 && all[^1].Rise == 0 ? moving[^1].Rise : 0;
        double noise = 8 * Math.Max(misfit, lastDigit);
        return noise < Comparison.Largest(moving.Select(estimate => estimate.Rise)) / 2 ? noise : 0;
    }

    private IEnumerable<Estimate> Estimates(int component)
    {
        double narrowest = 1e-12 * (point == 0 ? 1 : Math.Max(Math.Abs(point), 1e-280));
        for (int first = 0; double.IsFinite(centre[component]) && Rung(first).Step > narrowest; first++)
            yield return Extrapolate(first, component);
    }

    private Estimate Extrapolate(int first, int component)
    {
        Span<double> slopes = stackalloc double[Window], means = stackalloc double[Window];
        double centre = this.centre[component], size = 0, step = 0, rise = 0;
        for (int i = 0; i < Window; i++)
        {
            (step, double[] allAbove, double[] allBelow) = Rung(first + i);
            (double above, double below) = (allAbove[component], allBelow[component]);
            (slopes[i], means[i]) = ((above - below) / (2 * step), (above + below) / 2);
            size = Math.Max(Math.Abs(above), Math.Abs(below));
            rise = Math.Max(Math.Abs(above - centre), Math.Abs(below - centre));
        }

        // The means must lead to the centre too, or the steps have jumped over a narrow peak and agree on a wrong slope.
        double slope = Richardson(slopes, out double lastChange);
        double misfit = (lastChange * step) + Math.Abs(Richardson(means, out _) - centre);
        return new Estimate(slope, step, misfit, UsualNoise * (size + Math.Abs(point * slope)), rise);
    }

    /// <summary>The limit of a sequence whose error is a series in the square of the step.</summary>
    private static double Richardson(Span<double> terms, out double lastChange)
    {
        lastChange = 0;
        double factor = 1;
        for (int order = 1; order < terms.Length; order++)
        {
            factor *= Ratio * Ratio;
            for (int i = 0; i < terms.Length - order; i++)
                terms[i] = terms[i + 1] + ((terms[i + 1] - terms[i]) / (factor - 1));
            lastChange = Math.Abs(terms[0] - terms[1]);
        }

        return terms[0];
    }

    private (double Step, double[] Above, double[] Below) Rung(int index)
    {
        while (rungs.Count <= index)
        {
            double step = rungs.Count == 0 ? 0.05 * Math.Max(Math.Abs(point), 1) : rungs[^1].Step / Ratio;
            rungs.Add((step, function(point + step), function(point - step)));
        }

        return rungs[index];
    }

    /// <summary>A slope and the narrowest step that it used. The rest are in the function's own unit, over that step.</summary>
    private readonly struct Estimate(double value, double step, double misfit, double rounding, double rise)
    {
        public double Value { get; init; } = value;
        public double Step { get; init; } = step;
        public double Misfit { get; init; } = misfit;
        public double Rounding { get; init; } = rounding;
        public double Rise { get; init; } = rise;

        public double Uncertainty => (Misfit + Rounding) / Step;
    }
}
