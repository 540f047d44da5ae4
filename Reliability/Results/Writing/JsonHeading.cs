using System.Text.Json;

namespace MssPinn.Reliability.Results.Writing;

/// <summary>The keys with which the JSON of a solve, of properties, of a sweep and of a search says what it is about.</summary>
internal static class JsonHeading
{
    public static void Heading(this Utf8JsonWriter json, Model model)
    {
        json.WriteString("name", model.Name);
        if (model.TimeUnit is string unit)
            json.WriteString("timeUnit", unit);
    }

    public static void Parameters(this Utf8JsonWriter json, IEnumerable<KeyValuePair<string, double>> values)
    {
        json.WriteStartObject("parameters");
        foreach ((string name, double value) in values)
            json.Number(name, value);
        json.WriteEndObject();
    }

    /// <summary>How the work ended, and what did it.</summary>
    public static void Outcome(this Utf8JsonWriter json, SolveStatus status, string method, string? backend, long iterations)
    {
        json.WriteString("status", status.Name());
        json.WriteString("method", method);
        if (backend is not null)
            json.WriteString("backend", backend);
        json.Number("iterations", iterations);
    }
}
