using System.Text.Json.Nodes;
using MssPinn.Reliability;
using static MssPinn.Tests.Reliability.Simulation.SimulatedPlants;

namespace MssPinn.Tests.Reliability.Simulation;

public class LastResortTests
{
    private static readonly Model Exponential = Pumps("exponential(10)", "exponential(2)");

    [Fact]
    public void Auto_simulates_to_the_relative_error_and_says_so()
    {
        Solution solution = Pumps().Solve(Auto() with { RelativeError = 0.05 });

        Assert.Equal((SolveMethod.MonteCarlo, SolveStatus.Converged), (solution.Method, solution.Status));
        Assert.Null(solution.ErrorBound);
        Assert.Contains(solution.Notes, note => note.Contains("simulated estimates", StringComparison.Ordinal));

        // The wages alone are not random.
        Assert.Equal(["rewards.cost.parts.fitters"], solution.Results().Where(r => r.Interval() is null).Select(r => r.Key));
        Assert.InRange(solution.Results()["meanUnavailability"].Error()!.Value / solution.MeanUnavailability, 0.03, 0.05);
    }

    [Fact]
    public void A_budget_that_ends_first_is_not_converged()
    {
        Solution solution = Pumps().Solve(Auto(Measure.MeanUnavailability) with { Samples = 1500 });

        Assert.Equal((SolveStatus.NotConverged, 1500), (solution.Status, solution.Iterations));
        Assert.Contains(solution.Notes, note => note.Contains("meanUnavailability is known to", StringComparison.Ordinal));
    }

    [Fact]
    public void Rounds_have_the_same_bits_on_any_threads_and_in_a_replay()
    {
        SolveOptions options = Auto(Measure.MeanUnavailability, Measure.ExpectedPerformance) with { RelativeError = 0.04 };
        Solution one = Pumps().Solve(options), three = Pumps().Solve(options with { Threads = 3, Times = [7] });

        Assert.True(one.Iterations > 1000);
        Assert.Equal(one.MeanUnavailability, three.MeanUnavailability);
        Assert.Equal(one.ExpectedPerformance(7), three.ExpectedPerformance(7));
    }

    [Fact]
    public void An_exact_method_refuses_what_only_a_simulation_can_give() =>
        Assert.Contains("MonteCarlo", Assert.Throws<ModelException>(() => Pumps().Solve()).Message, StringComparison.Ordinal);

    // Under shared service, the steady state depends on the laws through their means alone.
    [Fact]
    public void The_long_run_is_that_of_exponential_laws_with_the_same_means()
    {
        SolveOptions options = Auto(Measure.SteadyState, Measure.Rewards) with { RelativeError = 0.03 };
        ResultSet exact = Exponential.Solve(options).Results(), sampled = Pumps().Solve(options).Results();

        Assert.False(exact.Solution.HasEstimates);
        AssertNear(exact["steadyState.unavailability"].Value(), sampled["steadyState.unavailability"], 0.031);
        AssertNear(exact["rewards.cost.longRun"].Value(), sampled["rewards.cost.longRun"], 0.031);
    }

    [Fact]
    public void A_slow_failure_that_is_never_repaired_is_not_taken_for_the_long_run()
    {
        Solution solution = Model.Parse("""
            {
              "horizon": 1, "structure": "min(pump, wall)", "demand": 1, "crews": [{"name": "fitter"}],
              "components": [{"name": "pump", "mttf": 1, "repair": 0.5, "crew": "fitter"}, {"name": "wall", "mttf": 1e9}]
            }
            """).Solve(new SolveOptions { Method = SolveMethod.MonteCarlo, Threads = 1 }.Unnamed([Measure.SteadyState]));

        Assert.Contains("had not settled", solution.WhyNot(Measure.SteadyState), StringComparison.Ordinal);
    }

    [Fact]
    public void A_named_measure_with_no_exact_route_stands_beside_the_exact_ones()
    {
        // Gamma laws of shape 1 are exponential, but give the components ages.
        static Model Pair(string life) => Model.Parse($$"""
            {"horizon": 5, "structure": "a", "demand": 1,
                "components": [{"name": "a", "count": 2, "life": "{{life}}", "mttr": 1}]}
            """);
        Model model = Pair("gamma(1.000001, 2)");
        Solution exact = Pair("exponential(2)").Solve();

        Solution mixed =
            model.Solve(Auto(Measure.Unavailability, Measure.Unreliability, Measure.Mttf) with { RelativeError = 0.05 });
        using var stream = new MemoryStream();
        mixed.Results().WriteJson(stream, TestContext.Current.CancellationToken);
        JsonObject json = JsonNode.Parse(stream.ToArray())!.AsObject();

        Assert.False(model.Solve(Auto()).HasEstimates);
        Assert.InRange(mixed.Results()["unavailability"].Error()!.Value, 0, 1e-7);
        AssertNear(exact.Unreliability(5), mixed.Results()["unreliability"], 0.06);
        AssertNear(exact.Mttf, mixed.Results()["mttf"], 0.06);
        Assert.False(json.ContainsKey("errorBound"));
        Assert.Equal(["unreliability", "mttf"], json["intervals"]!.AsObject().Select(entry => entry.Key));
    }

    [Fact]
    public void Importance_needs_no_generating_function()
    {
        Model model = ChainCases.Example("flow-transmission");
        ResultSet exact = model.Solve(Auto(Measure.Importance)).Results();

        ResultSet held = model.Solve(Auto(Measure.Importance).AsLastResort(null).WithHistories(20_000)).Results();

        Assert.All(
            exact.Where(truth => double.IsFinite(truth.Value())),
            truth => Assert.Equal(truth.Value(), held[truth.Key].Value(), (2 * held[truth.Key].Error()!.Value) + 1e-6));
    }

    [Fact]
    public void The_check_of_an_exact_plant_is_its_simulation()
    {
        SolutionCheck check = Exponential.Solve(Auto(Measure.Unavailability) with { Horizon = 1 }).Check();

        Assert.Equal((SolveMethod.MonteCarlo, false), (check.Reference.Method, check.Failed));
        Assert.InRange(check.MeasuredError, 1e-6, 0.005);
    }
}
