using MssPinn.Reliability;

namespace MssPinn.Tests.Reliability.Studies;

public class CorrelationTests
{
    private const string Total = "rewards.cost.cumulative";

    private static readonly StudyOptions BySolves = new() { Method = SolveMethod.Auto, Times = [1], ResultKeys = [Total] };

    [Theory]
    [InlineData(0.6)]
    [InlineData(-0.9)]
    public void A_sum_of_correlated_normal_costs_has_the_variance_and_the_indices_of_theory(double rho)
    {
        Study study = Sum(Distribution.Normal(10, 1)).Correlation("b", "a", rho).Build().Study(BySolves with { Samples = 2048 });
        Spread cost = study.OfResult(Total);
        double variance = 1 + 4 + (4 * rho) + 1, open = 1 - (rho * rho);
        double[] first = [Math.Pow(1 + (2 * rho), 2), Math.Pow(2 + rho, 2), 1], total = [open, 4 * open, 1];

        Assert.Equal(40, cost.Mean, 0.01);
        Assert.Equal(variance, cost.Samples.Average(x => Math.Pow(x - 40, 2)), 0.02 * variance);
        Assert.All(study.Sensitivities, (index, i) =>
        {
            Assert.Equal(first[i] / variance, index.First, 0.02);
            Assert.Equal(total[i] / variance, index.Total, 0.02);
        });
        Assert.Contains(study.Notes, note => note.Contains("with their correlations", StringComparison.Ordinal));
    }

    [Fact]
    public void Uniform_parameters_keep_their_distribution_and_have_the_rank_correlation_of_the_copula()
    {
        const double Rho = 0.8, Variance = 1.0 / 3;
        Model model = Sum(Distribution.Uniform(9, 11)).Correlation("a", "b", Rho).Build();

        Spread cost = model.Study(BySolves with { Samples = 1024 }).OfResult(Total);

        double expected = Variance * (6 + (4 * 6 / Math.PI * Math.Asin(Rho / 2)));
        Assert.Equal(expected, cost.Samples.Average(x => Math.Pow(x - 40, 2)), 0.015 * expected);
        Assert.InRange(cost.Percentile(100), 40, 44);
    }

    [Fact]
    public void A_parameter_that_is_set_drops_its_correlations_with_a_note()
    {
        Model model = Sum(Distribution.Uniform(9, 11)).Correlation("a", "b", 0.8).Build().With("b", 10);

        Study study = model.Study(BySolves with { Samples = 16 });

        Assert.Equal(["a", "c"], study.Parameters.Select(range => range.Name));
        Assert.Contains(study.Notes, note => note.Contains("correlation with a parameter", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("""{"between": ["a", "bb"], "value": 0.5}""", "did you mean 'b'")]
    [InlineData("""{"between": ["a", "known"], "value": 0.5}""", "no 'distribution'")]
    [InlineData("""{"between": ["a", "a"], "value": 0.5}""", "twice")]
    [InlineData("""{"between": ["a"], "value": 0.5}""", "two parameters")]
    [InlineData("""{"between": ["a", "b"], "value": 1.5}""", "between -1 and 1")]
    [InlineData("""{"between": ["a", "b"], "value": -1}""", "derive one from the other")]
    [InlineData("""{"between": ["a", "b"], "value": 0.1}, {"between": ["b", "a"], "value": 0.1}""", "two correlations")]
    [InlineData("""{"between": ["a", "b"], "value": 0.9}, {"between": ["b", "c"], "value": 0.9}""", "positive definite")]
    public void A_correlation_that_cannot_hold_is_refused_with_its_line(string correlations, string cause)
    {
        const string Uncertain = """{"value": 1, "distribution": "lognormal", "errorFactor": 2}""";
        string json = $$"""
            {"parameters": {"a": {{Uncertain}}, "b": {{Uncertain}}, "c": {{Uncertain}}, "known": 1},
             "states": [{"name": "on", "up": true}], "initial": "on", "transitions": [],
             "correlations": [{{correlations}}]}
            """;

        ModelException error = Assert.Throws<ModelException>(() => Model.Parse(json));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.Equal(3, error.Line);
    }

    private static ModelBuilder Sum(Distribution each) => new ModelBuilder().Horizon(1)
        .Parameter("a", 10, each).Parameter("b", 10, each).Parameter("c", 10, each).State("on", up: true).Cost("a + 2*b + c");
}
