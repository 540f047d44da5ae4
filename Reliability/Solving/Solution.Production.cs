using MssPinn.Reliability.Measures.Values;
using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability;

public sealed partial class Solution
{
    /// <summary>
    /// The share of the mission's demand that is met: 1 less <see cref="TotalDeficiency"/> over the total demand.
    /// </summary>
    public double ProductionAvailability => ShareMet(Math.Max(0, Require(Measure.ProductionAvailability).Totals.Deficiency));

    // The last term is the rounding of a number near 1.
    internal double ErrorOfProduction =>
        (ErrorOfTotalDeficiency(TotalDeficiency) / Demand.Total(Model, Horizon)) + (Math.BitIncrement(1) - 1);

    internal Figure[]? DeficiencyShares => Require(Measure.Importance).DeficiencyShares;

    internal (Figure Busy, Figure Waiting, Figure MeanWait)[] CrewFigures => Require(Measure.Crews).Crews!;

    internal (Figure Waiting, Figure MeanWait)[] SpareFigures => Require(Measure.Spares).Spares!;

    /// <summary>
    /// The share of <see cref="TotalDeficiency"/> that would go if the structure saw all a component's copies at their best.
    /// Crews, spares and rates stay as they were.
    /// </summary>
    /// <returns>Null if the solve left these shares out of <see cref="Measure.Importance"/>. The notes say why.</returns>
    public double? DeficiencyShare(string component) => DeficiencyShares?[IndexOf(ComponentNames, component, "component")].Value;

    /// <summary>The number of a crew's members at work, averaged over the mission.</summary>
    public double CrewBusy(string crew) => CrewFigures[IndexOfCrew(crew)].Busy.Value;

    /// <summary>The number of a crew's jobs beyond its members, averaged over the mission.</summary>
    public double CrewWaiting(string crew) => CrewFigures[IndexOfCrew(crew)].Waiting.Value;

    /// <summary>The number of copies that wait for one of a kind of spare, averaged over the mission.</summary>
    public double SpareWaiting(string spare) => SpareFigures[IndexOfSpare(spare)].Waiting.Value;

    /// <summary>The time that a crew's jobs wait in the mission, over their number. Those that never wait count too.</summary>
    public double CrewMeanWait(string crew) => CrewFigures[IndexOfCrew(crew)].MeanWait.Value;

    /// <summary>The time that copies wait for a kind of spare in the mission, over the number that are ordered.</summary>
    public double SpareMeanWait(string spare) => SpareFigures[IndexOfSpare(spare)].MeanWait.Value;

    private int IndexOfSpare(string spare) => IndexOf([.. Model.Spares.Select(each => each.Name)], spare, "spare");

    private int IndexOfCrew(string crew) => IndexOf([.. Model.Crews.Select(each => each.Name)], crew, "crew");

    private double ShareMet(double deficiency) => 1 - (deficiency / Demand.Total(Model, Horizon));
}
