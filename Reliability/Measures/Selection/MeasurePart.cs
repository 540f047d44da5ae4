namespace MssPinn.Reliability.Measures.Selection;

/// <summary>A result within a measure that takes work of its own. It is asked for, budgeted and left out by itself.</summary>
/// <param name="measure">The measure that it is in.</param>
/// <param name="name">The word for it in its keys.</param>
/// <param name="inNotes">What a note calls it.</param>
internal sealed class MeasurePart(Measure measure, string name, string inNotes)
{
    public static readonly MeasurePart LongRun = new(Measure.Rewards, "longRun", "longRun");
    public static readonly MeasurePart UntilFailure = new(Measure.Rewards, "untilFailure", "untilFailure");
    public static readonly MeasurePart PresentValue = new(Measure.Rewards, "presentValue", "presentValue");
    public static readonly MeasurePart Parts = new(Measure.Rewards, "parts", "parts");
    public static readonly MeasurePart Eventually = new(Measure.FailureModes, "eventually", "eventually");
    public static readonly MeasurePart Share = new(Measure.Importance, "share", "shares");
    public static readonly MeasurePart DeficiencyShare = new(Measure.Importance, "deficiencyShare", "deficiencyShare");

    public static readonly MeasurePart[] All = [LongRun, UntilFailure, PresentValue, Parts, Eventually, Share, DeficiencyShare];

    public Measure Measure => measure;

    public string Name => name;

    public string InNotes => inNotes;

    /// <summary>Its name in saved files.</summary>
    public string FullName => $"{Measure.Name()}.{Name}";

    /// <summary>Whether a key is this part's, or stands for several that include it, as <c>rewards.cost</c> does.</summary>
    public bool IsUnder(string key) => MeasureTraits.Named(key)?.Measure == Measure
        && (key.AsSpan().Count('.') < 2 || $"{key}.".Contains($".{Name}.", StringComparison.OrdinalIgnoreCase));
}
