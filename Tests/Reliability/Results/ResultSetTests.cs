using System.Globalization;
using System.Text.Json;
using MssPinn.Reliability;
using MssPinn.Reliability.Results;

namespace MssPinn.Tests.Reliability.Results;

public sealed class ResultSetTests
{
    private const double Failure = 0.1, Repair = 0.9, Horizon = 10;

    private static readonly Model Unit = new ModelBuilder("Unit").Horizon(Horizon)
        .State("v1.0", up: true).State("v1.0.failed", up: false)
        .Transition("v1.0", "v1.0.failed", Failure).Transition("v1.0.failed", "v1.0", Repair)
        .Build();

    [Fact]
    public void Each_measure_has_its_own_row_of_traits_and_is_found_by_any_of_its_keys()
    {
        Assert.Equal(Enum.GetValues<Measure>(), MeasureTraits.All.Select(traits => traits.Measure));
        Assert.Equal(
            Enum.GetNames<Measure>().Select(JsonNamingPolicy.CamelCase.ConvertName),
            MeasureTraits.All.Select(t => t.Name == "steadyState.states" ? "steadyStateProbabilities" : t.Name));
        Assert.Equal(Measure.SteadyStateProbabilities, MeasureTraits.Named("steadyState.states.worn")!.Measure);
        Assert.Equal(Measure.SteadyState, MeasureTraits.Named("steadystate.availability")!.Measure);
        Assert.Null(MeasureTraits.Named("uptime"));
    }

    [Theory]
    [InlineData(SolveMethod.GaussNewton)]
    [InlineData(SolveMethod.Uniformization)]
    public void A_result_is_within_its_own_error_of_the_truth(SolveMethod method)
    {
        ResultSet results = Unit.Solve(new() { Method = method }).Results(new() { ReliabilityLevel = 0.5 });
        (string Key, double? Time, double Truth)[] known =
        [
            ("unavailability", 2, Down(2)), ("states.v1.0.failed", 3, Down(3)), ("states.v1.0", null, 1 - Down(Horizon)),
            ("failureFrequency", 2, Failure * (1 - Down(2))), ("meanUnavailability", 2, Failure - (Down(Horizon) / Horizon)),
            ("mttf", null, 1 / Failure), ("steadyState.availability", null, Repair),
            ("timeToReliability", null, Math.Log(2) / Failure),
        ];

        foreach ((string key, double? time, double truth) in known)
        {
            (double low, double high) = results[key].Limits(time)!.Value;
            Assert.InRange(truth, low, high);
            Assert.InRange(results[key].Error(time)!.Value, 0, 1e-5);
        }
        Assert.Equal(["states", "v1.0.failed"], results["states.v1.0.failed"].Path);
    }

    [Theory]
    [InlineData("flow-transmission")]
    [InlineData("proof-tested-1oo2")]
    public void Every_measure_is_listed_and_stands_in_json_at_its_path_and_in_csv_under_its_key(string example)
    {
        Solution solution = ChainCases.Example(example).Solve(new() { Measures = Enum.GetValues<Measure>() });
        double time = solution.Horizon / 3;
        ResultSet results = solution.Results(new() { Times = [time] });
        JsonElement json = JsonOf(results);
        using var csv = new StringWriter { NewLine = "\n" };
        results.WriteCsv(csv);

        Assert.Equal(Enum.GetValues<Measure>().Where(solution.Has), results.Select(result => result.Measure).Distinct().Order());
        foreach (MeasureResult result in results.Where(result => result.Measure != Measure.Levels))
        {
            JsonElement found = result.Path.Aggregate(json, (parent, name) => parent.ValueKind == JsonValueKind.Array
                ? parent[int.Parse(name, CultureInfo.InvariantCulture) - 1]
                : parent.GetProperty(name));
            Assert.Equal(result.Value(time), (result.VariesWithTime ? found[0] : found).GetDouble());
        }
        Assert.All(results, result => Assert.Contains(result.Key, csv.ToString().Split('\n')[0], StringComparison.Ordinal));
    }

    [Fact]
    public void Numbers_and_series_of_one_owner_share_an_object_though_they_are_listed_apart()
    {
        var list = new ResultList(Unit.Solve(), new());
        list.Add(list.Group(Measure.Rewards, "a.b", ["instant"], _ => [1], (_, _, _) => 0));
        list.Add(list.Group(Measure.States, null, ["up"], _ => [2], (_, _, _) => 0));
        list.Add(list.Group(Measure.Rewards, "a.b", ["longRun"], _ => [3], (_, _, _) => 0) with { VariesWithTime = false });
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream))
        {
            json.WriteStartObject();
            ResultTree.Of(list.Results).Write(json, TimeGrid.Values(list.Results, [0, 1], default), [], series: true);
            json.WriteEndObject();
        }

        Assert.Equal("""{"rewards":{"a.b":{"instant":[1, 1],"longRun":3}},"states":{"up":[2, 2]}}"""u8, stream.ToArray());
    }

    [Theory]
    [InlineData("importance.pump.birnbaum", "the model has no components")]
    [InlineData("mttf", "it was not asked for")]
    [InlineData("timeToReliability", "reliability is still above 0.1 at the horizon")]
    [InlineData("states.v1.0.faild", "the nearest is 'states.v1.0.failed'")]
    [InlineData("states", "it holds several results: 'states.v1.0', 'states.v1.0.failed'")]
    public void An_absent_result_says_why(string key, string reason)
    {
        ResultSet results = Unit.Solve().Results(new() { Measures = [Measure.States], ReliabilityLevel = 0.1 });

        Assert.Null(results.Find(key));
        Assert.EndsWith(reason, results.WhyNot(key), StringComparison.Ordinal);
        Assert.Contains(reason, Assert.Throws<KeyNotFoundException>(() => results[key]).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Nothing_is_known_of_the_error_where_a_network_extrapolates()
    {
        MeasureResult down = Unit.Solve(new() { Method = SolveMethod.Adam, Iterations = 5 }).Results()["unavailability"];

        Assert.NotNull(down.Error(Horizon));
        Assert.Null(down.Error(2 * Horizon));
        Assert.Null(down.Limits(2 * Horizon));
    }

    [Fact]
    public void A_sampled_result_takes_its_error_from_its_interval_and_the_sil_band_its_limits_from_that()
    {
        Solution solution = Unit.Solve(new() { Method = SolveMethod.MonteCarlo, Samples = 50 });
        ResultSet results = solution.Results(new() { Sil = true });
        MeasureResult mean = results["meanUnavailability"];
        (double low, double high) = solution.Interval(Measure.MeanUnavailability)!.Value;

        Assert.Equal(Math.Max(mean.Value() - low, high - mean.Value()), mean.Error());
        Assert.Equal((0, 1), results["sil"].Limits());
        Assert.Contains("The SIL band is not certain: the error of PFDavg allows none to 1.", results.Notes);
    }

    [Fact]
    public void Json_has_the_check_and_the_reworded_notes()
    {
        Solution solution = Unit.Solve();
        SolutionCheck check = solution.Check();

        JsonElement json = JsonOf(solution.Results(new() { Times = [20], Check = check, Reword = note => note[..10] }));

        Assert.Equal(check.MeasuredError, json.GetProperty("measuredError").GetDouble());
        Assert.Equal("Times past", Assert.Single(json.GetProperty("notes").EnumerateArray()).GetString());
        Assert.Throws<ModelException>(() => Unit.Solve().Results(new() { Check = check }));
    }

    [Fact]
    public void Threads_that_ask_at_different_times_each_get_their_own_value()
    {
        Solution solution = Unit.Solve();
        MeasureResult state = solution.Results()["states.v1.0"];

        Parallel.For(0, 2000, i => Assert.Equal(solution.StateProbability("v1.0", i % 7), state.Value(i % 7)));
    }

    private static double Down(double time) => Failure * (1 - Math.Exp(-(Failure + Repair) * time));

    private static JsonElement JsonOf(ResultSet results)
    {
        using var stream = new MemoryStream();
        results.WriteJson(stream);
        return JsonElement.Parse(stream.ToArray());
    }
}
