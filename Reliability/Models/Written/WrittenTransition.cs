using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Models.Written;

/// <summary>A state with its probability: where a transition may lead, or where a chain may start.</summary>
/// <param name="State">Its index.</param>
/// <param name="Probability">With the parameters' values in place. Those of one list sum to 1.</param>
/// <param name="Formula">The probability as written.</param>
internal sealed record Branch(int State, double Probability, Expression Formula);

/// <summary>A transition as a JSON model gives it, before any are added together. It may lead back to its own state.</summary>
/// <param name="From">The state that it leaves.</param>
/// <param name="Branches">Where it leads.</param>
/// <param name="Rate">That of all its branches together, in terms of the parameters and readings.</param>
/// <param name="Location">Where errors point.</param>
internal sealed record WrittenTransition(int From, IReadOnlyList<Branch> Branches, Rate Rate, SourceLocation Location)
    : WrittenStep
{
    public override bool HasDependence => base.HasDependence || Rate.ReadsPlant;

    public override void CollectReadings(ICollection<int> indices)
    {
        base.CollectReadings(indices);
        Rate.CollectReadings(indices);
    }
}
