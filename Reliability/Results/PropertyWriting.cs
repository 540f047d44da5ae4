using System.Text.Json;
using MssPinn.Reliability.Results.Writing;

namespace MssPinn.Reliability.Results;

/// <summary>The answers to properties in JSON and CSV, on their own or beside a solution's results.</summary>
internal static class PropertyWriting
{
    public const string Key = "properties";

    public static void WriteAlone(Utf8JsonWriter json, PropertyResults results)
    {
        json.Heading(results.Model);
        json.Parameters(results.Values);
        json.Outcome(results.Status, MethodTraits.Of(results.Method).Name, backend: null, results.Iterations);
        json.Number("seconds", results.Seconds);
        json.Number("stateCount", results.StateCount);
        json.Strings("notes", results.Notes);
        WriteArray(json, results);
    }

    public static void WriteArray(Utf8JsonWriter json, PropertyResults results)
    {
        json.WriteStartArray(Key);
        foreach (PropertyResult result in results)
        {
            json.WriteStartObject();
            json.WriteString("name", result.Name);
            json.WriteString("text", result.Text);
            Write(json, "value", Value(result));
            json.Number("error", result.Error);
            if (result.Interval is { } interval)
            {
                json.WriteStartObject("interval");
                json.Number("low", interval.Low);
                json.Number("high", interval.High);
                json.WriteEndObject();
            }
            if (Compared(result) is object compared)
                Write(json, "compared", compared);
            if (result.Refusal is not null)
                json.WriteString("refusal", result.Refusal);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    public static void WriteRows(CsvWriter csv, PropertyResults results)
    {
        csv.Row("name", "text", "value", "error", "compared", "refusal");
        foreach (PropertyResult result in results)
            csv.Row(result.Name, result.Text, Value(result), result.Error, Compared(result), result.Refusal);
    }

    /// <summary>A number, true or false, a word, or null.</summary>
    public static object? Value(PropertyResult result) => result.Outcome switch
    {
        PropertyOutcome.Number => Number(result.Value),
        PropertyOutcome.Undecided => "undecided",
        PropertyOutcome.Refused => null,
        _ => result.Outcome == PropertyOutcome.True,
    };

    private static object? Compared(PropertyResult result) =>
        result.Outcome == PropertyOutcome.Number ? null : Number(result.Value);

    private static object? Number(double? value) => value switch
    {
        double.PositiveInfinity => "infinite",
        double.NegativeInfinity => "-infinite",
        _ => value,
    };

    private static void Write(Utf8JsonWriter json, string name, object? value)
    {
        if (value is string word)
            json.WriteString(name, word);
        else if (value is bool holds)
            json.WriteBoolean(name, holds);
        else
            json.Number(name, (double?)value);
    }
}
