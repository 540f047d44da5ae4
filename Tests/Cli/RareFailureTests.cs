using System.Text.Json;
using MssPinn.Reliability;

namespace MssPinn.Tests.Cli;

public sealed class RareFailureTests : IDisposable
{
    // Three units in parallel, each of which fails for good, so that the truth has a closed form.
    private const string Triplex = """
        {"horizon": 100, "parameters": {"rate": 1e-5},
         "components": [{"name": "a", "failureRate": "rate"}, {"name": "<b>", "failureRate": 2e-5},
           {"name": "c", "failureRate": 3e-5}],
         "structure": "a + '<b>' + c", "demand": 1}
        """;

    private static readonly string[] Guided = ["--method", "importance-sampling", "--relative-error", "0.05"];

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("msspinn-rare-");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void Auto_guides_the_data_centre_and_lists_how_it_fails()
    {
        // Three carriers that are each repaired on their own are all down this often, to first order.
        const double Carriers = 8760 * (4.0 / 15000) * (5.0 / 20000) * (6.0 / 25000) * ((1 / 4.0) + (1 / 5.0) + (1 / 6.0));
        JsonElement json = CliRun.Of(
            "solve", "data-centre", "--measures", "unreliability", "--relative-error", "0.05", "--format", "json")
            .Succeeded().Json;

        Assert.Equal("importance-sampling", json.GetProperty("method").GetString());
        JsonElement way = Assert.Single(
            json.GetProperty("waysOfFailing").EnumerateArray(), way => way.GetProperty("faults")[0].GetString() == "carrier1");
        double reach = way.GetProperty("high").GetDouble() - way.GetProperty("probability").GetDouble();
        Assert.InRange(reach, 0, Carriers / 3);
        Assert.Equal(Carriers, way.GetProperty("probability").GetDouble(), 2 * reach);
    }

    [Fact]
    public void The_table_and_the_report_show_the_ways_the_residual_and_the_estimate()
    {
        string page = Path.Combine(folder.FullName, "page.html");
        CliRun run = CliRun.Of(["solve", Write(Triplex), .. Guided, "--check", "--report", page]).Succeeded();

        Assert.Matches("a, <b>, c .* 100%", run.Output);
        Assert.Contains("against uniformization", run.Output, StringComparison.Ordinal);
        string html = File.ReadAllText(page);
        Assert.All(
            ["The likeliest ways of failing", "mean squared residual", "The estimate of unreliability", "a, &lt;b&gt;, c"],
            text => Assert.Contains(text, html, StringComparison.Ordinal));
    }

    [Fact]
    public void Too_few_histories_end_with_exit_code_3_and_the_reason()
    {
        CliRun run = CliRun.Of(["solve", Write(Triplex), .. Guided, "--samples", "10"]);

        Assert.Equal(3, run.ExitCode);
        Assert.Contains("Do not trust these estimates", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_sweep_guides_each_point()
    {
        JsonElement json = CliRun.Of(
            ["sweep", Write(Triplex), "--vary", "rate=1e-6,1e-5", "--measures", "unreliability", .. Guided, "--format", "json"])
            .Succeeded().Json;

        Assert.Equal("importance-sampling", json.GetProperty("method").GetString());
    }

    [Fact]
    public void A_study_that_sees_no_failure_says_so()
    {
        string model = Write("""
            {"horizon": 100, "parameters": {"life": 1e5}, "crews": [{"name": "crew"}], "demand": 1,
             "components": [{"name": "units", "count": 3, "mttf": "life", "repair": 8, "crew": "crew"}]}
            """);
        CliRun run = CliRun.Of("study", model, "--range", "life=uniform:1e5:2e5", "--samples", "16");

        Assert.Equal(3, run.ExitCode);
        Assert.Contains("Failures are too rare", run.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("solve --save saved.json", "only guides")]
    [InlineData("solve --tolerance 1e-6", "--relative-error")]
    [InlineData("study --range rate=uniform:1e-6:1e-5", "a study does not take --method importance-sampling")]
    public void What_it_cannot_do_is_refused(string words, string reason)
    {
        string[] given = words.Split(' ');
        CliRun.Of([given[0], Write(Triplex), "--method", "importance-sampling", .. given[1..]]).WasRefused(reason);
    }

    [Theory]
    [InlineData(3, SolveMethod.ImportanceSampling)]
    [InlineData(40, SolveMethod.Auto)]
    public void A_bounded_property_of_a_program_is_estimated_whether_or_not_it_was_explored(int units, SolveMethod method)
    {
        string modules = string.Concat(Enumerable.Range(0, units).Select(i =>
            $"module u{i} f{i} : bool; [] !f{i} -> 1e-5 : (f{i}' = true); endmodule "));
        var model = Model.FromText($"ctmc {modules}", ModelFormat.Prism);

        Assert.Equal(units == 3, model.IsExplored);
        AssertAnswers(model, "f0 & f1 & f2", method);
    }

    [Fact]
    public void So_is_one_of_a_listed_chain()
    {
        Model model = Model.Parse("""
            {"states": [{"name": "three"}, {"name": "two"}, {"name": "one"}, {"name": "none"}], "initial": "three",
             "transitions": [{"from": "three", "to": "two", "rate": 3e-5}, {"from": "two", "to": "one", "rate": 2e-5},
               {"from": "one", "to": "none", "rate": 1e-5}]}
            """);

        AssertAnswers(model, "\"none\"", SolveMethod.ImportanceSampling);
    }

    private static void AssertAnswers(Model model, string goal, SolveMethod method)
    {
        double truth = Math.Pow(1 - Math.Exp(-1e-3), 3);
        PropertyResults results = model.Answer(
            PropertySet.Parse($"P=? [ F<=100 {goal} ]; P>0.5 [ G<=100 !({goal}) ]; P=? [ F<=0 {goal} ]; P=? [ F {goal} ]"),
            new() { Method = method, RelativeError = 0.05 }, cancellationToken: TestContext.Current.CancellationToken);

        Assert.Equal((SolveMethod.ImportanceSampling, SolveStatus.Converged), (results.Method, results.Status));
        Assert.InRange(results[0].Error!.Value, double.Epsilon, 0.06 * truth);
        Assert.Equal(truth, results[0].Value!.Value, 2 * results[0].Error!.Value);
        Assert.NotNull(results[0].Interval);
        Assert.Equal(PropertyOutcome.True, results[1].Outcome);
        Assert.Equal((0, null), (results[2].Value, results[2].Interval));
        Assert.Contains("a simulation answers only", results[3].Refusal, StringComparison.Ordinal);
    }

    private string Write(string model)
    {
        string path = Path.Combine(folder.FullName, "model.json");
        File.WriteAllText(path, model);
        return path;
    }
}
