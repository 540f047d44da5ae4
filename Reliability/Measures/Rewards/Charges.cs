using MssPinn.Reliability.Chains.Time;
using MssPinn.Reliability.Measures.Integrals;
using MssPinn.Reliability.Measures.Values;

namespace MssPinn.Reliability.Measures.Rewards;

/// <summary>The prices of a system's downtime and shortfall.</summary>
internal readonly record struct Charges(double Downtime, double Deficiency, Discount Discount = default)
{
    public bool AreNone => Downtime == 0 && Deficiency == 0;

    public static Charges Of(Model model) => new(model.DowntimeCost, model.DeficiencyCost);

    /// <summary>Their cost in a unit of time.</summary>
    public double At(Instant time, History history) => Discount.At(time.Time)
        * ((Downtime == 0 ? 0 : Downtime * history.Availability(time).Down)
            + (Deficiency == 0 ? 0 : Deficiency * history.ExpectedDeficiency(time)));

    /// <summary>What an error of 1 in the distribution can do to that, before discounting.</summary>
    public double Gain(Model model) =>
        Math.Abs(Downtime) + (Deficiency == 0 ? 0 : Math.Abs(Deficiency) * new ErrorGains(model).Deficiency);

    /// <summary>Their cost up to any time, under a demand that does not change.</summary>
    public TimeIntegral Integrate(History history, IReadOnlyList<Instant> mesh, Action<double> report)
    {
        Charges charges = this;
        return new((time, rate) => rate[0] = charges.At(time, history), 1, Discount.Refine(mesh), report);
    }
}
