using System.Runtime.CompilerServices;
using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Simulation;

/// <summary>What the demand makes of a performance that holds for a while.</summary>
/// <param name="downTime">The time for which it is not met.</param>
/// <param name="deficiency">The integral of the shortfall.</param>
/// <param name="failures">How often it rises above the performance.</param>
/// <param name="firstFailure">When it first does; infinite if never.</param>
internal readonly struct Exposure(
    double downTime, double deficiency, int failures = 0, double firstFailure = double.PositiveInfinity)
{
    public readonly double DownTime = downTime;
    public readonly double Deficiency = deficiency;
    public readonly int Failures = failures;
    public readonly double FirstFailure = firstFailure;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Exposure To(Demand demand, double performance, double duration) =>
        new(demand.IsMetBy(performance) ? 0 : duration, duration * demand.Shortfall(performance));

    /// <param name="profile">The demand.</param>
    /// <param name="step">The step under which the system was last judged.</param>
    /// <param name="performance">What the system delivers.</param>
    /// <param name="from">The start.</param>
    /// <param name="to">The end. A change of demand at that instant is still to come.</param>
    public static Exposure To(DemandProfile profile, int step, double performance, double from, double to)
    {
        double downTime = 0, deficiency = 0, firstFailure = double.PositiveInfinity;
        int failures = 0, last = profile.Distinct[^1].IsMetBy(performance) ? -1 : Math.Max(step, profile.StepBefore(to));
        for (bool wasUp = false; step <= last; step++)
        {
            Demand demand = profile[step];
            bool isUp = demand.IsMetBy(performance);
            if (!isUp)
            {
                double start = Math.Max(from, profile.StartOf(step));
                double duration = Math.Max(0, (step == last ? to : profile.StartOf(step + 1)) - start);
                (downTime, deficiency) = (downTime + duration, deficiency + (duration * demand.Shortfall(performance)));
                if (wasUp)
                    (failures, firstFailure) = (failures + 1, Math.Min(firstFailure, start));
            }
            wasUp = isUp;
        }
        return new(downTime, deficiency, failures, firstFailure);
    }
}
