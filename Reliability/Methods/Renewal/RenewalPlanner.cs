using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Methods.GaussNewton;

namespace MssPinn.Reliability.Methods.Renewal;

/// <summary>
/// Chooses the windows. The entry rates may have a jump, a kink or a singularity at a breakpoint, and again wherever an edge of a
/// delay's law lies after one. Most of those echoes are too faint to matter, so as in solvers for delay differential equations,
/// one becomes a breakpoint only when a window fails on it. Windows grow geometrically away from each breakpoint.
/// </summary>
internal sealed class RenewalPlanner(double horizon)
{
    // Limits on one change of the span. The widest makes a window 400 times the time since its breakpoint.
    private const double MostGrowth = 2.5, LeastShrinking = 0.7, MostShrinking = 0.2, WidestSpan = 6;

    // The lowest power of the length that the error at a singularity is taken to have.
    private const double LowestOrder = 1e-3;

    // A window is stretched by this much rather than leave a sliver before a stop.
    private const double Stretch = 1.15;

    // An echo is to blame if it lies this near the worst misfit, in the angle in which the nodes are evenly spaced: two of them.
    private const double BlameAngle = 2 * Math.PI / Panel.Size;

    // Doubles resolve no shorter a window than this share of the time since its breakpoint, and densities overflow below the
    // other.
    private const double ShortestShare = 1e-13;
    public const double Shortest = 1e-270;

    // Noise passes for an error of high order, and can hold windows at any length. So after this many have passed in a row, each
    // with a span below the other number, the next ones grow until one fails.
    private const int PassesBeforeProbing = 16;
    private const double CrawlingSpan = 0.01;

    // A cell that ends this many times later than the last has all but doubled.
    private const double Doubling = 1.9;

    // As a share of the time at which a phase starts.
    private const double NearStart = 1e-9;

    private static readonly ExactTime Never = new(double.PositiveInfinity);
    private static readonly Comparer<ExactTime> ByTime = Comparer<ExactTime>.Create((a, b) => a.Time.CompareTo(b.Time));

    private readonly List<ExactTime> breakpoints = [default];
    private readonly Queue<Instant> pauses = [];
    private ExactTime echo = Never, nextStop;
    private double length = horizon, lastRatio, lastFactor;
    private int shortPasses;

    /// <summary>The start of the next window.</summary>
    public Instant Now { get; private set; }

    private static StepControl Control => StepControl.OfWindows;

    private bool WasRejected => lastRatio > 0;

    /// <summary>The window to try next, which ends at a time at the latest.</summary>
    public TrialWindow Propose(ExactTime stop)
    {
        nextStop = AreApart(echo.Time, stop.Time) ? echo : stop;
        var end = new Instant(nextStop.Time);
        end = end.Since(Now) <= Stretch * length ? end : Now.Plus(length);
        while (pauses.TryPeek(out Instant passed) && passed.Since(Now) <= 0)
            pauses.Dequeue();
        bool isPaused = pauses.TryPeek(out Instant pause) && pause.Origin == Now.Origin && end.Since(pause) > 0;
        return new(Now, isPaused ? pause : end);
    }

    /// <summary>
    /// The ends of a phase's cells that become breakpoints. Those just after its start are too close to be told apart as such,
    /// so windows only pause there. Cells that double away from the start need no pause, since windows grow in the same way.
    /// </summary>
    public double[] StopsOf(Phase phase)
    {
        double[] stops = Array.FindAll(phase.CellEnds, end => end == phase.End || end - phase.Start > NearStart * phase.Start);
        double[] ends = phase.LocalCellEnds;
        for (int i = 0; i < ends.Length - stops.Length; i++)
        {
            if (ends[i + 1] < Doubling * ends[i] || (i > 0 && ends[i] < Doubling * ends[i - 1]))
                pauses.Enqueue(new(phase.Start, ends[i]));
        }
        return stops;
    }

    public static bool IsShortest(TrialWindow window) =>
        window.Length <= Math.Max(Shortest, ShortestShare * window.Start.Elapsed);

    /// <summary>Keeps the next window within a length.</summary>
    public void Shorten(double most) => length = Math.Min(length, Math.Max(Shortest, most) / Stretch);

    /// <param name="window">The window that passed.</param>
    /// <param name="ratio">Its error over what was allowed: at most 1.</param>
    public void Accept(TrialWindow window, double ratio)
    {
        shortPasses = Span(window) < CrawlingSpan ? shortPasses + 1 : 0;
        double least = shortPasses >= PassesBeforeProbing ? MostGrowth : Control.Safety;
        double factor = Control.Factor(Math.Max(ratio, 0), least, WasRejected ? 1 : MostGrowth);
        (Now, lastRatio) = (window.End, 0);
        if (Now.Elapsed > 0)
        {
            length = Now.Elapsed * WindowClock.ExpM1(Math.Min(WidestSpan, factor * Span(window)));
            return;
        }
        breakpoints.Add(nextStop);
        length = Math.Max(length, factor * window.Length);
        echo = AreApart(Now.Origin, echo.Time) ? echo : Never;
    }

    /// <param name="window">The window that failed.</param>
    /// <param name="ratio">Its error over what was allowed.</param>
    /// <param name="place">The share of it that had passed where its misfit was worst.</param>
    /// <param name="edges">The ages at which the kernel of the state with that misfit is not smooth.</param>
    public void Reject(TrialWindow window, double ratio, double place, IEnumerable<double> edges)
    {
        shortPasses = 0;
        if (EchoNear(window, place, edges) is ExactTime blamed)
        {
            // The length still falls, so that a smooth stretch that is merely too long cannot be cut at every echo in it.
            length = Control.Safety * Math.Max(length, window.Length);
            echo = blamed;
            lastRatio = 0;
            return;
        }

        double factor = Control.Factor(ratio, MostShrinking, LeastShrinking);
        if (Now.Elapsed > 0)
        {
            length = Now.Elapsed * WindowClock.ExpM1(factor * Span(window));
        }
        else
        {
            // At a singularity the error falls as a low power of the length, which two failures reveal. Squaring the factor at
            // most keeps a transient that the nodes have yet to reach from passing for one.
            double power = WasRejected ? Math.Max(Math.Log(ratio / lastRatio) / Math.Log(lastFactor), LowestOrder) : double.NaN;
            if (power < Control.Order)
                factor =
                    Math.Clamp(Math.Pow(MostShrinking / ratio, 1 / power), Math.Min(lastFactor * lastFactor, factor), factor);
            length = Math.Max(Shortest / 2, factor * window.Length);
        }
        (lastRatio, lastFactor) = (ratio, factor);
    }

    // Its width in the logarithm of the time since the breakpoint. The first window after one counts as a unit.
    private static double Span(TrialWindow window) =>
        window.Start.Elapsed > 0 ? WindowClock.LogP1(window.Length / window.Start.Elapsed) : 1;

    private static bool AreApart(double earlier, double later) => later - earlier > 2 * TimeMesh.Resolution(earlier);

    private static double Angle(double place) => 2 * Math.Asin(Math.Sqrt(Math.Clamp(place, 0, 1)));

    private ExactTime? EchoNear(TrialWindow window, double place, IEnumerable<double> edges)
    {
        (ExactTime? nearest, double least) = (null, BlameAngle);
        double peak = window.Start.Time + (place * window.Length);
        foreach (double edge in edges)
        {
            int found = breakpoints.BinarySearch(new(peak - edge), ByTime), after = found >= 0 ? found : ~found;
            for (int i = Math.Max(0, after - 1); i < Math.Min(breakpoints.Count, after + 2); i++)
            {
                ExactTime candidate = breakpoints[i].Plus(edge);
                double time = candidate.Time;
                double distance = Math.Abs(Angle(new Instant(time).Since(window.Start) / window.Length) - Angle(place));
                if (distance < least && AreApart(window.Start.Time, time) && AreApart(time, window.End.Time))
                    (nearest, least) = (candidate, distance);
            }
        }
        return nearest;
    }
}
