using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Simulation;

namespace MssPinn.Reliability.Measures.MonteCarlo.Subjects;

/// <summary>Moves one thread's walker, and reads from its state space what the measures need beyond performance.</summary>
internal class Meter(Walker walker)
{
    public Walker Walker => walker;

    /// <summary>One for each reward structure, or none at all.</summary>
    public Account[] Accounts { get; protected init; } = [];

    /// <summary>Told of every copy that leaves one of the plant's slots for another; at the start, it leaves −1.</summary>
    public virtual Action<int, int>? Moved { get; set; }

    /// <summary>The fastest that <see cref="FailureRate"/> has seen one part move in this history.</summary>
    public double LargestExitRate { get; private set; }

    protected CostLedger? Ledger { get; private set; }

    /// <summary>Tells a ledger of all that has a price, from now on.</summary>
    public virtual void Keep(CostLedger ledger)
    {
        Ledger = ledger;
        Moved += ledger.Move;
    }

    public virtual void Start(int seed, long history)
    {
        foreach (Account account in Accounts)
            account.Empty();
        LargestExitRate = 0;
        walker.Start(seed, history);
    }

    public virtual void Jump() => walker.Jump();

    public virtual void Apply(int epoch, double time) => walker.Apply(epoch, time);

    /// <summary>One piece of the rate at which the system, which is up, fails.</summary>
    public virtual double FailureRate(int probe, double time)
    {
        (double exit, double failure) = walker.TryMoves(probe, time);
        LargestExitRate = Math.Max(LargestExitRate, exit);
        return failure;
    }

    /// <summary>The performance if the structure saw all of a component's copies at their best, or at their worst.</summary>
    public virtual double PerformanceIfAll(int component, bool isBest) => throw new NotSupportedException();

    /// <summary>The same for one of its copies.</summary>
    public virtual double PerformanceIfOne(int component, int copy, bool isBest) => throw new NotSupportedException();

    /// <summary>Adds the history's use of the crews and the spares up to a time, in the order of the tally's loads.</summary>
    public virtual void AddLoads(ExactTime end, Moments[] loads)
    {
    }
}
