using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability.Measures.Planning;

/// <summary>The steps of one solve, in order. Each adds to the findings of those before it.</summary>
/// <param name="measures">What the solve is to give.</param>
/// <param name="known">What is found in planning.</param>
internal sealed class Plan(MeasureSelection measures, Findings known)
{
    private readonly Queue<Func<Findings, Findings>> steps = [];

    /// <summary>If set, no exact route gives the main measures, for this reason, and the plan is not to be run.</summary>
    public string? Obstacle;

    public void Add(Func<Findings, Findings> step) => steps.Enqueue(step);

    /// <summary>Adds a step that runs only if one of the measures that it serves is wanted.</summary>
    public void Add(Measure[] served, Func<Findings, Findings> step) =>
        Add(findings => measures.WantsAny(served) ? step(findings) : findings);

    /// <inheritdoc cref="MeasureSelection.LackExactRoute"/>
    public void LacksExactRoute(string reason, params ReadOnlySpan<Measure> lacking) => measures.LackExactRoute(reason, lacking);

    /// <summary>Each step is let go once it has run, since it may hold a large chain.</summary>
    public Findings Run()
    {
        Findings findings = known;
        while (steps.TryDequeue(out Func<Findings, Findings>? step))
            findings = step(findings);
        return findings;
    }
}
