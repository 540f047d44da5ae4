using System.Text.Json;

namespace MssPinn.Tests;

/// <summary>Compares a result with one that an earlier release wrote.</summary>
internal static class JsonAssert
{
    /// <summary>A result may gain keys, and its notes may be reworded.</summary>
    public static void Holds(JsonElement expected, JsonElement actual, string place, Func<string, double, double> allowance)
    {
        Assert.True(expected.ValueKind == actual.ValueKind, $"{place} was {expected}, and is {actual}.");
        switch (expected.ValueKind)
        {
            case JsonValueKind.Object:
                foreach (JsonProperty member in expected.EnumerateObject().Where(member => member.Name != "notes"))
                {
                    Assert.True(actual.TryGetProperty(member.Name, out JsonElement value), $"{place}.{member.Name} is missing.");
                    Holds(member.Value, value, $"{place}.{member.Name}", allowance);
                }
                break;
            case JsonValueKind.Array:
                Assert.Equal(expected.GetArrayLength(), actual.GetArrayLength());
                for (int i = 0; i < expected.GetArrayLength(); i++)
                    Holds(expected[i], actual[i], $"{place}[{i}]", allowance);
                break;
            case JsonValueKind.Number:
                (double was, double now) = (expected.GetDouble(), actual.GetDouble());
                Assert.True(Math.Abs(was - now) <= allowance(place, was), $"{place} was {was}, and is {now}.");
                break;
            default:
                Assert.Equal(expected.ToString(), actual.ToString());
                break;
        }
    }
}
