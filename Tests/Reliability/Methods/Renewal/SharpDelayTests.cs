using MssPinn.Reliability;

namespace MssPinn.Tests.Reliability.Methods.Renewal;

/// <summary>Delays that hardly vary, or are very short beside the mission, magnify the rounding of time.</summary>
public class SharpDelayTests
{
    /// <summary>Every test ends well within the mission, so the downtime is their number times their mean.</summary>
    [Theory]
    [InlineData(8760, "720", "uniform(0.1, 0.3)", 12 * 0.2)]
    [InlineData(43000, "8760", "uniform(0.2, 0.7)", 4 * 0.45)]
    [InlineData(1000, "weibull(3000, 300)", "exponential(1)", 3)]
    [InlineData(1000, "weibull(1e9, 300)", "exponential(1)", 3)]
    [InlineData(1000, "lognormal(300, 1e-6)", "exponential(1)", 3)]
    [InlineData(2500, "weibull(1e7, 720)", "lognormal(3, 1e-7)", 9)]
    public void A_sharp_cycle_converges(double horizon, string work, string test, double downtime)
    {
        Solution solution = Solve(horizon, work, test);
        MeasureResult result = solution.Results()["meanUnavailability"];

        Assert.Equal(SolveStatus.Converged, solution.Status);
        Assert.Equal(downtime / horizon, result.Value(), 1e-9 * downtime / horizon);
        Assert.InRange(solution.Iterations, 1, 1500);
    }

    [Fact]
    public void Where_the_rounding_of_time_exceeds_the_tolerance_the_advice_helps()
    {
        Solution solution = Solve(45000, "8760", "uniform(0.0001, 0.0003)");

        Assert.Equal(SolveStatus.NotConverged, solution.Status);
        Assert.InRange(solution.ErrorBound!.Value, 0, 1e-6);
        Assert.Contains(solution.Notes, note => note.Contains("Make it a fixed delay", StringComparison.Ordinal));
        Assert.Equal(SolveStatus.Converged, Solve(45000, "8760", "0.0002").Status);
    }

    [Theory]
    [InlineData(1e6, "uniform(1, 1.001)", "0.5", "4,000 fits have reached only")]
    [InlineData(8760, "gamma(0.001, 100)", "uniform(1, 2)", "with a probability of 0.53")]
    public void A_solve_that_cannot_finish_says_so_early(double horizon, string work, string test, string reason) =>
        Assert.Contains(
            reason, Assert.Throws<ModelException>(() => Solve(horizon, work, test)).Message, StringComparison.Ordinal);

    [Fact]
    public void A_shape_near_zero_is_solved_to_a_tolerance_that_allows_for_its_start()
    {
        Solution solution = new ModelBuilder().Horizon(100).State("working", up: true).State("failed", up: false)
            .After("working", "failed", "weibull(0.02, 100)").Build()
            .Solve(
                new SolveOptions { Measures = [Measure.Availability], Tolerance = 1e-4, Threads = 1 },
                cancellationToken: TestContext.Current.CancellationToken);

        Assert.Equal(SolveStatus.Converged, solution.Status);
        Assert.Equal(Math.Exp(-1), solution.Availability(100), 1e-4);
    }

    private static Solution Solve(double horizon, string work, string test) =>
        new ModelBuilder().Horizon(horizon).State("working", up: true).State("testing", up: false)
            .After("working", "testing", work).After("testing", "working", test).Build()
            .Solve(
                new SolveOptions { Measures = [Measure.MeanUnavailability], Threads = 1 },
                cancellationToken: TestContext.Current.CancellationToken);
}
