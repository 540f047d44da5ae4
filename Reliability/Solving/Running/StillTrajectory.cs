using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Errors;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Context;

namespace MssPinn.Reliability.Solving.Running;

/// <summary>The course of a basic event whose probability is constant. There is no equation to solve.</summary>
internal sealed class StillTrajectory(ChainRequest request, double horizon) : Trajectory
{
    // Far above all the probabilities that are dropped as negligible when components are combined.
    private const double Floor = 1e-140;

    private static readonly RunSummary Exact = new() { Status = SolveStatus.Converged, ErrorBound = 0, Iterations = 0 };

    public override IReadOnlyList<Instant> Mesh { get; } = [0, horizon];

    /// <returns>Null if anything ever moves.</returns>
    public static StillTrajectory? Of(ChainRequest request, double horizon) =>
        IsStill(request.Chain) ? new(request, horizon) { Summary = Exact } : null;

    /// <summary>Where all is still, probabilities are only added and multiplied, so their rounding is a share of each.</summary>
    public static RelativeBound BoundOf(double rounding) => new([(rounding, Floor)]);

    public override (double First, double Age, double Until)? CourseAt(Instant time) => (0, 0, double.PositiveInfinity);

    public override void Evaluate(Instant time, Span<double> outputs) => request.Readout.Apply(request.Chain.Initial, outputs);

    private static bool IsStill(Chain chain) =>
        chain is { Events.Count: 0, Delays.Count: 0 } && chain.Terms.All(term => term.Weights.EntryCount == 0);
}
