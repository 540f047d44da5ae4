using MssPinn.Reliability.Measures.MonteCarlo.Subjects;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Simulation;

namespace MssPinn.Reliability.Measures.MonteCarlo;

/// <summary>The means of what histories earned.</summary>
internal sealed class SampledRewards(SampledHistory history, Subject subject) : IRewards
{
    public double Instant(int reward, double time) => history.RewardAt(reward, time).Instant.Sum / history.Count;

    public double Cumulative(int reward, double time) => history.RewardAt(reward, time).Cumulative.Sum / history.Count;

    /// <summary>With 95% confidence. What the histories have hardly shown may earn the most that it can.</summary>
    public double Error(int reward, bool cumulative, double time, double bound)
    {
        int count = history.Count;
        (double sum, double squares) =
            cumulative ? history.RewardAt(reward, time).Cumulative : history.RewardAt(reward, time).Instant;
        double variance = Math.Max(0, squares - (sum * sum / count)) / Math.Max(1, count - 1);
        bool areAllAlike = variance <= Moments.Rounding * (sum / count) * (sum / count);
        double outages = count * (cumulative ? history.Survival(time) : history.Availability(time)).Down;
        double largest = (areAllAlike ? subject.LargestEarning(reward) : 0)
            + (outages < Moments.EnoughOutcomes ? subject.LargestCharge : 0);
        double unseen = Moments.OfShare(0, count).High * largest * (cumulative ? time : 1);
        return Math.Max(Moments.Z * Math.Sqrt(variance / count), unseen);
    }
}
