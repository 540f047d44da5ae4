using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Methods.Renewal;

/// <summary>A window of time on which the entry rates are being fitted.</summary>
/// <param name="Start">Its start.</param>
/// <param name="End">Its end.</param>
internal readonly record struct TrialWindow(Instant Start, Instant End)
{
    public double Length => End.Since(Start);

    /// <summary>
    /// One of the <see cref="EntryLayer.Points"/>, as an instant and a time after it. The end keeps its own origin.
    /// </summary>
    public (Instant Instant, double After) Point(int index) =>
        index == EntryLayer.PointCount - 1 ? (End, 0) : (Start, Length * EntryLayer.Points[index]);
}
