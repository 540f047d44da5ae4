using MssPinn.Reliability;

namespace MssPinn.Tests.Reliability.Simulation;

/// <summary>Small plants that have to be simulated, or that can be.</summary>
internal static class SimulatedPlants
{
    public static SolveOptions Auto(params Measure[] measures) =>
        new() { Method = SolveMethod.Auto, Measures = measures is [] ? null : measures, Threads = 1 };

    /// <summary>Three pumps that share their fitters' time, of which two must run. Their laws have means of 10 and 2.</summary>
    public static Model Pumps(string life = "gamma(4, 2.5)", string repair = "uniform(1, 3)") => Model.Parse($$"""
        {
          "horizon": 30, "structure": "pumps", "demand": 2, "downtimeCost": 100,
          "parameters": {
            "size": 1, "wage": 1, "idle": 0,
            "slow": {"value": 1, "distribution": "uniform", "min": 0.5, "max": 2}
          },
          "crews": [{"name": "fitters", "count": "size", "policy": "shared", "cost": "wage + idle"}],
          "components": [{"name": "pumps", "count": 3, "life": "{{life}}", "repair": "{{repair}}", "crew": "fitters"}]
        }
        """);

    /// <summary>Within twice the 95% interval, which a correct estimate misses once in ten thousand times.</summary>
    public static void AssertNear(double truth, MeasureResult estimate, double relativeError = 0.1)
    {
        Assert.NotNull(estimate.Interval());
        Assert.Equal(truth, estimate.Value(), 2 * estimate.Error()!.Value);
        Assert.InRange(estimate.Error()!.Value, 0, relativeError * Math.Abs(truth));
    }
}
