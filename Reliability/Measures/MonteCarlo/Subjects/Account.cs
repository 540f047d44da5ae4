using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Measures.MonteCarlo.Subjects;

/// <summary>What one history has earned under one reward structure, apart from downtime and shortfall.</summary>
internal class Account
{
    /// <summary>What the present state earns for each unit of time.</summary>
    public double Instant;

    /// <summary>The total up to the last jump or event.</summary>
    public double Earned;

    /// <summary>Call this before a history starts.</summary>
    public virtual void Empty() => Instant = Earned = 0;

    /// <summary>The total by a later time, if nothing changes before it.</summary>
    public virtual double EarnedBy(ExactTime now, ExactTime later) => Earned + (Instant * later.Since(now));

    public void Stay(ExactTime now, ExactTime later) => Earned = EarnedBy(now, later);
}
