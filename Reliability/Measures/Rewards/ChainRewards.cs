using MssPinn.Reliability.Chains.Delays;
using MssPinn.Reliability.Chains.Runs;
using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Measures.Values;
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
    private readonly Discount discount;
    private readonly Action<double>? report;
    private readonly TimeIntegral earned;
    private readonly List<Payment>[] paid;

    /// <param name="rewards">One for each reward structure.</param>
    /// <param name="trajectory">The chain's.</param>
    /// <param name="outputCount">The number of its outputs.</param>
    /// <param name="report">Told the share of the work that is done.</param>
    /// <param name="discount">Applies to all but the instant rewards.</param>
    public ChainRewards(
        IReadOnlyList<RewardOutputs> rewards, Trajectory trajectory, int outputCount, Action<double>? report,
        Discount discount = default)
    {
        this.rewards = rewards;
        this.trajectory = trajectory;
        this.outputCount = outputCount;
        this.report = report;
        this.discount = discount;
        RewardFlow[] flows = [.. rewards.SelectMany(reward => reward.Varying, (_, varying) => varying.Flow)];
        varies = flows.Length > 0;
        IReadOnlyList<Instant> mesh = discount.Refine(trajectory.Mesh);
        earned = varies
            ? new(EarningsAt, 2 * rewards.Count, TimeMesh.Union(mesh, RewardStructure.MeshOf(flows, mesh[^1].Time)), report)
            : new(EarningsAt, rewards.Count, mesh, report);
        paid = [.. rewards.Select(RunningPayments)];
    }

    private double Horizon => trajectory.Mesh[^1].Time;

    public ChainRewards With(Discount other) => new(rewards, trajectory, outputCount, report, other);

    public double Instant(int reward, double time) => rewards[reward].Instant.In(At(time));

    public double InstantGain(int reward) => rewards[reward].Instant.Scale;

    public double Cumulative(int reward, double time) => earned.Until(reward, time) + PaidBefore(reward, time).Total;

    public double CumulativeGain(int reward, double time) => (discount.Over(0, time) * rewards[reward].Earning.Scale)
        + (varies ? earned.Until(rewards.Count + reward, time) : 0) + PaidBefore(reward, time).Gain
        + (rewards[reward].Delays?.Gain(time) ?? 0);

    /// <summary>What some copies earn in the mission. The bound is that of them all, so the gain is one copy's.</summary>
    public CostTotal Total(int reward, long copies) =>
        Total(copies * Cumulative(reward, Horizon), CumulativeGain(reward, Horizon));

    /// <summary>What the first reward structure earns in the mission by states, by transitions and by events.</summary>
    public CostTotal[] ByKind()
    {
        RewardOutputs reward = rewards[0];
        bool hasTransitions = reward.Earning != reward.Instant || varies || reward.Delays is { IsPriced: true };

        // No solve keeps an output for the transitions alone, so theirs is what the states leave.
        double states = !hasTransitions ? earned.Total[0]
            : reward.Instant.Scale == 0 ? 0
            : new TimeIntegral((time, rate) => rate[0] = reward.Instant.In(At(time)), 1, trajectory.Mesh, report).Total[0];
        CostTotal ofStates = Total(states, Horizon * reward.Instant.Scale);
        Payment payments = PaidBefore(0, Horizon);
        CostTotal ofTransitions = !hasTransitions ? default : new(
            earned.Total[0] - states + payments.ByDelays,
            CumulativeGain(0, Horizon) - payments.Gain + ofStates.Gain,
            (TimeIntegral.Accuracy * (Math.Abs(earned.Total[0]) + Math.Abs(payments.ByDelays))) + ofStates.OwnError);
        return [ofStates, ofTransitions, Total(payments.ByEvents, payments.Gain)];
    }

    private static CostTotal Total(double value, double gain) => new(value, gain, TimeIntegral.Accuracy * Math.Abs(value));

    private void EarningsAt(Instant time, Span<double> earnings)
    {
        double[] values = At(time);
        double worth = discount.At(time.Time);
        earnings.Clear();
        for (int reward = 0; reward < rewards.Count; reward++)
        {
            earnings[reward] =
                worth * (rewards[reward].Earning.In(values) + (rewards[reward].Delays?.Earning(trajectory, time) ?? 0));
            foreach ((RewardFlow flow, Output weight) in rewards[reward].Varying)
            {
                double rate = worth * time.ValueOf(flow.Rate);
                earnings[reward] += rate * weight.In(values);
                earnings[rewards.Count + reward] += rate * weight.Scale;
            }
        }
    }

    private List<Payment> RunningPayments(RewardOutputs reward)
    {
        var payments = new List<Payment>();
        foreach ((List<double> times, double amount, Output moves) in reward.Payments)
        {
            foreach (double time in times)
                payments.Add(new(time, amount + (moves.Scale == 0 ? 0 : moves.In(At(time))), 0, moves.Scale));
        }
        foreach (Impulse impulse in trajectory.Impulses)
            payments.Add(new(impulse.Time, reward.Delays!.EarnedByEvents(impulse), reward.Delays.Earned(impulse), 0));
        payments.Sort((a, b) => a.Time.CompareTo(b.Time));
        Payment sum = default;
        for (int i = 0; i < payments.Count; i++)
            payments[i] = sum = sum.Plus(payments[i], discount.At(payments[i].Time));
        return payments;
    }

    private Payment PaidBefore(int reward, double time)
    {
        List<Payment> payments = paid[reward];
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

    /// <summary>What is paid at an instant, or up to it.</summary>
    private readonly struct Payment(double time, double byEvents, double byDelays, double gain)
    {
        public readonly double Time = time;
        public readonly double ByEvents = byEvents;
        public readonly double ByDelays = byDelays;
        public readonly double Gain = gain;

        public double Total => ByEvents + ByDelays;

        public Payment Plus(Payment next, double worth) =>
            new(next.Time, ByEvents + (worth * next.ByEvents), ByDelays + (worth * next.ByDelays), Gain + (worth * next.Gain));
    }
}
