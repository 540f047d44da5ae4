using MssPinn.Reliability;

namespace MssPinn.Tests.Reliability.Studies;

/// <summary>What a study takes where it may choose, and the costs that it then gives.</summary>
public class QuickStudyTests
{
    private const string PresentValue = "rewards.cost.presentValue";

    private static readonly StudyOptions Few = new() { Method = SolveMethod.Auto, Samples = 8, Times = [0, 0.01, 300, 720] };

    [Theory]
    [InlineData(""" "after": "weibull(2*k, 1000)" """, true)]
    [InlineData(""" "after": "weibull(0.6*k, 50)" """, true)]
    [InlineData(""" "after": "lognormal(400, 0.5*k)" """, true)]
    [InlineData(""" "after": "gamma(3*k, 100)" """, true)]
    [InlineData(""" "rate": "weibull(0.7*k, 900)" """, true)]
    [InlineData(""" "rate": "2*k/500*(t/500)^(2*k - 1)" """, true)]
    [InlineData(""" "rate": "k/1000" """, true)]
    [InlineData(""" "rate": "k/1000 + t/1e6" """, false)]
    [InlineData(""" "after": "uniform(100, 600*k)" """, false)]
    public void One_life_is_taken_in_closed_form_and_agrees_with_the_solves(string law, bool isClosed)
    {
        Model model = Part(law);

        Study quick = model.Study(Few), solved = model.Study(Few with { Method = SolveMethod.GaussNewton });

        Assert.Equal(isClosed ? "closed-form" : "gauss-newton", quick.MethodName);
        Assert.Equal(solved.Results.Select(result => result.Key), quick.Results.Select(result => result.Key));
        foreach (StudiedResult result in quick.Results)
        {
            foreach (double time in quick.Times)
            {
                double expected = solved.OfResult(result.Key, time).Percentile(95), found = quick.OfResult(result.Key, time).Percentile(95);
                Assert.True(
                    found.Equals(expected) || Math.Abs(found - expected) <= 1e-11 + (1e-7 * Math.Abs(expected)),
                    $"{result.Key} at {time} is {found}, not {expected}");
            }
        }
    }

    [Fact]
    public void Polynomials_give_what_solves_of_the_same_samples_give()
    {
        Model model = Repaired(""" "rate": "weibull(2*k, 1000)" """);
        StudyOptions options = Few with { Samples = 256, Times = [300, 720] };

        Study quick = model.Study(options), solved = model.Study(options with { Method = SolveMethod.GaussNewton });

        Assert.Equal("polynomial", quick.MethodName);
        Assert.Null(quick.ErrorBound);
        Assert.InRange(quick.PolynomialValidation!.RelativeError, double.Epsilon, 1e-3);
        Assert.Equal(solved.Sensitivities[0].Total, quick.Sensitivities[0].Total, 1e-3);
        foreach (StudiedResult result in quick.Results)
        {
            Spread expected = solved.OfResult(result.Key), found = quick.OfResult(result.Key);
            double spread = expected.Percentile(100) - expected.Percentile(0);
            Assert.Equal(expected.Nominal, found.Nominal, 1e-10 * expected.Nominal);
            Assert.All(expected.Samples.Zip(found.Samples), pair => Assert.Equal(pair.First, pair.Second, 1e-3 * spread));
        }
    }

    [Fact]
    public void A_shape_that_may_be_below_one_gives_an_infinite_frequency_at_the_start_in_just_those_samples()
    {
        StudyOptions options = Few with { Samples = 256, Times = [0, 720], Measures = [Measure.FailureFrequency] };

        Study study = Repaired(""" "after": "weibull(k, 1000)" """).Study(options);

        Assert.Equal("polynomial", study.MethodName);
        Assert.Equal(128, study.Of(Measure.FailureFrequency, 0).Samples.Count(double.IsInfinity));
        Assert.Equal(128, study.Of(Measure.FailureFrequency, 0).Samples.Count(frequency => frequency == 0));
    }

    [Fact]
    public void A_result_that_jumps_within_the_box_is_solved_for_each_sample()
    {
        // The part has failed by the horizon in about half of the samples.
        Study study =
            Repaired(""" "after": "720*k" """).Study(Few with { Samples = 256, Times = [720], ResultKeys = [PresentValue] });

        Assert.Equal("gauss-newton", study.MethodName);
        Assert.Equal(0.5, study.OfResult(PresentValue).ProbabilityAbove(0), 0.02);
    }

    [Fact]
    public void The_present_value_has_the_mean_and_the_derivative_of_its_closed_form()
    {
        // 100 is paid at the failure, whose rate is k/1000.
        static double Worth(double k) => 100 * k / (k + 1) * (1 - Math.Exp(-(k + 1) * 0.72));
        double mean = Enumerable.Range(0, 1000).Average(i => Worth(0.9 + (0.2 * (i + 0.5) / 1000)));

        Study study = Part(""" "rate": "k/1000" """).Study(Few with { Samples = 256, SensitivityKey = PresentValue });

        Assert.Equal(mean, study.OfResult(PresentValue).Mean, 4 * study.OfResult(PresentValue).MeanError);
        Assert.InRange(study.OfResult(PresentValue).MeanError, 0, 3e-4 * mean);
        Assert.Equal((Worth(1.0001) - Worth(0.9999)) / 0.0002, study.Of(Measure.Rewards).Derivatives[0], 1e-4);
        Assert.Equal(PresentValue, study.SensitivityResult.Key);
        Assert.Equal(1, study.Sensitivities[0].Total, 0.1);
    }

    [Theory]
    [InlineData(null, "cumulative presentValue")]
    [InlineData("rewards.cost.longRun", "longRun")]
    [InlineData("rewards.cost.parts", "states transitions events downtime deficiency")]
    public void A_study_gives_the_totals_of_a_cost_or_else_the_results_that_are_named(string? key, string given)
    {
        Study study = Part(""" "rate": "k/1000" """).Study(Few with { ResultKeys = key is null ? null : [key] });

        Assert.Equal(given.Split(' '), study.Results.Where(r => r.Measure == Measure.Rewards).Select(r => r.Path[^1]));
    }

    [Fact]
    public void A_cost_that_the_model_lacks_cannot_be_explained()
    {
        StudyOptions options = Few with { SensitivityKey = "rewards.cost.presentVlue" };

        ModelException error = Assert.Throws<ModelException>(() => Part(""" "rate": "k" """).Study(options));

        Assert.Contains($"the nearest is '{PresentValue}'", error.Message, StringComparison.Ordinal);
    }

    private static Model Repaired(string law) => Part(law, """, {"from": "failed", "to": "ok", "rate": 0.01}""");

    private static Model Part(string law, string repair = "") => Model.Parse($$"""
        {"horizon": 720, "discountRate": 0.001,
         "parameters": {"k": {"value": 1, "distribution": "uniform", "min": 0.9, "max": 1.1} },
         "states": [{"name": "ok", "up": true}, {"name": "failed", "up": false}], "initial": "ok",
         "transitions": [{"from": "ok", "to": "failed", "cost": 100, {{law}} }{{repair}}]}
        """);
}
