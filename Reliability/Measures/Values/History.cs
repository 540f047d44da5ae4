using System.Diagnostics;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Measures.Values;

/// <summary>
/// What is known of a system over time, whether from one chain, from independent components or from samples. Values are not
/// clamped. A part is asked for only if the solve kept the measure that needs it.
/// </summary>
internal abstract class History
{
    public abstract IReadOnlyList<string> StateNames { get; }

    /// <summary>In increasing order.</summary>
    public abstract double[] Levels { get; }

    public abstract double[] States(Instant time);

    public abstract double[] LevelProbabilities(Instant time);

    public abstract UpDown Availability(Instant time);

    public abstract double ExpectedPerformance(Instant time);

    public abstract double ExpectedDeficiency(Instant time);

    public abstract double FailureFrequency(Instant time);

    public virtual double[] ComponentStates(int component, Instant time) => throw new UnreachableException();

    public virtual ComponentImportance[] Importance(Instant time) => throw new UnreachableException();
}
