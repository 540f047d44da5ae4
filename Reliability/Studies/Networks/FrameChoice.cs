using MssPinn.Engine.LinearAlgebra;
using MssPinn.Reliability.Chains.Matrices;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Methods.Training;
using MssPinn.Reliability.Studies.Sampling;

namespace MssPinn.Reliability.Studies.Networks;

/// <summary>
/// Chooses a phase's coordinates from the orders of magnitude of its rates. They shape the fit, but not its answer.
/// </summary>
internal static class FrameChoice
{
    private const int Points = 512;

    /// <summary>The scales suit the times from this share of the phase to its end, where results are wanted.</summary>
    private const double EarliestShare = 0.02;

    /// <summary>
    /// A hazard such as Weibull's makes probabilities powers of time, which a logarithmic clock turns into lines.
    /// </summary>
    private const double LeastCompressionOfHazards = 100;

    /// <summary>A size can reach 1 or more, where any large odds give the same scale.</summary>
    private const double LargestOdds = 50;

    /// <summary>A state below this is left at zero, as the square of its inverse would soon overflow.</summary>
    private const double Negligible = 1e-100;

    public static PhaseFrame For(ChainNetwork earlier, int seed)
    {
        UncertainChain chain = earlier.Chain;
        Phase phase = earlier.NextPhase;
        Matrix points = BoxPoints.Crowded(Points, chain.Inputs.Length + 1, BoxPoints.Scramble(seed, Purpose.Scaling));
        NetworkClock clock = ClockFor(chain, phase, seed);
        Matrix starts = earlier.NextStarts(points), sizes = new(Points, chain.StateCount);
        double[] likelihood = new double[chain.StateCount];
        for (int i = 0; i < Points; i++)
        {
            double elapsed = (phase.End - phase.Start) * Math.Pow(EarliestShare, (points[i, 0] + 1) / 2);
            points[i, 0] = clock.InputAt(phase.Start + elapsed);
            double[] rough = Estimate(i, elapsed);
            for (int state = 0; state < rough.Length; state++)
                likelihood[state] += Math.Log(Math.Max(rough[state], Negligible));

            // A state that drains keeps the scale of its peak. Its fall, carried back to early times, would be far too steep.
            for (elapsed /= 8; Gate(elapsed) > 0.9; elapsed /= 8)
                Estimate(i, elapsed);
        }

        int anchor = Array.IndexOf(likelihood, likelihood.Max());
        Matrix byState = sizes.Transposed();
        int[] states =
            [.. Enumerable.Range(0, chain.StateCount).Where(s => s != anchor && byState.Row(s).ToArray().Max() > Negligible)];
        var scales = new Matrix(states.Length, PhaseFrame.TermCount(points.Columns));
        for (int output = 0; output < states.Length; output++)
            FitLogOdds(points, byState.Row(states[output]), scales.Row(output));
        return new PhaseFrame(clock, points.Columns, anchor, states, scales);

        double Gate(double elapsed) => clock.Gate(clock.InputAt(clock.ForRates(elapsed))).Value;

        // One implicit Euler step from the phase's start. The point's sizes are raised to what it shows.
        double[] Estimate(int point, double elapsed)
        {
            Instant[] times = [.. Enumerable.Range(0, 4).Select(k => clock.ForRates(elapsed * (k + 0.5) / 4))];
            double[] rough = new double[chain.StateCount];
            chain.ResolventAt(points.Row(point)[1..], elapsed, times).MultiplyRows(starts.Row(point), rough);
            for (int state = 0; state < rough.Length; state++)
            {
                double start = starts[point, state], size = (Math.Abs(rough[state] - start) / Gate(elapsed)) + Math.Abs(start);
                sizes[point, state] = Math.Max(sizes[point, state], size);
            }
            return rough;
        }
    }

    /// <summary>A clock whose logarithm sets in early enough for every corner of the box.</summary>
    private static NetworkClock ClockFor(UncertainChain chain, Phase phase, int seed)
    {
        Matrix corners = BoxPoints.Corners(64, chain.Inputs.Length, BoxPoints.Scramble(seed, Purpose.Scaling));
        var clocks = new NetworkClock[corners.Rows];
        for (int i = 0; i < clocks.Length; i++)
        {
            var generator = new Generator(RateMatrix.Empty(chain.StateCount), chain.At(corners.Row(i)).Terms);
            bool mayBeSingular = phase.Start == 0 || phase.IsSingularAtStart;
            clocks[i] = NetworkClock.For(phase with { Generator = generator, IsSingularAtStart = mayBeSingular }, 1);
        }

        double power = clocks.Min(clock => clock.Power);
        double compression = clocks.Max(clock => Math.Pow(clock.Compression, power / clock.Power));
        if (phase.Start == 0 && chain.Chain.Terms.Any(term => term.Rate.FormulaAt(phase.End).DependsOnTime))
            compression = Math.Max(compression, LeastCompressionOfHazards);

        // A transient lasts about one unit of the logarithm, so a longer clock needs a wider input to keep it as gentle.
        return new NetworkClock(phase.Start, phase.End, compression, power, Math.Max(1, Math.Log(1 + compression) / 4));
    }

    private static void FitLogOdds(Matrix points, ReadOnlySpan<double> sizes, Span<double> coefficients)
    {
        // The ridge settles the coefficients of a state that only a few points reach.
        var normal = Matrix.Identity(coefficients.Length);
        Vectors.Scale(1e-3, normal.Values);
        double[] features = new double[coefficients.Length];
        for (int i = 0; i < points.Rows; i++)
        {
            if (!(sizes[i] > Negligible))
                continue;
            PhaseFrame.Terms(points.Row(i), features);
            for (int j = 0; j < features.Length; j++)
                Vectors.AddScaled(features[j], features, normal.Row(j));
            Vectors.AddScaled(Math.Log(sizes[i] / Math.Max(1 - sizes[i], 1 / LargestOdds)), features, coefficients);
        }
        Cholesky.TryFactor(normal);
        Cholesky.SolveLower(normal, coefficients);
        Cholesky.SolveUpper(normal, coefficients);
    }
}
