using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability.Measures.Rewards;

/// <summary>
/// The rewards of a solved system, whether one chain or a plant: those of its chains, and the charges for downtime and
/// shortfall. Only a JSON model has charges, and its costs are its only reward structure.
/// </summary>
/// <param name="model">It has the rewards.</param>
/// <param name="byChain">Each distinct chain's, with its number of copies.</param>
/// <param name="history">The system's.</param>
/// <param name="charged">The integral of <see cref="History.Charge"/>; null if there are no charges.</param>
internal sealed class SystemRewards(
    Model model, IReadOnlyList<(ChainRewards Earned, long Copies)> byChain, History history, TimeIntegral? charged) : IRewards
{
    private readonly double chargeGain = charged is null ? 0 : new ErrorGains(model).Charge;

    public double Instant(int reward, double time) =>
        Sum(earned => earned.Instant(reward, time)) + (charged is null ? 0 : history.Charge(model, time));

    public double Cumulative(int reward, double time) =>
        Sum(earned => earned.Cumulative(reward, time)) + (charged?.Until(0, time) ?? 0);

    // The bound is already that of all the copies together, so the gain that counts is the largest of any one copy.
    public double Error(int reward, bool cumulative, double time, double bound)
    {
        if (!cumulative)
            return bound * (byChain.Max(own => own.Earned.InstantGain(reward)) + chargeGain);
        double gain = byChain.Max(own => own.Earned.CumulativeGain(reward, time)) + (time * chargeGain);
        double size = Sum(earned => Math.Abs(earned.Cumulative(reward, time))) + Math.Abs(charged?.Until(0, time) ?? 0);
        return (bound * gain) + (TimeIntegral.Accuracy * size);
    }

    private double Sum(Func<ChainRewards, double> ofOneCopy)
    {
        double sum = 0;
        foreach ((ChainRewards earned, long copies) in byChain)
            sum += copies * ofOneCopy(earned);
        return sum;
    }
}
