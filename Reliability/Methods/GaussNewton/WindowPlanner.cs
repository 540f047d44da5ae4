using MssPinn.Reliability.Chains.Time;
using static MssPinn.Reliability.Methods.GaussNewton.ClockTables;

namespace MssPinn.Reliability.Methods.GaussNewton;

/// <summary>
/// Chooses the windows of one phase. They are spans of the clock log(age), where the age is the time since the phase began
/// plus its fastest time scale, since every transient starts there and has died out by a few times its own scale.
/// </summary>
internal sealed class WindowPlanner
{
    // About two decades of age. It is empirical: a bolder start is rejected more often, and a shyer one takes more windows.
    private const double OpeningSpan = 5;

    // The order holds only near the last span, so one error ratio may not move it far. A rejection cuts at least a quarter,
    // so that truncation falls enough to be told from noise.
    private const double MaxGrowth = 2.5, DeepestCut = 0.2, MildestCut = 0.75;

    // A window is lengthened by up to this factor to reach the end of the phase, rather than leave a sliver.
    private const double LastWindowSlack = 1.1;

    // Over a shorter span the logarithmic clock is all but linear, so plain time is used.
    private const double LeastStretchedSpan = 0.1;

    // One for each of the two quadrature rules that the bound compares.
    private const double CheckPointsPerCell = 2;

    // A cut for a missed cell costs no fit, so it can be gentle and repeated.
    private const double CutForMissedCell = 0.6;

    // With slow rates and no cells, nothing happens fast. An age this many times the phase makes its clock linear.
    private const double QuietAgeInPhases = 100;

    // In spacings of doubles. The points of a shorter window would fall on one another.
    private const int ShortestWindow = 64;

    private readonly Phase phase;
    private readonly double firstAge;
    private double span = OpeningSpan;
    private bool wasRejected;

    public WindowPlanner(Phase phase)
    {
        this.phase = phase;
        Time = phase.QuietTime;
        double rateScale = phase.LocalCellEnds is [double first, _, ..] ? first : QuietAgeInPhases * phase.Length;
        firstAge = phase.IsSingularAtStart ? Time : double.MinNumber(1 / phase.Generator.ExitRateBound(phase.Start), rateScale);
    }

    /// <summary>The start of the next window. Like all times here, it is counted from the start of the phase.</summary>
    public double Time { get; private set; }

    /// <summary>How many of the phase's cells accepted windows cover.</summary>
    public int CellsCovered => phase.LocalCellEnds is [double only] ? (Time < only ? 0 : 1)
        : Array.BinarySearch(phase.LocalCellEnds, Time) is var found && found < 0 ? ~found : found + 1;

    public bool IsDone => Time >= phase.Length;

    /// <summary>The share of the phase that accepted windows cover.</summary>
    public double Covered => 1 - SpanTo(phase.Length) / WindowClock.LogP1((phase.Length - phase.QuietTime) / firstAge);

    private double Age => Time - phase.QuietTime + firstAge;

    /// <summary>The window to try next.</summary>
    public WindowClock Propose()
    {
        while (true)
        {
            // A wide span is cut to a whole number of steps, so that the window's clock is exactly the phase's.
            double reach = span >= 2 * StretchStep ? Math.Floor(span / StretchStep) * StretchStep : span;
            double end = Math.Clamp(Time + Age * WindowClock.ExpM1(reach), ShortestEnd, phase.Length);
            if (SpanTo(phase.Length) <= Math.Min(span * (wasRejected ? 1 : LastWindowSlack), MaxStretch))
                (reach, end) = (SpanTo(phase.Length), phase.Length);

            // Too much stretch is harmless. Too little would bring a singularity at the start nearer than the clock assumes.
            var clock = new WindowClock(phase.Start, Time, end, reach < LeastStretchedSpan ? 0 : StretchFor(reach));
            if (IsShortest(clock) || SamplesEveryCell(clock))
                return clock;
            span = CutForMissedCell * reach;
        }
    }

    /// <summary>All that is left of the phase, for when no more work may be spent on it.</summary>
    public WindowClock Rest() => new(phase.Start, Time, phase.Length, Math.Min(MaxStretch, StretchFor(SpanTo(phase.Length))));

    /// <summary>Whether doubles are too coarse there to cut a window further.</summary>
    public bool IsShortest(WindowClock clock) => clock.End <= ShortestEnd;

    /// <summary>A window's share of what is left of the phase: half by plain time and half by the logarithmic clock.</summary>
    public double Share(WindowClock clock) =>
        (clock.Length / (phase.Length - Time) + SpanTo(clock.End) / SpanTo(phase.Length)) / 2;

    /// <param name="clock">The window that passed.</param>
    /// <param name="errorRatio">Its error over what was allowed: at most 1.</param>
    public void Accept(WindowClock clock, double errorRatio)
    {
        double growth = StepControl.OfWindows.Factor(errorRatio, 1, wasRejected ? 1 : MaxGrowth);
        span = Math.Min(MaxStretch, Math.Max(span, SpanTo(clock.End) * growth));
        Time = clock.End;
        wasRejected = false;
    }

    public void Reject(WindowClock clock, double errorRatio)
    {
        span = SpanTo(clock.End) * StepControl.OfWindows.Factor(errorRatio, DeepestCut, MildestCut);
        wasRejected = true;
    }

    /// <summary>Whether the checking points see every cell, so that no feature of a rate can slip between them.</summary>
    public bool SamplesEveryCell(WindowClock clock)
    {
        double[] ends = phase.LocalCellEnds;
        int first = ends.Length == 1 ? 0 : Array.BinarySearch(ends, clock.Start);
        for (int i = first < 0 ? ~first : first; i + 1 < ends.Length && ends[i + 1] <= clock.End; i++)
        {
            if (PointsBefore(ends[i + 1]) - PointsBefore(ends[i]) < CheckPointsPerCell)
                return false;
        }
        return true;

        double PointsBefore(double time) => HiddenLayer.CheckPointsBefore(clock.InputAt(new(phase.Start, time)));
    }

    private double ShortestEnd =>
        Math.Min(phase.Length, Time + ShortestWindow * Spacing(Time > 0 ? Time : Math.Min(firstAge, phase.Length)));

    private static double Spacing(double time) => Math.BitIncrement(time) - time;

    private static double StretchFor(double reach) => Math.Ceiling(reach / StretchStep) * StretchStep;

    private double SpanTo(double time) => WindowClock.LogP1((time - Time) / Age);
}
