using MssPinn.Reliability;

namespace MssPinn.Tests.Reliability.Design;

public sealed class OptimizeTests
{
    private static readonly Model Unit = Model.Parse("""
        {"horizon": 100, "parameters": {"lambda": 0.01, "mu": 1, "cost": "mu + 0.01/lambda", "mttf": "1/lambda"},
         "states": [{"name": "up", "up": true}, {"name": "down", "up": false}], "initial": "up",
         "transitions": [{"from": "up", "to": "down", "rate": "lambda"}, {"from": "down", "to": "up", "rate": "mu"}]}
        """);

    [Fact]
    public void The_answer_lies_on_the_constraint_and_on_its_feasible_side()
    {
        // Reliability is exp(-100 lambda).
        Optimum optimum = Run(Unit, new()
        {
            Vary = [new("lambda", 1e-9, 1)],
            Maximize = "lambda",
            SubjectTo = [DesignConstraint.AtLeast("reliability", 0.999)],
        });

        Assert.True(optimum.IsFeasible);
        Assert.InRange(optimum.Best["lambda"] / (-Math.Log(0.999) / 100), 1 - 1e-7, 1);
        Assert.Empty(optimum.AtLimit);
        Assert.Equal(optimum.Best["lambda"], optimum.Objective);
        Assert.Contains(
            optimum.Best["lambda"], optimum.Profile("lambda", null, TestContext.Current.CancellationToken).Axes[0].Values);
    }

    [Fact]
    public void Two_parameters_share_a_budget()
    {
        // The constraint is mu >= 99 lambda, on which the cost is 99 lambda + 0.01 / lambda.
        Optimum optimum = Run(Unit, new()
        {
            Vary = [new("lambda", 1e-5, 1), new("mu", 1e-3, 1e3)],
            Minimize = "cost",
            SubjectTo = [DesignConstraint.AtLeast("steadyState.availability", 0.99)],
        });

        Assert.Equal(1, optimum.Best["lambda"] / Math.Sqrt(0.01 / 99), 1e-6);
        Assert.Equal(1, optimum.Objective / (2 * Math.Sqrt(0.99)), 1e-7);
    }

    [Fact]
    public void The_cheapest_age_of_replacement_is_that_of_renewal_theory()
    {
        // Under a life that is uniform up to 1, the cost rate is (1 + 4 age) / (age - age² / 2), which is least at 1/2.
        var part = Model.Parse("""
            {"horizon": 2, "parameters": {"age": 0.9}, "states": [{"name": "on", "up": true}], "initial": "on",
             "transitions": [{"from": "on", "to": "on", "after": "uniform(0, 1)", "cost": 5},
                             {"from": "on", "to": "on", "after": "age", "cost": 1}]}
            """);
        Optimum optimum = Run(part, new() { Vary = [new("age", 0.01, 0.99)], Minimize = "rewards.cost.longRun" });

        Assert.Equal(0.5, optimum.Best["age"], 1e-7);
        Assert.Equal(8, optimum.Objective, 1e-9);
        Assert.Equal(2, optimum.Point.Horizon);
    }

    [Fact]
    public void A_count_and_an_integer_constant_are_whole()
    {
        Optimum pumps = Run(SweepTests.Line, new()
        {
            Vary = [new("n", 0.5, 9.5)],
            Minimize = "spare",
            SubjectTo = [DesignConstraint.AtMost("meanUnavailability", 0.006)],
        });
        Optimum units = Run(
            SweepTests.SpinningPool,
            new()
            {
                Vary = [new("N", 1, 20)],
                Minimize = "N",
                SubjectTo = [DesignConstraint.AtMost("steadyState.unavailability", 1e-5)],
            },
            new() { Solve = new() { Horizon = 1 } });

        Assert.Equal((3, 9), (pumps.Best["n"], pumps.Evaluations));
        Assert.Equal(5, units.Best["N"]);
    }

    [Fact]
    public void With_nothing_feasible_it_gives_the_nearest_point_and_says_so()
    {
        Optimum optimum = Run(Unit, new()
        {
            Vary = [new("mu", 0.1, 10)],
            Minimize = "mu",
            SubjectTo = [DesignConstraint.AtMost("steadyState.unavailability", 1e-9)],
        });

        Assert.False(optimum.IsFeasible);
        Assert.Equal(10, optimum.Best["mu"]);
        Assert.Equal(["mu"], optimum.AtLimit);
        Assert.Contains(optimum.Notes, note => note.Contains("upper limit", StringComparison.Ordinal));
    }

    [Fact]
    public void Points_that_fail_are_passed_over_and_counted()
    {
        Optimum optimum = Run(Unit, new() { Vary = [new("mu", -1, 1)], Maximize = "meanUnavailability" });

        Assert.Equal(0, optimum.Best["mu"], 1e-9);
        Assert.Contains(optimum.Notes, note => note.Contains("could not be used", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("mttf", "mttf")]
    [InlineData("parameters.mttf", "parameters.mttf")]
    [InlineData("MeanAvailability", "meanAvailability")]
    public void A_name_is_a_result_before_it_is_a_parameter_that_is_not_varied(string name, string key) =>
        Assert.Equal(key, Run(Unit, new() { Vary = [new("lambda", 1, 3) { IsWhole = true }], Maximize = name }).ObjectiveKey);

    private static Optimum Run(Model model, DesignProblem problem, DesignOptions? options = null) =>
        model.Optimize(problem, options, cancellationToken: TestContext.Current.CancellationToken);
}
