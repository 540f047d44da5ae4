using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Chains.Runs;

/// <summary>
/// What every method gives for one chain: the outputs of a readout, at any time. Safe to read from many threads.
/// </summary>
internal abstract class Trajectory
{
    public required RunSummary Summary { get; init; }

    /// <summary>
    /// Increasing times from 0 to the horizon, every phase boundary among them, between which the outputs are smooth and
    /// have no feature much narrower than the piece. Integrals over time start from these pieces.
    /// </summary>
    /// <remarks>
    /// A boundary is a plain time, with nothing elapsed, and is the origin of the instants up to the next. Outputs and flows may
    /// have an integrable singularity just after it.
    /// </remarks>
    public abstract IReadOnlyList<Instant> Mesh { get; }

    /// <summary>Whether <see cref="Evaluate"/> takes times past the horizon, where no bound holds.</summary>
    public virtual bool Extrapolates => false;

    /// <summary>What fixed delays move at single instants, in order. It is not part of the flows.</summary>
    public virtual IReadOnlyList<Impulse> Impulses => [];

    /// <summary>The probability that passes through each of the chain's delays in a unit of time.</summary>
    public virtual void EvaluateFlows(Instant instant, Span<double> flows)
    {
    }

    /// <summary>
    /// An estimate of how far those flows together may be from the truth. The bound holds only for their integral.
    /// </summary>
    public virtual double FlowError(Instant instant) => 0;

    /// <summary>
    /// If two instants get the same answer, the outputs run alike from their origins up to them. Null if the method cannot tell.
    /// </summary>
    /// <returns>
    /// When the phase that this one repeats began, how far into its phase the origin lies, and how far the answer holds.
    /// </returns>
    public virtual (double First, double Age, double Until)? CourseAt(Instant time) => null;

    /// <summary>The outputs, not clamped. At an event's instant (time zero too) they are those just before it.</summary>
    /// <remarks>The instant may have any origin, such as another chain's event. A double converts to one.</remarks>
    public abstract void Evaluate(Instant time, Span<double> outputs);
}
