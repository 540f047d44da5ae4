using MssPinn.Reliability.Chains.Delays;

namespace MssPinn.Reliability.Simulation.Guided.Probing;

/// <summary>A delay's law, made ready for its cumulative hazard to be read many times.</summary>
internal sealed class LawCurve
{
    private const int Panels = 96;
    private const double Shortest = 1e-4, SmallHazard = 1e-6, LeastRate = 1e-100;

    private readonly double stirlingError;

    /// <param name="law">The law.</param>
    /// <param name="oldest">No clock gets older than this.</param>
    /// <param name="rival">The rate of whatever sets its clock back, as the return of the mains does a battery's.</param>
    public LawCurve(DelayLaw law, double oldest, double rival)
    {
        Law = law;
        stirlingError = law.Kind == LawKind.Gamma ? LawFunctions.StirlingError(law.Shape) : 0;
        MeanRate = law.Onset >= oldest ? 0 : Math.Max(Occurrence(oldest, rival), LeastRate);
    }

    public readonly DelayLaw Law;

    /// <summary>The constant rate that is most like it: its chance of ending in time, over the time at risk.</summary>
    public readonly double MeanRate;

    /// <summary>Minus the logarithm of the chance that it lasts to an age.</summary>
    public double HazardUntil(double age) => Law.Kind == LawKind.Gamma && age > Law.Onset
        ? -LawFunctions.LogGammaTail(Law.Shape, (age - Law.Onset) / Law.Scale, stirlingError)
        : -Law.LogSurvival(age - Law.Onset);

    private double Occurrence(double oldest, double rival)
    {
        double atRisk = rival * Law.Onset < SmallHazard ? Law.Onset : (1 - Math.Exp(-rival * Law.Onset)) / rival;
        if (Law.IsFixed)
            return Math.Exp(-rival * Law.Onset) / Math.Max(atRisk, Shortest * Shortest * oldest);
        double span = oldest - Law.Onset, past = Shortest * Math.Min(Math.Min(span, Law.Scale), 1 / rival);
        double growth = Math.Pow(span / past, 1.0 / Panels), before = 0, hazardBefore = 0, ended = 0;
        for (int panel = 0; panel <= Panels && double.IsFinite(hazardBefore); panel++, past *= growth)
        {
            double hazard = HazardUntil(Law.Onset + past), gain = hazard - hazardBefore;
            double running = Math.Exp(-hazardBefore - (rival * (Law.Onset + ((before + past) / 2))));
            ended += running * (gain < SmallHazard ? gain : 1 - Math.Exp(-gain));
            atRisk += running * (past - before) * (1 + Math.Exp(-gain)) / 2;
            before = past;
            hazardBefore = hazard;
        }
        return ended / atRisk;
    }
}
