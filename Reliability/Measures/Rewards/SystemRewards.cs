using MssPinn.Reliability.Measures.Context;
using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Measures.Selection;
using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability.Measures.Rewards;

/// <summary>
/// The rewards of a solved system, whether one chain or a plant: those of its chains, and the charges for downtime and
/// shortfall. Only a JSON model has charges, and its costs are its only reward structure.
/// </summary>
internal sealed class SystemRewards : IRewards
{
    private readonly Model model;
    private readonly IReadOnlyList<(ChainRewards Earned, long Copies)> byChain;
    private readonly History history;
    private readonly Charges charges;
    private readonly TimeIntegral? charged;
    private readonly double chargeGain, standing;

    private SystemRewards(
        Model model, IReadOnlyList<(ChainRewards Earned, long Copies)> byChain, History history, Charges charges,
        Func<Charges, TimeIntegral> integrate)
    {
        this.model = model;
        this.byChain = byChain;
        this.history = history;
        this.charges = charges;
        charged = charges.AreNone ? null : integrate(charges);
        chargeGain = charges.Gain(model);
        standing = model.StandingCosts.Sum();
    }

    public CostTotals Costs { get; private set; } = new();

    private double PaidAtStart { get; init; }

    /// <param name="context">The solve.</param>
    /// <param name="byChain">Each distinct chain's, with its number of copies.</param>
    /// <param name="history">The system's.</param>
    /// <param name="integrate">Gives the cost of some charges up to any time.</param>
    /// <param name="partsOfChains">Gives the mission's cost from each component, or by kind for a single chain.</param>
    /// <param name="paidAtStart">What is paid at time zero, before any chain starts.</param>
    public static SystemRewards Of(
        SolveContext context, IReadOnlyList<(ChainRewards Earned, long Copies)> byChain, History history,
        Func<Charges, TimeIntegral> integrate, Func<CostTotal[]> partsOfChains, double paidAtStart = 0)
    {
        var rewards = new SystemRewards(context.Model, byChain, history, Charges.Of(context.Model), integrate)
        {
            PaidAtStart = paidAtStart,
        };
        MeasureSelection measures = context.Measures;
        rewards.Costs = new(
            measures.Wants(MeasurePart.PresentValue) ? rewards.Discounted(integrate).Total(0, context.Horizon) : null,
            measures.Wants(MeasurePart.Parts) ? [.. partsOfChains(), .. rewards.OtherParts(context, integrate)] : null);
        return rewards;
    }

    public double Instant(int reward, double time) =>
        Sum(earned => earned.Instant(reward, time)) + (charged is null ? 0 : charges.At(time, history)) + standing;

    public double Cumulative(int reward, double time) =>
        Sum(earned => earned.Cumulative(reward, time)) + (charged?.Until(0, time) ?? 0) + Certain(time);

    // The bound is already that of all the copies together, so the gain that counts is the largest of any one copy.
    public double Error(int reward, bool cumulative, double time, double bound) => cumulative
        ? Total(reward, time).Error(bound)
        : bound * (byChain.Max(own => own.Earned.InstantGain(reward)) + chargeGain);

    private CostTotal Total(int reward, double time)
    {
        double gain = byChain.Max(own => own.Earned.CumulativeGain(reward, time)) + (charges.Discount.Over(0, time) * chargeGain);
        double size = Sum(earned => Math.Abs(earned.Cumulative(reward, time))) + Math.Abs(charged?.Until(0, time) ?? 0)
            + Math.Abs(Certain(time));
        return new(Cumulative(reward, time), gain, TimeIntegral.Accuracy * size);
    }

    private SystemRewards Discounted(Func<Charges, TimeIntegral> integrate)
    {
        var discount = new Discount(model.DiscountRate!.Value);
        return new(
            model, [.. byChain.Select(own => (own.Earned.With(discount), own.Copies))], history,
            charges with { Discount = discount }, integrate)
        {
            PaidAtStart = PaidAtStart,
        };
    }

    // Crews and spares cost the same whatever happens.
    private double Certain(double time) => time > 0 ? PaidAtStart + (standing * charges.Discount.Over(0, time)) : 0;

    private CostTotal[] OtherParts(SolveContext context, Func<Charges, TimeIntegral> integrate)
    {
        IEnumerable<CostTotal> kept = model.StandingCosts.Select(rate => new CostTotal(rate * context.Horizon, 0, 0));
        return [.. kept, Part(charges with { Deficiency = 0 }), Part(charges with { Downtime = 0 })];

        CostTotal Part(Charges own)
        {
            double cost = own.AreNone ? 0 : (own == charges ? charged! : integrate(own)).Total[0];
            return new(cost, context.Horizon * own.Gain(model), TimeIntegral.Accuracy * Math.Abs(cost));
        }
    }

    private double Sum(Func<ChainRewards, double> ofOneCopy)
    {
        double sum = 0;
        foreach ((ChainRewards earned, long copies) in byChain)
            sum += copies * ofOneCopy(earned);
        return sum;
    }
}
