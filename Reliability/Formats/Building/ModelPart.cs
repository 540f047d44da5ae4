using MssPinn.Reliability.Formats.Json.Elements;

namespace MssPinn.Reliability.Formats.Building;

/// <summary>An object of a model file that a builder may still add keys to.</summary>
internal sealed class ModelPart
{
    private readonly OrderedDictionary<string, object?> values = [];

    public ModelPart(params ReadOnlySpan<(string Key, object? Value)> pairs)
    {
        foreach ((string key, object? value) in pairs)
            values[key] = value;
    }

    /// <summary>What an <see cref="Element"/> can hold, or a list of parts. A key whose value is null is left out.</summary>
    public object? this[string key]
    {
        get => values.GetValueOrDefault(key);
        set => values[key] = value;
    }

    public IEnumerable<(string Key, object? Value)> Pairs => values.Select(pair => (pair.Key, pair.Value));

    public static Element[] ToElements(List<ModelPart> parts) => [.. parts.Select(part => part.ToElement())];

    public Element ToElement() =>
        Element.Object(
            [.. values.Select(pair => (pair.Key, pair.Value is List<ModelPart> parts ? ToElements(parts) : pair.Value))]);
}
