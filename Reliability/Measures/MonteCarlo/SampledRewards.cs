using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Measures.MonteCarlo.Subjects;
using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Simulation;

namespace MssPinn.Reliability.Measures.MonteCarlo;

/// <summary>The means of what histories earned.</summary>
internal sealed class SampledRewards(SampledHistory history, Subject subject) : IRewards
{
    public CostTotals Costs => field ??= history.Mission.CostParts is [] ? new() : new(PresentValue(), Parts());

    public double Instant(int reward, double time) => history.RewardAt(reward, time).Instant.Sum / history.Count;

    public double Cumulative(int reward, double time) => history.RewardAt(reward, time).Cumulative.Sum / history.Count;

    /// <summary>With 95% confidence. What the histories have hardly shown may earn the most that it can.</summary>
    public double Error(int reward, bool cumulative, double time, double bound)
    {
        (Moments instant, Moments total) = history.RewardAt(reward, time);
        return cumulative
            ? Error(reward, total, history.Survival(time).Down, span: time)
            : Error(reward, instant, history.Availability(time).Down, span: 1);
    }

    private CostTotal? PresentValue()
    {
        if (subject.Model.DiscountRate is not double rate)
            return null;
        double span = new Discount(rate).Over(0, subject.Horizon);
        Moments sums = history.Mission.PresentValue;
        double value = (sums.Sum / history.Count) + (span * subject.Model.StandingCosts.Sum());
        return new(value, 0, Error(0, sums, history.Survival(subject.Horizon).Down, span));
    }

    private CostTotal[] Parts()
    {
        Model model = subject.Model;
        Tally mission = history.Mission;
        double horizon = subject.Horizon;
        double[] standing = model.StandingCosts;
        return
        [
            .. mission.CostParts[..^(standing.Length + 2)].Zip(subject.CostBasis.Largest, (sums, most) => Part(1, sums, most)),
            .. standing.Select(rate => new CostTotal(rate * horizon, 0, 0)),
            Part(model.DowntimeCost * horizon, mission.DownShare, 1),
            Part(model.DeficiencyCost, mission.Deficiency, subject.WorstShortfall * horizon),
        ];
    }

    /// <summary>The cost of a quantity. Where few histories bear on it, one that was not seen may have had the most.</summary>
    private CostTotal Part(double price, Moments sums, double most)
    {
        int count = history.Count;
        double mean = sums.Sum / count, variance = sums.Variance(count);
        bool isHardlySeen =
            variance <= Moments.Rounding * mean * mean || sums.Sum * sums.Sum < Moments.EnoughOutcomes * sums.Squares;
        double unseen = isHardlySeen ? Moments.OfShare(0, count).High * most : 0;
        return new(price * mean, 0, Math.Abs(price) * Math.Max(Moments.Z * Math.Sqrt(variance / count), unseen));
    }

    private double Error(int reward, Moments sums, double downShare, double span)
    {
        int count = history.Count;
        (double sum, double squares) = sums;
        double variance = Math.Max(0, squares - (sum * sum / count)) / Math.Max(1, count - 1);
        bool areAllAlike = variance <= Moments.Rounding * (sum / count) * (sum / count);
        double outages = count * downShare;
        double largest = (areAllAlike ? subject.LargestEarning(reward) : 0)
            + (outages < Moments.EnoughOutcomes ? subject.LargestCharge : 0);
        double unseen = Moments.OfShare(0, count).High * largest * span;
        return Math.Max(Moments.Z * Math.Sqrt(variance / count), unseen);
    }
}
