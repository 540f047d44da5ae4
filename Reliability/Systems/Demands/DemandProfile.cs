using MssPinn.Reliability.Chains;
using MssPinn.Reliability.Chains.Time;

namespace MssPinn.Reliability.Systems.Demands;

/// <summary>
/// A demand that changes in steps, which are numbered from 0 through every repeat. At the start of a step the demand is still
/// that of the one before. A change that falls at the instant of an event happens together with it.
/// </summary>
internal sealed class DemandProfile
{
    private readonly VaryingDemand written;
    private readonly int[] ranks;

    /// <param name="written">A profile.</param>
    /// <param name="distinct">Its levels, once each and in increasing order.</param>
    public DemandProfile(VaryingDemand written, Demand[] distinct)
    {
        (this.written, Distinct, Duration) = (written, distinct, written.Step!.Value);
        double[] values = Array.ConvertAll(distinct, demand => demand.Value);
        ranks = Array.ConvertAll([.. written.Levels], level => Array.BinarySearch(values, level));
    }

    public readonly Demand[] Distinct;

    /// <summary>That of one step.</summary>
    public readonly double Duration;

    public double Period => ranks.Length * Duration;

    public Demand this[int step] => Distinct[RankOf(step)];

    /// <summary>The place of a step's level among <see cref="Distinct"/>.</summary>
    public int RankOf(int step) => ranks[step % ranks.Length];

    public double StartOf(int step) => step * Duration;

    /// <inheritdoc cref="VaryingDemand.StepBefore"/>
    public int StepBefore(double time) => written.StepBefore(time);

    public int StepAfter(double time) =>
        StepBefore(time) is var step && TimeMesh.Precedes(time, StartOf(step + 1)) ? step : step + 1;

    /// <summary>Any time after an origin is past a change there, however little has elapsed.</summary>
    public int StepAt(Instant time) =>
        time.Elapsed > 0 ? Math.Max(StepBefore(time.Time), StepAfter(time.Origin)) : StepBefore(time.Origin);

    /// <summary>The steps that start at the instant of an event, each with that time as the event has it.</summary>
    public Dictionary<int, double> StepsAtEvents(IEnumerable<Chain> chains, double horizon)
    {
        var steps = new Dictionary<int, double>();
        foreach (double time in chains.SelectMany(chain => chain.Events).SelectMany(e => e.TimesBefore(horizon)))
        {
            if (StepAfter(time) > StepBefore(time))
                steps[StepAfter(time)] = Math.Max(time, steps.GetValueOrDefault(StepAfter(time)));
        }
        return steps;
    }
}
