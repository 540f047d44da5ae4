using System.Text.Json;
using MssPinn.Reliability;
using MssPinn.Reliability.Results;

namespace MssPinn.Tests.Reliability.Results;

public sealed class ResultErrorTests
{
    private static readonly Model Unit = new ModelBuilder("Unit").Horizon(10)
        .State("up", up: true).State("down", up: false).Transition("up", "down", 0.1).Transition("down", "up", 0.9).Build();

    [Fact]
    public void Json_and_csv_give_the_error_of_each_result_in_its_shape()
    {
        ResultSet results = ChainCases.Example("flow-transmission").Solve().Results(new() { Times = [0.05, 0.1], Sil = true });
        JsonElement errors = JsonOf(results).GetProperty("errors");
        using var csv = new StringWriter { NewLine = "\n" };
        results.WriteCsv(csv);
        string[] header = csv.ToString().Split('\n')[0].Split(',');

        foreach (MeasureResult result in results.Where(result => result.Measure != Measure.Levels))
        {
            JsonElement found = result.Path.Aggregate(errors, (parent, name) => parent.GetProperty(name));
            Assert.Equal(result.Error(0.1), (result.VariesWithTime ? found[1] : found).GetDouble());
        }
        Assert.Equal(results.Solution.ErrorBound, errors.GetProperty("levels")[0].GetProperty("probability")[0].GetDouble());
        Assert.Equal(
            results.Select(result => $"errors.{result.Key}"),
            header.Where(heading => heading.StartsWith("errors.", StringComparison.Ordinal)));
    }

    [Fact]
    public void An_error_that_is_not_known_is_null_in_a_series_and_otherwise_absent()
    {
        Solution network = Unit.Solve(new() { Method = SolveMethod.Adam, Iterations = 5 });
        JsonElement partly = JsonOf(network.Results(new() { Times = [5, 20] })).GetProperty("errors");
        JsonElement wholly = JsonOf(network.Results(new() { Times = [20] })).GetProperty("errors");

        Assert.Equal(
            [JsonValueKind.Number, JsonValueKind.Null],
            partly.GetProperty("availability").EnumerateArray().Select(e => e.ValueKind));
        Assert.False(wholly.TryGetProperty("availability", out _) || wholly.TryGetProperty("states", out _));
        Assert.True(wholly.TryGetProperty("mttf", out _));
    }

    [Fact]
    public void A_value_far_below_the_bound_and_one_near_one_are_both_within_their_errors()
    {
        const int Stages = 8;
        var builder = new ModelBuilder("Erlang").Horizon(1);
        for (int stage = 0; stage <= Stages; stage++)
            builder.State($"s{stage}", up: stage < Stages);
        for (int stage = 0; stage < Stages; stage++)
            builder.Transition($"s{stage}", $"s{stage + 1}", 1e-3);
        MeasureResult tiny = builder.Build().Solve().Results()["unavailability"];
        MeasureResult nearOne = new ModelBuilder("Sound").Horizon(1).State("up", up: true).State("down", up: false)
            .Transition("up", "down", 1e-12).Transition("down", "up", 1).Build().Solve().Results()["steadyState.availability"];

        Assert.InRange(Math.Exp(-1e-3) * 1e-24 / 40320, tiny.Limits()!.Value.Low, tiny.Limits()!.Value.High);
        Assert.InRange(nearOne.Error()!.Value, 1e-16, 1e-15);
    }

    [Theory]
    [InlineData(Measure.ExpectedFailures, 1.0, 1.0 + 1e-7, false)]
    [InlineData(Measure.ExpectedFailures, 0.94, 1.2, true)]
    [InlineData(Measure.Mttf, double.PositiveInfinity, double.PositiveInfinity, false)]
    [InlineData(Measure.Mttf, double.PositiveInfinity, 5.0, true)]
    [InlineData(Measure.Mttf, double.NaN, 5.0, true)]
    public void Any_result_is_compared_by_its_own_errors(Measure measure, double ours, double theirs, bool disagrees)
    {
        List<MeasureResult> Listed(double value)
        {
            var list = new ResultList(Unit.Solve(), new());
            list.Add(list.Derived(measure, "added", value, _ => 1e-7));
            return list.Results;
        }

        var comparison = new ResultComparison(Listed(ours), Listed(theirs), [0, 10], slack: 1, default);

        Assert.Equal(disagrees ? ["added"] : [], comparison.Disagreements.Select(disagreement => disagreement.Key));
        Assert.Empty(comparison.ProbabilityErrors);
    }

    [Fact]
    public void The_check_names_each_measure_of_a_solution_that_answers_for_another_chain()
    {
        Measure[] measures = [Measure.ExpectedFailures, Measure.Unavailability];
        Solution other = ChainCases.Unit(10, "0.2").Solve(new() { Measures = measures });
        var job = new MssPinn.Reliability.Solving.SolveJob(
            ChainCases.Unit(10, "0.1"), new() { Measures = measures }, _ => other.Runs[0].Trajectory, null, default);

        SolutionCheck check = job.Run().Check();

        Assert.Equal(["expectedFailures", "unavailability"], check.FailedKeys.Order());
        Assert.Contains("The check failed: expectedFailures differs by", string.Concat(check.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void A_solution_with_no_probability_is_checked_and_has_no_measured_error()
    {
        Solution solution = Unit.Solve(new() { Measures = [Measure.ExpectedFailures] });
        SolutionCheck check = solution.Check();

        Assert.False(check.Failed);
        Assert.False(JsonOf(solution.Results(new() { Check = check })).TryGetProperty("measuredError", out _));
    }

    private static JsonElement JsonOf(ResultSet results)
    {
        using var stream = new MemoryStream();
        results.WriteJson(stream);
        return JsonElement.Parse(stream.ToArray());
    }
}
