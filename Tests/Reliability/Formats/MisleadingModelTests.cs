using System.Text.Json;
using MssPinn.Reliability;
using MssPinn.Reliability.Formats;
using MssPinn.Reliability.Measures.Planning;

namespace MssPinn.Tests.Reliability.Formats;

public sealed class MisleadingModelTests
{
    [Theory]
    [InlineData("weibull(3, 40000)", "tripped", "rate", 0.001, true, true)]
    [InlineData("lognormal(40000, 0.3)", "tripped", "rate", 0.001, true, true)]
    [InlineData("weibull(3, 40000)", "tripped", "after", 720, true, true)]
    [InlineData("weibull(3, 40000)", "tripped", "after", 10000, true, false)]
    [InlineData("weibull(3, 40000)", "tripped", "rate", 1e-5, true, false)]
    [InlineData("weibull(3, 40000)", "tripped", "rate", 0.001, false, false)]
    [InlineData("weibull(3, 40000)", "worn", "rate", 0.001, true, false)]
    [InlineData("weibull(0.7, 40000)", "tripped", "rate", 0.001, true, false)]
    [InlineData("exponential(40000)", "tripped", "rate", 0.001, true, false)]
    public void A_frequent_way_back_that_renews_a_wear_out_delay_is_noted(
        string life, string to, string kind, double number, bool returns, bool isNoted)
    {
        string notes = Notes($$"""
            {
              "states": [{"name": "running", "up": true}, {"name": "tripped", "up": false}, {"name": "worn", "up": false}],
              "initial": "running",
              "transitions": [
                {"from": "running", "to": "worn", "after": "{{life}}"},
                {"from": "running", "to": "{{to}}", "{{kind}}": {{JsonSerializer.Serialize(number)}}},
                {"from": "tripped", "to": "{{(returns ? "running" : "worn")}}", "rate": 1},
                {"from": "worn", "to": "running", "after": "lognormal(100, 0.5)"}
              ]
            }
            """);

        Assert.Equal(isNoted, notes.Contains("a component of its own", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("atleast(2, pumps)", 50, true)]
    [InlineData("min(valve, atleast(1 + 1, pumps, valve))", 50, true)]
    [InlineData("atleast(2, 50 * valve, pumps)", 1, true)]
    [InlineData("atleast(2, pumps)", 1, false)]
    [InlineData("atleast(2, pumps / 50)", 50, false)]
    [InlineData("atleast(100, pumps)", 50, false)]
    [InlineData("atleast(1, pumps)", 50, false)]
    [InlineData("atleast(1, pumps)", 0.5, false)]
    public void A_vote_among_performances_is_noted(string structure, double performance, bool isNoted) =>
        Assert.Equal(isNoted, Notes(Plant(structure, performance)).Contains("adds up performances", StringComparison.Ordinal));

    [Theory]
    [InlineData("pumps + valve", 1.2345, "distinct performances to combine exactly; round the performances")]
    [InlineData("pumps + valve", 12345, "distinct performances to combine exactly; give the performances in coarser steps")]
    [InlineData("max(min(pumps, valve), valve)", 1, "too many shared components to combine exactly; use")]
    [InlineData("pumps * valve + valve", 2, "distinct performances or shared components to combine exactly; use")]
    public void The_advice_on_too_many_levels_fits_the_plant(string structure, double performance, string advice) =>
        Assert.Contains(advice, Policy.TooManyLevelsIn(Read(Plant(structure, performance))), StringComparison.Ordinal);

    private static string Plant(string structure, double performance) => $$"""
        {
          "components": [
            {
              "name": "pumps", "count": 3, "initial": "on", "transitions": [{"from": "on", "to": "off", "rate": 0.001}],
              "states": [
                {"name": "on", "performance": {{JsonSerializer.Serialize(performance)}}}, {"name": "off", "performance": 0}
              ]
            },
            {
              "name": "valve", "initial": "on", "transitions": [{"from": "on", "to": "off", "rate": 0.001}],
              "states": [{"name": "on", "up": true}, {"name": "off", "up": false}]
            }
          ],
          "structure": "{{structure}}", "demand": 1
        }
        """;

    private static Model Read(string json) => ModelAssert.Read(ModelFormat.Json, "m.json", json, new());

    private static string Notes(string json) => string.Join('\n', ModelDoubts.Notes(Read(json), 87600));
}
