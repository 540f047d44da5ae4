using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Simulation.Guided.Probing;

/// <summary>A model up to a horizon, as a guided simulation sees it. All threads share it.</summary>
internal sealed class Mission
{
    private readonly double[] missedShares;

    /// <param name="schedule">The events before the horizon, in order.</param>
    /// <param name="demands">The one demand, a random one, or a profile's levels.</param>
    public Mission((double Time, int Epoch)[] schedule, DemandMix demands)
    {
        Schedule = schedule;
        Demands = demands;
        Epochs = [.. schedule.GroupBy(each => each.Epoch, each => each.Time).Select(times => (times.Key, times.ToArray()))];
        missedShares = new double[demands.Weights.Length + 1];
        for (int level = demands.Weights.Length - 1; level >= 0; level--)
            missedShares[level] = missedShares[level + 1] + demands.Weights[level];
    }

    public required Func<Walker> NewWalker { get; init; }

    public required Features Features { get; init; }

    public required double Horizon { get; init; }

    public DemandProfile? Profile { get; init; }

    /// <summary>Whether anything after the first failure is wanted.</summary>
    public bool FollowsOutages { get; init; }

    public int Seed { get; init; }

    public int Threads { get; init; } = 1;

    public CancellationToken Cancellation { get; init; }

    public readonly (double Time, int Epoch)[] Schedule;

    /// <summary>Each set of events that fall together, with its times in order.</summary>
    public readonly (int Epoch, double[] Times)[] Epochs;

    public readonly DemandMix Demands;

    public Demand Lowest => Demands.Demands[0];

    public Demand Highest => Demands.Demands[^1];

    /// <summary>
    /// About how likely a performance is to mean a failure: 0 if it meets every demand, and 1 if it meets none.
    /// </summary>
    public double Threat(double performance)
    {
        if (Highest.IsMetBy(performance))
            return 0;
        var met = new Expressions.Bisection(Demands.Demands.Length);
        while (met.IsOpen)
            met.Narrow(Demands.Demands[met.Middle].IsMetBy(performance));

        // An outage lasts, so it meets a profile's peak more often than an instant would.
        return met.Passed == 0 ? 1 : Profile is null ? missedShares[met.Passed] : Math.Sqrt(missedShares[met.Passed]);
    }
}
