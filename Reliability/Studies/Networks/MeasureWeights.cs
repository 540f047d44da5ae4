using MssPinn.Reliability.Systems.Demands;

namespace MssPinn.Reliability.Studies.Networks;

/// <summary>What each of some performances counts for in the measures that are weighted sums of probabilities.</summary>
internal sealed class MeasureWeights(double[] performance, Demand demand)
{
    private readonly double[] up = Array.ConvertAll(performance, level => demand.IsMetBy(level) ? 1.0 : 0);
    private readonly double[] down = Array.ConvertAll(performance, level => demand.IsMetBy(level) ? 0.0 : 1);
    private readonly double[] deficiency = Array.ConvertAll(performance, demand.Shortfall);

    /// <summary>Reliability is such a sum only where a system that is down stays down.</summary>
    public double[] this[Measure measure] => measure switch
    {
        Measure.Availability or Measure.Reliability => up,
        Measure.ExpectedPerformance => performance,
        Measure.ExpectedDeficiency => deficiency,
        _ => down,
    };
}
