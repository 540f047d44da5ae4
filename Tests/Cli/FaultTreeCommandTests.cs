using System.Text.Json;

namespace MssPinn.Tests.Cli;

public sealed class FaultTreeCommandTests : IDisposable
{
    private const string Gates = """
        <opsa-mef><define-fault-tree name="t"><define-gate name="top">
          <or><event name="a"/><and><event name="b"/><event name="c"/></and></or>
        </define-gate></define-fault-tree></opsa-mef>
        """;

    private const string Data = """
        <opsa-mef><model-data>
          <define-basic-event name="a"><float value="1e-15"/></define-basic-event>
          <define-basic-event name="b"><float value="2e-8"/></define-basic-event>
          <define-basic-event name="c"><float value="1e-7"/></define-basic-event>
        </model-data></opsa-mef>
        """;

    private readonly TempFolder folder = new();

    private string[] Tree => [folder.Write("gates.xml", Gates), "--include", folder.Write("data.xml", Data)];

    [Fact]
    public void A_tree_of_constants_needs_no_horizon_and_keeps_the_digits_of_a_small_probability()
    {
        JsonElement result = CliRun.Of(["solve", .. Tree, "--format", "json"]).Succeeded().Json;
        string table = CliRun.Of(["solve", .. Tree]).Succeeded().Output;

        Assert.Equal(3e-15, Assert.Single(result.GetProperty("unavailability").EnumerateArray()).GetDouble(), 1e-28);
        Assert.Equal(
            1.5, result.GetProperty("importance").GetProperty("a").GetProperty("riskReductionWorth")[0].GetDouble(), 1e-12);
        Assert.Equal("[1, 1]", result.GetProperty("cutSets").GetProperty("byOrder").GetRawText());
        Assert.Matches(@"Unavailability +3\.0+e-15", table);
        Assert.Matches(@"b, c +2\.0+e-15\na +1\.0+e-15", table.ReplaceLineEndings("\n"));
    }

    [Fact]
    public void A_saved_tree_holds_its_included_files()
    {
        CliRun.Of(["solve", .. Tree, "--top", "top", "--save", folder.PathOf("tree.msspinn")]).Succeeded();
        File.Delete(folder.PathOf("data.xml"));

        string csv =
            CliRun.Of("evaluate", folder.PathOf("tree.msspinn"), "--cut-sets", "1", "--format", "csv").Succeeded().Output;

        Assert.Contains("cutSets.likeliest.0.components", csv, StringComparison.Ordinal);
        Assert.DoesNotContain("cutSets.likeliest.1", csv, StringComparison.Ordinal);
        Assert.Contains("\"b, c\"", csv, StringComparison.Ordinal);
    }

    [Fact]
    public void A_study_counts_a_drawn_probability_past_1_as_1()
    {
        // Half of the draws of a are certain, and the rest have a mean of 0.5.
        const string Deviate = """<uniform-deviate><float value="0"/><float value="2"/></uniform-deviate>""";
        string data = folder.Write("wide.xml", Data.Replace("""<float value="1e-15"/>""", Deviate, StringComparison.Ordinal));

        string table = CliRun.Of("study", Tree[0], "--include", data, "--samples", "256").Succeeded().Output;

        Assert.Matches(@"Unavailability +0\.75", table);
        Assert.Contains("past 0 or 1", table, StringComparison.Ordinal);
        Assert.DoesNotContain("Reliability", table, StringComparison.Ordinal);
        Assert.Contains("between 0 and 1", CliRun.Of("solve", Tree[0], "--include", data, "--set", "a=1.5").Error);
    }

    [Fact]
    public void A_simulated_tree_of_constants_aims_at_its_unavailability()
    {
        string data = folder.Write("likely.xml", Data.Replace("1e-15", "0.01", StringComparison.Ordinal));

        JsonElement result = CliRun.Of(
            "solve", Tree[0], "--include", data, "--method", "monte-carlo", "--relative-error", "0.1", "--format", "json")
            .Succeeded().Json;

        double estimate = result.GetProperty("unavailability")[0].GetDouble();
        Assert.InRange(result.GetProperty("errors").GetProperty("unavailability")[0].GetDouble(), 0, 0.1 * estimate);
        Assert.Equal(0.01, estimate, 0.002);
    }

    [Fact]
    public void A_json_plant_lists_its_copies_on_request()
    {
        string plant = folder.Write("plant.json", """
            {"horizon": 10, "structure": "min(valve, atleast(2, pumps))",
             "components": [{"name": "valve", "mttf": 1e4}, {"name": "pumps", "count": 3, "mttf": 100}]}
            """);

        JsonElement cutSets =
            CliRun.Of("solve", plant, "--cut-sets", "9", "--format", "json").Succeeded().Json.GetProperty("cutSets");

        Assert.Equal(
            ["pumps[1] pumps[2]", "pumps[1] pumps[3]", "pumps[2] pumps[3]", "valve"],
            cutSets.GetProperty("likeliest").EnumerateArray()
                .Select(set => string.Join(' ', set.GetProperty("components").EnumerateArray())).Order(StringComparer.Ordinal));
        Assert.Equal(
            Math.Pow(1 - Math.Exp(-0.1), 2), cutSets.GetProperty("likeliest")[0].GetProperty("probability").GetDouble(), 1e-9);
        Assert.False(CliRun.Of("solve", plant, "--format", "json").Json.TryGetProperty("cutSets", out _));
    }

    [Fact]
    public void Options_of_trees_are_refused_for_other_models()
    {
        CliRun.Of("solve", "safety-loop", "--top", "g").WasRefused("--top names a gate of a fault tree");
        CliRun.Of("solve", "safety-loop", "--include", "more.xml").WasRefused("--include adds files to an Open-PSA model");
    }

    // The values are those of SCRAM 0.16.2.
    [Theory]
    [InlineData("baobab1", 1.01708e-4, 46_188)]
    [InlineData("edfpa15b", 0.362737, 2_910_473)]
    [InlineData("HIPPS", 1.62091e-3, 9)]
    public void A_public_tree_has_its_published_values(string name, double probability, double cutSets)
    {
        JsonElement result = CliRun.Of(
            "solve", Repository.Shared($"data/trees/{name}.xml"), "--horizon", "8760", "--at", "8760",
            "--measures", "unavailability,cutSets", "--format", "json").Succeeded().Json;

        Assert.Equal(probability, result.GetProperty("unavailability")[0].GetDouble(), 1e-5 * probability);
        Assert.Equal(cutSets, result.GetProperty("cutSets").GetProperty("count").GetDouble());
    }

    public void Dispose() => folder.Dispose();
}
