using MssPinn.Reliability.Chains.Delays;

namespace MssPinn.Reliability.Simulation.Guided.Probing;

/// <summary>A delay's law, made ready for its cumulative hazard to be read many times.</summary>
internal sealed class LawCurve
{
    private const int Panels = 96;
    private const double Shortest = 1e-4, SmallHazard = 1e-6;

    private readonly double stirlingError;

    /// <param name="law">The law.</param>
    /// <param name="oldest">No clock gets older than this.</param>
    public LawCurve(DelayLaw law, double oldest)
    {
        Law = law;
        stirlingError = law.Kind == LawKind.Gamma ? LawFunctions.StirlingError(law.Shape) : 0;
        MeanRate = law.Onset >= oldest ? 0 : law.IsFixed ? 1 / Math.Max(law.Onset, Shortest * Shortest * oldest) : Occurrence(oldest);
    }

    public DelayLaw Law { get; }

    /// <summary>The constant rate that is most like it: its chance of ending within the mission, over the time at risk.</summary>
    public double MeanRate { get; }

    /// <summary>Minus the logarithm of the chance that it lasts to an age.</summary>
    public double HazardUntil(double age) => Law.Kind == LawKind.Gamma && age > Law.Onset
        ? -LawFunctions.LogGammaTail(Law.Shape, (age - Law.Onset) / Law.Scale, stirlingError)
        : -Law.LogSurvival(age - Law.Onset);

    private double Occurrence(double oldest)
    {
        double span = oldest - Law.Onset, first = Shortest * Math.Min(span, Law.Scale), atRisk = Law.Onset + first;
        double growth = Math.Pow(span / first, 1.0 / Panels), past = first;
        for (int panel = 0; panel < Panels; panel++, past *= growth)
            atRisk += past * (growth - 1) * Math.Exp(-HazardUntil(Law.Onset + (past * Math.Sqrt(growth))));
        double hazard = HazardUntil(oldest);
        return (hazard < SmallHazard ? hazard : 1 - Math.Exp(-hazard)) / atRisk;
    }
}
