using static System.FormattableString;

namespace MssPinn.Reliability.Measures.Selection;

/// <summary>Whether the levels of performance are few enough to list.</summary>
internal static class LevelListing
{
    /// <summary>A system with more levels than this lists them only on request.</summary>
    private const int Listed = 10_000;

    public static void LeaveOutIfMany(MeasureSelection measures, int count)
    {
        if (count > Listed && !measures.WasRequested(Measure.Levels))
            measures.LeaveOut(
                Invariant($"there are {count:N0}, which are listed only on request (SolveOptions.Measures = [Measure.Levels])"),
                Measure.Levels);
    }
}
