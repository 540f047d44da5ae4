using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.GaussNewton;

/// <summary>A phase with its windows, and the distributions at its two ends.</summary>
/// <param name="phase">The phase.</param>
/// <param name="start">The distribution after its events.</param>
/// <param name="end">That at its end.</param>
/// <param name="windows">They cover it, in order.</param>
/// <param name="error">What they add to the bound together.</param>
/// <param name="lastError">That of the last window.</param>
internal sealed class FittedPhase(
    Phase phase, double[] start, double[] end, Window[] windows, double error, WindowError lastError)
{
    public readonly Phase Phase = phase;
    public readonly double[] Start = start;
    public readonly double[] End = end;
    public readonly Window[] Windows = windows;
    public readonly double Error = error;
    public readonly WindowError LastError = lastError;

    /// <summary>Adds its windows, moved to a phase that repeats it. The last is stretched to that phase's own end.</summary>
    public void CopyTo(List<Window> windows, Phase repeat)
    {
        foreach ((WindowClock clock, var outputs) in Windows)
        {
            double end = clock.End < Phase.Length ? clock.End : repeat.Length;
            windows.Add(new(clock with { Origin = repeat.Start, End = end }, outputs) { FittedAt = Phase.Start });
        }
    }
}

/// <summary>
/// Remembers the phases that were fitted last. After a proof test a chain is often where it was after an earlier one, and with
/// the same constant rates it goes the same way again, so the same windows serve.
/// </summary>
internal sealed class RepeatedPhases(int stateCount, int phaseCount)
{
    // Enough for monthly partial tests between full ones some years apart.
    private const int MostPhases = 64;

    // Each phase keeps two distributions, which for a larger chain would be felt.
    private const int MostStates = 1000;

    // Every probability must agree to this share of itself, so that rare states keep their digits.
    private const double SameProbability = 32 * Roundoff.Unit;

    // Equal periods differ by the rounding of their ends, which grows with the number of periods before them.
    private const double SameLength = 1e-12;

    // A window's activity is its variation by quadrature, so it gets a safety factor.
    private const double VariationSafety = 2;

    private readonly List<FittedPhase> fitted = [];

    public bool MayRepeat(Phase phase) => phaseCount > 1 && stateCount <= MostStates && phase.Generator.IsConstant;

    public void Add(FittedPhase phase)
    {
        if (fitted.Count == MostPhases)
            fitted.RemoveAt(0);
        fitted.Add(phase);
    }

    /// <summary>The latest phase whose windows serve for this one too, or null.</summary>
    /// <param name="phase">The phase to cover.</param>
    /// <param name="start">The distribution after its events.</param>
    /// <param name="allowed">The most that it may add to the bound.</param>
    /// <param name="error">What those windows would add.</param>
    public FittedPhase? Find(Phase phase, double[] start, double allowed, out double error)
    {
        for (int i = fitted.Count - 1; i >= 0; i--)
        {
            FittedPhase earlier = fitted[i];
            double stretch = Math.Abs(phase.Length - earlier.Phase.Length) / earlier.Windows[^1].Clock.Length;
            if (earlier.Phase.Generator != phase.Generator || stretch > SameLength)
                continue;

            // A window made longer by the share s has the residual (1 + s)·r − s·p̂′ on its old clock.
            double ofStretch = stretch * (earlier.LastError.Bound + VariationSafety * earlier.LastError.Activity);
            error = earlier.Error + ofStretch + Jump(earlier.Start, start);
            if (error <= allowed)
                return earlier;
        }
        error = 0;
        return null;
    }

    /// <summary>The distance between two distributions in the 1-norm, or infinity if they differ by more than rounding.</summary>
    private static double Jump(double[] from, double[] to)
    {
        double sum = 0;
        for (int state = 0; state < from.Length; state++)
        {
            double difference = Math.Abs(to[state] - from[state]);
            if (difference > SameProbability * Math.Abs(from[state]))
                return double.PositiveInfinity;
            sum += difference;
        }
        return sum;
    }
}
