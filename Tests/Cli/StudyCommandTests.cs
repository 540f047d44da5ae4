using System.Text.Json;

namespace MssPinn.Tests.Cli;

public sealed class StudyCommandTests : IDisposable
{
    private const string Unit = """
        {
          "name": "<b>Unit</b>", "horizon": 2,
          "parameters": {"fail": {"value": 0.2, "distribution": "loguniform", "min": 0.1, "max": 0.4}, "repair": 3},
          "states": [{"name": "up", "up": true}, {"name": "down", "up": false}], "initial": "up",
          "transitions": [{"from": "up", "to": "down", "rate": "fail"}, {"from": "down", "to": "up", "rate": "repair"}]
        }
        """;

    private readonly TempFolder folder = new();

    private static string Fixture => Path.Combine(Repository.Root, "Tests", "Fixtures", "version-1-study.mss");

    private string Model => folder.Write("unit.json", Unit);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_study_is_saved_evaluated_and_run_again_with_the_same_numbers()
    {
        string saved = folder.PathOf("unit.mss"), page = folder.PathOf("unit.html");
        string[] question = ["--at", "0.5,2", "--samples", "512", "--target", "0.92", "--format", "json"];
        JsonElement study = CliRun.Of(["study", Model, "--tolerance", "1e-4", "--save", saved, "--report", page, .. question])
            .Succeeded().Json;

        // Availability falls with the one parameter, so its percentiles are those of the parameter.
        JsonElement availability = study.GetProperty("availability");
        Assert.Equal(ChainCases.Repairable(0.2, 3, 2)[0], availability.GetProperty("p50")[1].GetDouble(), 5e-4);
        Assert.Equal(
            ChainCases.Repairable(0.1 * Math.Pow(4, 0.95), 3, 0.5)[0], availability.GetProperty("p05")[0].GetDouble(), 5e-4);
        Assert.Equal(0.307, study.GetProperty("targets")[0].GetProperty("missProbability")[1].GetDouble(), 0.01);
        Assert.Equal(1, study.GetProperty("sobol").GetProperty("fail").GetProperty("total").GetDouble(), 0.1);
        Assert.InRange(study.GetProperty("validation").GetProperty("maxError").GetDouble(), 1e-12, 1e-4);

        string html = File.ReadAllText(page);
        Assert.All((string[])["Tornado", "Sobol indices", "5% to 95%", "&lt;b&gt;Unit"], words => Assert.Contains(words, html));

        JsonElement again = CliRun.Of(["study", saved, .. question]).Succeeded().Json;
        Assert.Equal(availability.GetRawText(), again.GetProperty("availability").GetRawText());
        JsonElement nominal = CliRun.Of("evaluate", saved, "--at", "2", "--format", "json").Succeeded().Json;
        Assert.Equal(
            availability.GetProperty("nominal")[1].GetDouble(), nominal.GetProperty("availability")[0].GetDouble(), 1e-12);
    }

    [Fact]
    public void The_default_takes_solves_and_keeps_the_keys_and_columns_of_the_networks()
    {
        static IEnumerable<string> Keys(JsonElement value) => value.ValueKind != JsonValueKind.Object ? []
            : value.EnumerateObject()
                .SelectMany(member => Keys(member.Value).Select(key => $"{member.Name}.{key}").Append(member.Name));
        string saved = folder.PathOf("unit.mss");
        string[] options = ["--samples", "64", "--target", "0.9", "--format"];
        string[] Header(string input) => CliRun.Of(["study", input, .. options, "csv"]).Output.Split('\n')[0].Trim().Split(',');

        JsonElement trained = CliRun.Of(["study", Model, "--save", saved, .. options, "json"]).Succeeded().Json;
        JsonElement solved = CliRun.Of(["study", Model, .. options, "json"]).Succeeded().Json;

        Assert.Equal("levenberg-marquardt", trained.GetProperty("method").GetString());
        Assert.Equal("gauss-newton", solved.GetProperty("method").GetString());
        Assert.Subset(Keys(solved).ToHashSet(), Keys(trained).ToHashSet());
        Assert.InRange(solved.GetProperty("validation").GetProperty("relativeError").GetDouble(), 0, 1e-8);
        Assert.Equal(Header(saved), Header(Model).Take(Header(saved).Length));
    }

    [Fact]
    public void A_cost_is_given_explained_and_held_to_a_target_by_its_key()
    {
        const string Key = "rewards.cost.presentValue";
        string priced =
            folder.Write("priced.json", Unit.Replace("\"horizon\"", "\"downtimeCost\": 9, \"discountRate\": 0.1, \"horizon\""));
        string[] command = ["study", priced, "--samples", "64", "--target", $"{Key}=1"];

        JsonElement study = CliRun.Of([.. command, "--format", "json"]).Succeeded().Json;
        string table = CliRun.Of([.. command, "--report", folder.PathOf("cost.html")]).Succeeded().Output;

        JsonElement cost = study.GetProperty("rewards").GetProperty("cost").GetProperty("presentValue");
        Assert.InRange(1.0, cost.GetProperty("p05").GetDouble(), cost.GetProperty("p95").GetDouble());
        Assert.InRange(study.GetProperty("targets")[0].GetProperty("missProbability").GetDouble(), 0.05, 0.95);
        Assert.Equal(Key, study.GetProperty("sensitivity").GetProperty("measure").GetString());
        Assert.Contains("Sensitivity of present value of the cost", table);
        Assert.Contains("Total cost", File.ReadAllText(folder.PathOf("cost.html")));
    }

    [Fact]
    public void A_study_of_format_version_1_still_answers()
    {
        // It holds a repairable unit with a shape, an event and the chain of its first failure, so every part of the format.
        JsonElement result = CliRun.Of("evaluate", Fixture, "--set", "fail=0.3", "--at", "0.5,2", "--check", "--format", "json")
            .Succeeded().Json;
        Assert.Equal("levenberg-marquardt", result.GetProperty("method").GetString());
        Assert.Equal(Math.Exp(-0.3 * Math.Pow(2, 0.8)), result.GetProperty("reliability")[1].GetDouble(), 2e-4);
        Assert.InRange(
            result.GetProperty("measuredError").GetDouble(), 0, Math.Min(2e-4, result.GetProperty("errorBound").GetDouble()));
    }

    [Theory]
    [InlineData("--set", "fail=0.5", "'fail' = 0.5 is outside the range that the networks were trained on, 0.1 to 0.4")]
    [InlineData("--set", "fial=0.2", "'fial' is not an input of the saved networks")]
    [InlineData("--at", "3", "the time 3 is outside the range")]
    public void Evaluate_refuses_what_the_networks_were_not_trained_on(string option, string value, string words) =>
        CliRun.Of("evaluate", Fixture, option, value).WasRefused(words);

    [Fact]
    public void A_damaged_study_is_refused()
    {
        byte[] bytes = File.ReadAllBytes(Fixture);
        File.WriteAllBytes(folder.PathOf("cut.mss"), bytes[..^50]);
        CliRun.Of("study", folder.PathOf("cut.mss")).WasRefused("truncated");
        bytes[^50] ^= 1;
        File.WriteAllBytes(folder.PathOf("altered.mss"), bytes);
        CliRun.Of("evaluate", folder.PathOf("altered.mss")).WasRefused("altered");
    }

    [Fact]
    public void An_error_too_large_for_the_answer_exits_3_and_names_the_remedy()
    {
        string saved = folder.PathOf("brief.mss");
        CliRun run = CliRun.Of("study", Model, "--iterations", "1", "--samples", "32", "--save", saved);
        Assert.Equal(3, run.ExitCode);
        Assert.Contains("not-converged", run.Output);
        Assert.Contains("--method gauss-newton", run.Error);
        Assert.All(run.Output.Split('\n'), line => Assert.InRange(line.Length, 0, 80));
        Assert.Equal(3, CliRun.Of("evaluate", saved).ExitCode);
    }

    [Fact]
    public void A_constant_of_a_PRISM_model_takes_a_range()
    {
        string model = folder.Write("unit.sm", """
            ctmc
            const double fail;
            module unit
              down : bool init false;
              [] !down -> fail : (down' = true);
            endmodule
            """);
        string[] lines = CliRun.Of(
            "study", model, "--range", "fail=uniform:1:2", "--down", "down", "--horizon", "1", "--at", "1", "--samples", "256",
            "--measures", "availability", "--tolerance", "1e-4", "--format", "csv").Succeeded().Output.Split('\n');
        Assert.StartsWith("time,availability.mean,availability.p05", lines[0]);
        Assert.Equal(Math.Exp(-1) - Math.Exp(-2), JsonElement.Parse(lines[1].Split(',')[1]).GetDouble(), 5e-4);
    }

    [Theory]
    [InlineData("\"rate\": \"fail\"", "\"rate\": \"fail * (1 + sin(300 * t))\"", "turns too often")]
    [InlineData("\"initial", """ "events": [{"every": 0.01, "moves": [{"from": "down", "to": "up"}]}], "initial""", "events")]
    public void A_model_that_networks_cannot_serve_is_solved_unless_they_are_asked_for(string old, string changed, string words)
    {
        string model = folder.Write("hard.json", Unit.Replace(old, changed));
        CliRun run = CliRun.Of("study", model, "--save", folder.PathOf("hard.mss"));
        run.WasRefused(words);
        run.WasRefused("--method gauss-newton");
        CliRun.Of("study", model, "--method", "levenberg-marquardt").WasRefused(words);
        CliRun.Of("study", model, "--method", "auto", "--save", folder.PathOf("hard.mss")).WasRefused(words);

        JsonElement study = CliRun.Of("study", model, "--samples", "8", "--measures", "availability", "--format", "json")
            .Succeeded().Json;
        Assert.Equal("gauss-newton", study.GetProperty("method").GetString());
        Assert.Contains(words, study.GetProperty("notes")[0].GetString());
    }

    [Fact]
    public void An_uncertain_delay_is_studied_by_solves()
    {
        string model = folder.Write("wear.json", """
            {
              "horizon": 1, "parameters": {"scale": {"value": 2, "distribution": "uniform", "min": 1, "max": 3}},
              "states": [{"name": "up", "up": true}, {"name": "down", "up": false}], "initial": "up",
              "transitions": [{"from": "up", "to": "down", "after": "weibull(2, scale)", "cost": 10}]
            }
            """);
        JsonElement study = CliRun.Of("study", model, "--samples", "16", "--at", "1", "--format", "json").Succeeded().Json;

        double down = study.GetProperty("tornado").GetProperty("scale").GetProperty("low").GetDouble();
        Assert.Equal(1 - Math.Exp(-1 / (1.1 * 1.1)), down, 1e-8);
    }

    [Theory]
    [InlineData("--set fail=0.2", "no parameter is uncertain")]
    [InlineData("--range repair=1:2", "--range takes NAME=uniform:MIN:MAX")]
    [InlineData("--range repair=loguniform:0:2", "--range repair: a loguniform distribution needs 0 < min")]
    [InlineData("--range repare=uniform:1:2", "repair")]
    [InlineData("--target 99.9", "--target takes a probability")]
    [InlineData("--method levenberg-marquardt --sensitivity mttf", "--method gauss-newton")]
    [InlineData("--method levenberg-marquardt --tolerance 1e-8", "--method gauss-newton")]
    [InlineData("--at 5", "outside the mission")]
    [InlineData("--samples 100000000", "above the limit")]
    [InlineData("--precision single", "levenberg-marquardt works in double precision")]
    [InlineData("--method ode --iterations 5", "has no budget")]
    public void Bad_usage_is_refused_before_any_training(string options, string words) =>
        CliRun.Of(["study", Model, .. options.Split(' ')]).WasRefused(words);
}
