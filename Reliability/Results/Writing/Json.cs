using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace MssPinn.Reliability.Results.Writing;

/// <summary>JSON results. JSON has no NaN or infinity, so doubles go through these methods, which write null for them.</summary>
internal static class Json
{
    public static void WriteObject(Stream stream, Action<Utf8JsonWriter> properties)
    {
        // "Unsafe" is about pasting into HTML. Control characters are still escaped, and names stay readable.
        var options =
            new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var json = new Utf8JsonWriter(stream, options))
        {
            json.WriteStartObject();
            properties(json);
            json.WriteEndObject();
        }
        stream.Write("\n"u8);
    }

    public static void Number(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(Token(value ?? double.NaN), skipInputValidation: true);
    }

    /// <summary>An array of numbers, on one line.</summary>
    public static void Series(this Utf8JsonWriter json, string name, IReadOnlyList<double> values)
    {
        var array = new StringBuilder("[");
        for (int i = 0; i < values.Count; i++)
            array.Append(i > 0 ? ", " : "").Append(Token(values[i]));
        json.WritePropertyName(name);
        json.WriteRawValue(array.Append(']').ToString(), skipInputValidation: true);
        json.Flush();
    }

    public static void Strings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (string value in values)
            json.WriteStringValue(value);
        json.WriteEndArray();
    }

    private static string Token(double value) => double.IsFinite(value) ? Digits.Exact(value) : "null";
}
