using System.Text.Json;

namespace MssPinn.Tests.Cli;

/// <summary>Fixtures/Results holds what release 5709750 wrote for the examples. Never write those files again.</summary>
public sealed class ReleasedResultTests
{
    // Processors round differently, and so cut a mission into different windows. Both answers are within the default tolerance.
    private const double Absolute = 2e-8, Relative = 1e-6;

    private static readonly string[] OfTheRun = ["seconds", "iterations", "errorBound", "errors"];

    public static TheoryData<string> Examples =>
        ["age-replacement", "flow-transmission", "generating-system", "phased-mission", "power-station", "safety-loop"];

    [Theory]
    [MemberData(nameof(Examples))]
    public void An_example_gives_every_key_value_and_note_that_it_gave(string example) => AssertAsReleased(example, "auto");

    [Theory]
    [MemberData(nameof(Examples))]
    public void A_seed_gives_the_estimates_that_it_gave(string example) =>
        AssertAsReleased(example, "monte-carlo", "--samples", "1000");

    [Theory]
    [MemberData(nameof(Examples))]
    public void New_columns_come_after_the_released_ones(string example)
    {
        string[] released = File.ReadAllText(Fixture($"{example}.csv")).TrimEnd().Split(',');
        string csv = CliRun.Of("solve", example, "--points", "2", "--format", "csv").Succeeded().Output;

        Assert.Equal(released, csv.Split('\n')[0].TrimEnd().Split(',').Take(released.Length));
    }

    private static string Fixture(string name) => Path.Combine(Repository.Root, "Tests", "Fixtures", "Results", name);

    private static void AssertAsReleased(string example, string method, params string[] options)
    {
        JsonElement released = JsonElement.Parse(File.ReadAllText(Fixture($"{example}.{method}.json")));
        JsonElement result =
            CliRun.Of(["solve", example, "--method", method, "--points", "2", "--format", "json", .. options]).Succeeded().Json;

        Assert.Subset(Notes(result), Notes(released));
        foreach (JsonProperty member in released.EnumerateObject().Where(member => member.Name != "notes"))
        {
            Assert.True(result.TryGetProperty(member.Name, out JsonElement value), $"{member.Name} is missing.");
            if (!OfTheRun.Contains(member.Name))
                JsonAssert.Holds(member.Value, value, member.Name, (_, was) => Absolute + (Relative * Math.Abs(was)));
        }
    }

    private static HashSet<string?> Notes(JsonElement result) =>
        [.. result.GetProperty("notes").EnumerateArray().Select(note => note.GetString())];
}
