using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Models;

namespace MssPinn.Reliability.Measures.Rewards;

/// <summary>
/// What one copy of a solved chain earns under each reward structure: at a rate, which is integrated, and in payments at
/// instants. The gain of each value is what an error of 1 in the distribution could do to it.
/// </summary>
internal sealed class ChainRewards
{
    private readonly IReadOnlyList<RewardOutputs> rewards;
    private readonly Trajectory trajectory;
    private readonly int outputCount;
    private readonly bool varies;
    private readonly TimeIntegral earned;
    private readonly List<(double Time, double Total, double Gain)>[] paid;

    /// <param name="rewards">One for each reward structure.</param>
    /// <param name="trajectory">The chain's.</param>
    /// <param name="outputCount">The number of its outputs.</param>
    /// <param name="report">Told the share of the work that is done.</param>
    public ChainRewards(IReadOnlyList<RewardOutputs> rewards, Trajectory trajectory, int outputCount, Action<double>? report)
    {
        (this.rewards, this.trajectory, this.outputCount) = (rewards, trajectory, outputCount);
        RewardFlow[] flows = [.. rewards.SelectMany(reward => reward.Varying, (_, varying) => varying.Flow)];
        varies = flows.Length > 0;
        IReadOnlyList<Instant> mesh = trajectory.Mesh;
        earned = varies
            ? new(EarningsAt, 2 * rewards.Count, TimeMesh.Union(mesh, RewardStructure.MeshOf(flows, mesh[^1].Time)), report)
            : new(EarningsAt, rewards.Count, mesh, report);
        paid = [.. rewards.Select(RunningPayments)];
    }

    public double Instant(int reward, double time) => rewards[reward].Instant.In(At(time));

    public double InstantGain(int reward) => rewards[reward].Instant.Scale;

    public double Cumulative(int reward, double time) => earned.Until(reward, time) + PaidBefore(reward, time).Total;

    public double CumulativeGain(int reward, double time) => (time * rewards[reward].Earning.Scale)
        + (varies ? earned.Until(rewards.Count + reward, time) : 0) + PaidBefore(reward, time).Gain
        + (rewards[reward].Delays?.Gain(time) ?? 0);

    private void EarningsAt(Instant time, Span<double> earnings)
    {
        double[] values = At(time);
        earnings.Clear();
        for (int reward = 0; reward < rewards.Count; reward++)
        {
            earnings[reward] = rewards[reward].Earning.In(values) + (rewards[reward].Delays?.Earning(trajectory, time) ?? 0);
            foreach ((RewardFlow flow, Output weight) in rewards[reward].Varying)
            {
                double rate = time.ValueOf(flow.Rate);
                earnings[reward] += rate * weight.In(values);
                earnings[rewards.Count + reward] += rate * weight.Scale;
            }
        }
    }

    private List<(double Time, double Total, double Gain)> RunningPayments(RewardOutputs reward)
    {
        var payments = new List<(double Time, double Total, double Gain)>();
        foreach ((List<double> times, double amount, Output moves) in reward.Payments)
        {
            foreach (double time in times)
                payments.Add((time, amount + (moves.Scale == 0 ? 0 : moves.In(At(time))), moves.Scale));
        }
        foreach (Impulse impulse in trajectory.Impulses)
            payments.Add((impulse.Time, reward.Delays!.Earned(impulse), 0));
        payments.Sort((a, b) => a.Time.CompareTo(b.Time));
        for (int i = 1; i < payments.Count; i++)
            payments[i] = (payments[i].Time, payments[i - 1].Total + payments[i].Total, payments[i - 1].Gain + payments[i].Gain);
        return payments;
    }

    private (double Time, double Total, double Gain) PaidBefore(int reward, double time)
    {
        List<(double Time, double Total, double Gain)> payments = paid[reward];
        var search = new Bisection(payments.Count);
        while (search.IsOpen)
            search.Narrow(TimeMesh.Precedes(payments[search.Middle].Time, time));
        return search.Passed == 0 ? default : payments[search.Passed - 1];
    }

    private double[] At(Instant time)
    {
        var values = new double[outputCount];
        trajectory.Evaluate(time, values);
        return values;
    }
}
