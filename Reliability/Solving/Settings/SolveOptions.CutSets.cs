namespace MssPinn.Reliability;

public sealed partial record SolveOptions
{
    /// <summary>
    /// Adds <see cref="Measure.CutSets"/> to the measures, and has the results list so many of the likeliest, in place of 20.
    /// </summary>
    public int? CutSets { get; init; }
}
