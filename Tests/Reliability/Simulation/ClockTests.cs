using MssPinn.Reliability;
using static MssPinn.Tests.Reliability.Simulation.SimulatedPlants;

namespace MssPinn.Tests.Reliability.Simulation;

public class ClockTests
{
    private static readonly SolveOptions Sampling = new() { Method = SolveMethod.MonteCarlo, Samples = 4000, Threads = 1 };

    // a fails at 11 and needs 2; b fails at 10 and needs 4.
    [Theory]
    [InlineData("first-come", 16, 14)]
    [InlineData("preemptive", 13, 16)]
    [InlineData("shared", 15, 16)]
    public void A_repair_waits_pauses_or_slows_down(string policy, double endOfA, double endOfB)
    {
        Solution solution = Model.Parse($$"""
            {
              "horizon": 20, "structure": "a + 10*b", "demand": 11,
              "crews": [{"name": "fitter", "policy": "{{policy}}"}],
              "components": [
                {"name": "a", "life": 11, "repair": 2, "crew": "fitter"},
                {"name": "b", "life": 10, "repair": 4, "crew": "fitter"}
              ]
            }
            """).Solve(Sampling with { Samples = 2, Measures = [Measure.TotalDeficiency, Measure.Crews] });

        Assert.Equal(endOfA - 11 + (10 * (endOfB - 10)), solution.TotalDeficiency, 1e-12);
        Assert.Equal(6.0 / 20, solution.CrewBusy("fitter"), 1e-12);
        Assert.Equal((Math.Min(endOfA, endOfB) - 11) / 20, solution.CrewWaiting("fitter"), 1e-12);
        Assert.Equal((Math.Min(endOfA, endOfB) - 11) / 2, solution.CrewMeanWait("fitter"), 1e-12);
    }

    [Fact]
    public void A_paused_gamma_clock_is_two_exponential_stages()
    {
        static Model Plant(string wear) => Model.Parse($$"""
            {
              "horizon": 10, "structure": "pump", "demand": 1,
              "components": [
                {"name": "load", "mttf": 1, "mttr": 1},
                {"name": "pump", "initial": "new",
                 "states": [{"name": "new", "up": true}, {"name": "worn", "up": true}, {"name": "down", "up": false}],
                 "transitions": [{{wear}}, {"from": "down", "to": "new", "rate": 1}]}
              ]
            }
            """);
        ResultSet exact = Plant("""
            {"from": "new", "to": "worn", "rate": 0.5, "when": "load.up"},
            {"from": "worn", "to": "down", "rate": 0.5, "when": "load.up"}
            """).Solve().Results();

        ResultSet sampled =
            Plant("""{"from": "new", "to": "down", "after": "gamma(2, 2)", "when": "load.up"}""").Solve(Sampling).Results();

        string[] keys = ["unreliability", "meanUnavailability", "failureFrequency", "mttf", "steadyState.unavailability"];
        foreach (string key in keys)
            AssertNear(exact[key].Value(), sampled[key]);
    }

    [Fact]
    public void Varying_rates_events_costs_and_a_demand_profile_combine_with_a_crew()
    {
        Model model = Model.Parse("""
            {
              "horizon": 6, "structure": "fans", "demand": {"levels": [1, 2], "step": 1.5}, "deficiencyCost": 3,
              "crews": [{"name": "fitter", "cost": 1}],
              "components": [{
                "name": "fans", "count": 2, "initial": "up",
                "states": [{"name": "up", "performance": 1}, {"name": "down", "performance": 0, "cost": 2}],
                "transitions": [
                  {"from": "up", "to": "down", "rate": "weibull(2, 2*fans)", "cost": 1},
                  {"from": "down", "to": "up", "rate": 1, "crew": "fitter"}
                ],
                "events": [{"every": 2, "cost": 5, "moves": [{"from": "down", "to": "up", "probability": 0.5}]}]
              }]
            }
            """);
        ResultSet exact = model.Solve().Results(), sampled = model.Solve(Sampling).Results();

        foreach (string key in (string[])["unreliability", "expectedFailures", "totalDeficiency", "rewards.cost.cumulative"])
            AssertNear(exact[key].Value(), sampled[key]);
    }

    [Fact]
    public void A_hazard_goes_on_ageing_between_the_times_of_one_stay()
    {
        Model model = new ModelBuilder().Horizon(1).State("up", up: true).State("down", up: false)
            .After("up", "down", "weibull(2, 2)").Build();

        Solution solution = model.Solve(Sampling with { Times = [0.1, 0.5] });

        AssertNear(0.5 * Math.Exp(-0.25), solution.Results()["failureFrequency"]);
    }

    [Fact]
    public void A_structure_that_counts_states_is_followed()
    {
        Model model = Model.Parse("""
            {
              "horizon": 2, "structure": "if(a.down > 1, 0, b)", "demand": 1,
              "components": [{"name": "a", "count": 3, "mttf": 1, "mttr": 1}, {"name": "b", "mttf": 5, "mttr": 1}]
            }
            """);
        ResultSet exact = model.Solve().Results(), sampled = model.Solve(Sampling).Results();

        foreach (string key in (string[])["unavailability", "failureFrequency", "importance.a.share"])
            AssertNear(exact[key].Value(), sampled[key]);
    }
}
