using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Measures.MonteCarlo.Subjects;
using MssPinn.Reliability.Simulation;

namespace MssPinn.Reliability.Measures.MonteCarlo;

// The mission's cost by source, and its present value.
internal sealed partial class Observer
{
    private readonly CostLedger? ledger;
    private readonly Discount discount;

    // The present value of this history's downtime and shortfall so far.
    private double discountedCharges;

    /// <summary>Adds a stay in which the demand was missed. Only its duration needs discounting.</summary>
    private void DiscountCharges(double from, double to)
    {
        int last = profile is null ? step : Math.Max(step, profile.StepBefore(to));
        for (int each = step; each <= last; each++)
        {
            double end = each == last ? to : Math.Clamp(profile!.StartOf(each + 1), from, to);
            var worth = Exposure.To(profile?[each] ?? walker.Demand, walker.Performance, discount.Over(from, end - from));
            discountedCharges += Charge(worth.DownTime, worth.Deficiency);
            from = end;
        }
    }

    private void AddCosts(Tally tally)
    {
        tally.PresentValue += ledger!.Close(times[^1], tally.CostParts) + discountedCharges;
        ledger.Empty();
        discountedCharges = 0;
    }
}
