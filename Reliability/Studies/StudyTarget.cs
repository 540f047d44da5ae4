using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Results.Writing;

namespace MssPinn.Reliability;

/// <summary>A value that a measure should reach, if more of it is better, or else stay within.</summary>
/// <param name="Measure">One that a study gives.</param>
/// <param name="Value">The least availability, say, or the most unavailability.</param>
public sealed record StudyTarget(Measure Measure, double Value)
{
    /// <summary>The result, where the measure has several, such as <c>rewards.cost.presentValue</c>.</summary>
    public string Key { get => field ?? Measure.Name(); init; }

    /// <summary>What it means to miss it, such as <c>availability &lt; 0.9</c>.</summary>
    public string Miss => $"{Key} {(IsFloor ? '<' : '>')} {Digits.Exact(Value)}";

    private bool IsFloor => MeasureTraits.Of(Measure).HigherIsBetter;

    /// <summary>The probability of missing it, given the spread of its measure.</summary>
    public double MissProbability(Spread spread)
    {
        ArgumentNullException.ThrowIfNull(spread);
        return IsFloor ? spread.ProbabilityBelow(Value) : spread.ProbabilityAbove(Value);
    }
}
