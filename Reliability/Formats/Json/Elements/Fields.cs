using MssPinn.Reliability.Expressions;

namespace MssPinn.Reliability.Formats.Json.Elements;

/// <summary>An object that has been checked to hold known keys alone, each at most once and in any case.</summary>
internal sealed class Fields
{
    private readonly string what;
    private readonly string[] keys;
    private readonly Element?[] values;

    public Fields(Element element, string what, string[] keys)
    {
        this.what = what;
        this.keys = keys;
        Location = element.Location;
        values = new Element?[keys.Length];
        foreach (Member member in element.Value as Member[] ?? throw element.Not(what, "an object in { }"))
        {
            int index = Array.FindIndex(keys, key => key.Equals(member.Key, StringComparison.OrdinalIgnoreCase));
            if (index < 0)
                throw member.Location.Error($"{what} has the {Names.Unknown("key", member.Key, keys)}");
            if (values[index] is not null)
                throw member.Location.Error($"{what} has the key '{keys[index]}' twice.");
            values[index] = member.Value;
        }
    }

    public readonly SourceLocation Location;

    /// <summary>The free text that any part of a model may have.</summary>
    public string? Description => this["description"]?.Text("'description'");

    public Element? this[string key] => values[Array.IndexOf(keys, key)];

    public Element Required(string key) => this[key] ?? throw Location.Error($"{what} needs the key '{key}'.");

    /// <summary>Refuses keys that the rest of the object makes meaningless.</summary>
    public void Forbid(string reason, params ReadOnlySpan<string> unwanted)
    {
        foreach (string key in unwanted)
        {
            if (this[key] is Element element)
                throw element.Location.Error($"{what} cannot have '{key}' {reason}.");
        }
    }
}
