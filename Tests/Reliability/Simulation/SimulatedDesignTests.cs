using MssPinn.Reliability;
using static MssPinn.Tests.Reliability.Simulation.SimulatedPlants;

namespace MssPinn.Tests.Reliability.Simulation;

public class SimulatedDesignTests
{
    private const string Cost = "rewards.cost.cumulative";

    private static readonly DesignOptions Rough = new() { Solve = Auto(Measure.MeanUnavailability) with { RelativeError = 0.1 } };

    [Fact]
    public void The_points_of_a_sweep_meet_the_same_histories()
    {
        // A fourth fitter has no pump to work on.
        Sweep sweep = Pumps().Sweep([new SweepAxis("size", [1, 3, 4])], Rough);
        double[] down = [.. sweep.Rows.Select(row => row.Value("meanUnavailability")!.Value)];

        Assert.Equal(SolveMethod.MonteCarlo, sweep.Method);
        Assert.NotNull(sweep.Rows[0].Find("meanUnavailability")!.Interval());
        Assert.True(down[0] > 1.5 * down[1]);
        Assert.Equal(down[1], down[2]);
    }

    [Fact]
    public void Optimize_says_how_many_fitters()
    {
        Optimum optimum = Pumps().Optimize(new() { Vary = [new("size", 1, 4)], Minimize = Cost }, Rough);

        Assert.Equal(2, optimum.Best["size"]);
        Assert.Contains(optimum.Notes, note => note.Contains("by more than their noise", StringComparison.Ordinal));
    }

    [Fact]
    public void Optimize_says_when_designs_differ_by_less_than_their_noise()
    {
        Optimum optimum = Pumps().Optimize(new() { Vary = [new("size", 3, 4)], Minimize = "meanUnavailability" }, Rough);

        Assert.Contains(optimum.Notes, note => note.Contains("differ by less than their noise", StringComparison.Ordinal));
    }

    [Fact]
    public void A_continuous_parameter_is_searched_without_derivatives()
    {
        Model model = Pumps(repair: "uniform(1, 3 + (idle - 1)^2)");

        Optimum optimum =
            model.Optimize(new() { Vary = [new("idle", 0, 3)], Minimize = "meanUnavailability", ScanPoints = 8 }, Rough);

        Assert.Contains("pattern search", optimum.Methods);
        Assert.Equal(1, optimum.Best["idle"], 0.15);
    }

    [Fact]
    public void A_study_s_spread_is_that_of_the_parameters_alone()
    {
        StudyOptions options =
            new() { Method = SolveMethod.Auto, Samples = 8, Horizon = 8, Times = [8], Measures = [Measure.MeanUnavailability] };

        Study slowed = Pumps(repair: "uniform(1, 3*slow)").Study(options), unmoved = Pumps().Study(options);

        Assert.Equal(("monte-carlo", SolveStatus.Completed), (slowed.MethodName, slowed.Status));
        Assert.True(slowed.Of(Measure.MeanUnavailability).Derivatives[0] > 0);
        Assert.Single(unmoved.Of(Measure.MeanUnavailability).Samples.Distinct());
    }
}
