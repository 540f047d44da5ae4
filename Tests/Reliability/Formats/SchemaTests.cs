using System.Text.Json;
using System.Text.Json.Nodes;
using MssPinn.Reliability;
using MssPinn.Reliability.Expressions;
using MssPinn.Reliability.Formats.Json;
using MssPinn.Reliability.Formats.Json.Components;
using MssPinn.Reliability.Formats.Json.Plants;
using MssPinn.Reliability.Formats.Json.Values;

namespace MssPinn.Tests.Reliability.Formats;

/// <summary>Keeps the published JSON Schema true to the reader and to the examples.</summary>
public class SchemaTests
{
    private static readonly JsonNode Schema = Parse(File.ReadAllText(Path.Combine(Repository.Root, "docs", "model.schema.json")));

    [Fact]
    public void The_schema_has_the_keys_and_choices_of_the_reader()
    {
        static IEnumerable<string> Keys(JsonNode? schema) => schema!["properties"]!.AsObject().Select(pair => pair.Key);
        JsonNode parts = Schema["definitions"]!;

        Assert.Equal(JsonModelReader.ModelKeys, Keys(Schema));
        Assert.Equal(PlantReader.ComponentKeys, Keys(parts["component"]));
        Assert.Equal(ParameterJson.Keys, Keys(parts["parameter"]));
        Assert.Equal(CorrelationReader.Keys, Keys(parts["correlation"]));
        Assert.Equal(DemandReader.Keys, Keys(parts["varyingDemand"]));
        Assert.Equal(StateReader.Keys, Keys(parts["state"]));
        Assert.Equal(TransitionReader.Keys, Keys(parts["transition"]));
        Assert.Equal(RateReader.PieceKeys, Keys(parts["piece"]));
        Assert.Equal(EventReader.Keys, Keys(parts["event"]));
        Assert.Equal(EventReader.MoveKeys, Keys(parts["move"]));
        Assert.Equal(NetworkReader.Keys, Keys(parts["network"]));
        Assert.Equal(NetworkReader.LinkKeys, Keys(parts["link"]));
        Assert.Equal(Resources.CrewKeys, Keys(parts["crew"]));
        Assert.Equal(Resources.Policies, parts["crew"]!["properties"]!["policy"]!["enum"]!.AsArray().GetValues<string>());
        Assert.Equal(Resources.SpareKeys, Keys(parts["spare"]));
        Assert.Equal(CommonCauseReader.Keys, Keys(parts["commonCause"]));
        Assert.Equal(CommonCauseReader.MoveKeys, Keys(parts["commonCauseMove"]));
        JsonArray distributions = parts["parameter"]!["properties"]!["distribution"]!["enum"]!.AsArray();
        Assert.Equal(ParameterJson.Distributions, distributions.GetValues<string>());
        Assert.Equal(Limits.Copies, (int)parts["count"]!["oneOf"]![0]!["maximum"]!);
    }

    [Fact]
    public void Every_example_and_every_model_in_the_manual_fits_both()
    {
        string manual = File.ReadAllText(Path.Combine(Repository.Root, "docs", "models.md"));
        string[] quoted = [.. manual.Split("```json\n").Skip(1).Select(block => block.Split("```")[0])];

        Assert.NotEmpty(quoted);
        Assert.All(Directory.GetFiles(Repository.Example(""), "*.json").Select(File.ReadAllText).Concat(quoted), text =>
        {
            Assert.True(Fits(Parse(text), Schema));
            Assert.NotEmpty(Model.Parse(text).Components);
        });
    }

    [Theory]
    [InlineData("\"horizon\": 87600", "\"horizon\": 0")]
    [InlineData("\"initial\": \"ok\",", "")]
    [InlineData("\"up\": false", "\"up\": false, \"performance\": 0")]
    [InlineData("\"rate\": \"du\"", "\"rate\": -1")]
    [InlineData("\"every\"", "\"at\": [1], \"every\"")]
    [InlineData("0.9", "1.9")]
    [InlineData("\"moves\"", "\"steps\": [], \"moves\"")]
    public void Both_refuse_the_same_faults(string old, string replacement)
    {
        string text = File.ReadAllText(Repository.Example("proof-tested-1oo2.json"))
            .Replace(old, replacement, StringComparison.Ordinal);

        Assert.False(Fits(Parse(text), Schema));
        Assert.Throws<ModelException>(() => Model.Parse(text));
    }

    private static JsonNode Parse(string text) =>
        JsonNode.Parse(text, null, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true })!;

    private static bool Fits(JsonNode value, JsonNode schema) =>
        schema is JsonObject rules ? rules.All(rule => Obeys(value, rule.Key, rule.Value!, rules)) : (bool)schema;

    // As much of JSON Schema as ours uses. Any other keyword fails the test rather than pass unchecked.
    private static bool Obeys(JsonNode value, string keyword, JsonNode rule, JsonObject schema) => (keyword, value) switch
    {
        ("$schema" or "title" or "description" or "definitions" or "allowComments" or "allowTrailingCommas", _) => true,
        ("$ref", _) => Fits(value, Schema["definitions"]![((string)rule!).Split('/')[^1]]!),
        ("type", _) => (string)rule! == "integer"
            ? TypeOf(value) == "number" && double.IsInteger((double)value)
            : (string)rule! == TypeOf(value),
        ("enum", _) => rule.AsArray().Any(choice => JsonNode.DeepEquals(choice, value)),
        ("oneOf", _) => rule.AsArray().Count(choice => Fits(value, choice!)) == 1,
        ("anyOf", _) => rule.AsArray().Any(choice => Fits(value, choice!)),
        ("not", _) => !Fits(value, rule),
        ("minimum", _) => (double)value >= (double)rule,
        ("maximum", _) => (double)value <= (double)rule,
        ("exclusiveMinimum", _) => (double)value > (double)rule,
        ("exclusiveMaximum", _) => (double)value < (double)rule,
        ("maxItems", JsonArray items) => items.Count <= (int)rule,
        ("minItems", JsonArray items) => items.Count >= (int)rule,
        ("items", JsonArray items) => items.All(item => Fits(item!, rule)),
        ("required", JsonObject members) => rule.AsArray().GetValues<string>().All(members.ContainsKey),
        ("properties", JsonObject members) =>
            members.All(member => rule[member.Key] is not JsonNode part || Fits(member.Value!, part)),
        ("additionalProperties", JsonObject members) =>
            members.All(member => schema["properties"]?[member.Key] is not null || Fits(member.Value!, rule)),
        _ => throw new NotSupportedException(keyword),
    };

    private static string TypeOf(JsonNode value) =>
        value.GetValueKind() is JsonValueKind.True or JsonValueKind.False
            ? "boolean"
            : value.GetValueKind().ToString().ToLowerInvariant();
}
