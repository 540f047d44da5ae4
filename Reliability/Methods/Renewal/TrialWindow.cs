using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Renewal;

/// <summary>A window of time on which the entry rates are being fitted.</summary>
/// <param name="start">Its start.</param>
/// <param name="end">Its end.</param>
internal readonly struct TrialWindow(Instant start, Instant end)
{
    public readonly Instant Start = start;
    public readonly Instant End = end;

    public double Length => End.Since(Start);

    /// <summary>
    /// One of the <see cref="EntryLayer.Points"/>, as an instant and a time after it. The end keeps its own origin.
    /// </summary>
    public (Instant Instant, double After) Point(int index) =>
        index == EntryLayer.PointCount - 1 ? (End, 0) : (Start, Length * EntryLayer.Points[index]);
}
