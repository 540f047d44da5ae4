using MssPinn.Reliability;
using static MssPinn.Tests.Reliability.Systems.DependenceTests;

namespace MssPinn.Tests.Reliability.Systems;

/// <summary>Plants in which crews, spares, standby, conditions and common causes meet.</summary>
public sealed class CombinedPlantTests
{
    // The values are those of a separate chain that lists every copy and queue, solved by uniformization.
    [Theory]
    [InlineData("first-come", 1, 0.4355710561, 0.4878707409, 0.4312301522, 0.3504521903)]
    [InlineData("priority", 2, 0.3521618180, 0.5361089159, 0.0386073571, 0.3867553837)]
    [InlineData("preemptive", 1, 0.4114984197, 0.4591405982, 0.2894571181, 0.3697657971)]
    [InlineData("shared", 2, 0.3508905309, 0.5335954527, 0.0343274843, 0.3872165394)]
    public void All_kinds_of_dependence_combine(string policy, int count, double down, double busy, double jobs, double lacking)
    {
        Solution solution = Json($$"""
            "crews": [{"name": "f", "count": {{count}}, "policy": "{{policy}}"}],
            "spares": [{"name": "s", "stock": 1, "leadTime": "exponential(9)"}],
            "components": [
              {"name": "v", "mttf": 30, "mttr": 3, "capacity": 2, "crew": "f", "spare": "s"},
              {"name": "p", "count": 3, "duty": 2, "mttf": 20, "mttr": 4, "startFailure": 0.1, "dormancy": 0.3, "beta": 0.2,
                "crew": "f", "spare": "s"},
              {"name": "w", "states": [{"name": "ok", "performance": 2}, {"name": "bad", "performance": 1}], "initial": "ok",
                "transitions": [{"from": "ok", "to": "bad", "rate": "0.02*(1 + p.down)"},
                  {"from": "bad", "to": "ok", "rate": 0.5, "crew": "f", "when": "v.up"}]}],
            "commonCauses": [{"name": "c", "rate": 0.01, "moves": [
              {"component": "v", "from": "up", "to": "down", "probability": 0.5},
              {"component": "w", "from": "ok", "to": "bad", "probability": 0.7},
              {"component": "p", "from": "down", "to": "standby", "probability": 0.5}]}],
            "structure": "min(v, p, w)", "demand": 2
            """).Solve(new() { Horizon = 40, Measures = [Measure.MeanUnavailability, Measure.Crews, Measure.Spares] });

        AssertClose(down, solution.MeanUnavailability);
        AssertClose(busy, solution.CrewBusy("f"));
        AssertClose(jobs, solution.CrewWaiting("f"));
        AssertClose(lacking, solution.SpareWaiting("s"));
    }

    // One order is placed at time zero and one by the event. With no stock, each waits until it comes or the mission ends.
    [Theory]
    [InlineData(SolveMethod.GaussNewton, 1e-7)]
    [InlineData(SolveMethod.MonteCarlo, 0.03)]
    public void Orders_at_the_start_and_at_events_count_in_the_mean_wait(SolveMethod method, double share)
    {
        const string Parts = """
            "states": [{"name": "up", "up": true}, {"name": "down", "up": false}],
            "transitions": [{"from": "down", "to": "up", "rate": 1, "spare": "s"}]
            """;
        Solution solution = Json($$"""
            "spares": [{"name": "s", "stock": 0, "leadTime": "exponential(20)"}], "structure": "a & b",
            "components": [{"name": "a", "initial": "down", {{Parts}} },
              {"name": "b", "initial": "up", {{Parts}}, "events": [{"at": [70], "moves": [{"from": "up", "to": "down"}]}]}]
            """).Solve(new() { Method = method, Measures = [Measure.Spares] });

        AssertClose(20 * (2 - Math.Exp(-5) - Math.Exp(-1.5)) / 2, solution.SpareMeanWait("s"), share);
    }

    [Fact]
    public void Uniformization_stops_where_a_large_group_has_come_to_rest()
    {
        const int Copies = 300;
        Solution solution = Json($$"""
            "crews": [{"name": "f", "count": 2}], "structure": "m", "demand": {{Copies}},
            "components": [{"name": "m", "count": {{Copies}}, "mttf": 3000, "mttr": 1, "crew": "f"}]
            """).Solve(new() { Method = SolveMethod.Uniformization, Horizon = 1e4, Measures = [Measure.Availability] });
        double weight = 1, sum = 1;
        for (int down = 1; down <= Copies; down++)
            sum += weight *= (Copies + 1.0 - down) / 3000 / Math.Min(down, 2);

        AssertClose(1 / sum, solution.Availability(1e4), 1e-11);
        Assert.InRange(solution.Iterations, 1, 10_000);
    }
}
