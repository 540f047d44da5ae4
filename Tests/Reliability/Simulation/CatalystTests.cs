using MssPinn.Reliability;

namespace MssPinn.Tests.Reliability.Simulation;

/// <summary>In each plant, most failures follow something rare that is in no minimal cut set.</summary>
public class CatalystTests
{
    private const string Units = """
        {"name": "units", "count": 3, "states": [{"name": "up", "up": true}, {"name": "down", "up": false}], "initial": "up",
        """;

    [Theory]
    [InlineData("""
        "spares": [{"name": "shelf", "stock": 2, "leadTime": "exponential(1500)"}],
        "components": [{"name": "units", "count": 3, "mttf": 1e5, "mttr": 4, "spare": "shelf"}]
        """)]
    [InlineData($$"""
        "components": [{"name": "staffed", "failureRate": 1e-10, "mttr": 2000}, {{Units}} "transitions": [
          {"from": "up", "to": "down", "rate": 1e-4}, {"from": "down", "to": "up", "rate": 2, "when": "staffed"}]}]
        """)]
    [InlineData($$"""
        "components": [{"name": "sound", "failureProbability": 1e-7}, {{Units}} "transitions": [
          {"from": "up", "to": "down", "rate": "if(sound, 1e-5, 3e-3)"}, {"from": "down", "to": "up", "rate": 0.1}]}]
        """)]
    public void An_empty_shelf_a_strike_and_a_bad_batch_are_not_missed(string parts)
    {
        Model model = Model.Parse($$"""{"horizon": 8760, {{parts}}, "structure": "units", "demand": 1}""");
        var options = new SolveOptions { Method = SolveMethod.Ode, Tolerance = 1e-13, Measures = [Measure.Unreliability] };
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        double truth = model.Solve(options, cancellationToken: cancellation).Unreliability(8760);

        Solution guided = model.Solve(
            options with { Method = SolveMethod.ImportanceSampling, Tolerance = null, RelativeError = 0.1 },
            cancellationToken: cancellation);

        Assert.Equal(SolveStatus.Converged, guided.Status);
        Assert.InRange(guided.Unreliability(8760) / truth, 0.8, 1.2);
    }
}
